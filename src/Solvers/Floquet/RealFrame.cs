namespace Tori.Solvers.Floquet;

/// <summary>
/// T J P − P′ = P E in real arithmetic, in scaled variables. A column of P is kept as the periodic function Re q,
/// or, if it is anti-periodic, as the q in Re(q e^{iθ/2}).
/// </summary>
internal sealed class RealFrame
{
    /// <summary>Exponents closer than this have ill-conditioned vectors, so they are solved for together.</summary>
    private const double ClusterWidth = 1e-3;

    /// <summary>An imaginary part this near to ½ belongs to a negative multiplier.</summary>
    private const double HalfTurnTolerance = 1e-8;

    /// <summary>A shift lies this share of the gap from its cluster: near for speed, but not singular.</summary>
    private const double ShiftOffset = 0.01;

    /// <summary>Beyond this condition of P, or this relative variation of E, the frame is refused.</summary>
    private const double WorstCondition = 1e9, WorstResidual = 1e-7;

    /// <summary>The columns are resolved to this share of the orbit's tolerance, since P′ magnifies errors.</summary>
    private const double ToleranceShare = 0.1;

    /// <summary>After this many finer meshes, the check on E decides whether the frame will do.</summary>
    private const int MostRefinements = 6;

    /// <summary>P⁻¹f is resolved once its relative tail is below this times the condition of P.</summary>
    private const double ForcingTail = 1e-11;

    /// <summary>At the level of E's error, so that a neutral direction that is not driven stays at rest.</summary>
    private const double Damping = 1e-8;

    /// <summary>A larger share of the forcing that is left unbalanced means a resonance.</summary>
    private const double ResonantResidual = 1e-7;

    private readonly BaseSolution orbit;
    private readonly ComplexField[] columns;
    private readonly FourierSeries[] series;

    private RealFrame(BaseSolution orbit, ComplexField[] columns, int periodicCount)
    {
        this.orbit = orbit;
        this.columns = columns;
        PeriodicCount = periodicCount;
        series = Array.ConvertAll(columns, column => FourierSeries.OfVector(orbit, column));

        // E is the mean of P⁻¹(T J P − P′) over the grid. How far that is from constant is the frame's error.
        ComplexField[] images = Images();
        var pointwise = new double[orbit.Mesh.Points][];
        E = new double[Order * Order];
        for (int j = 0; j < pointwise.Length; j++)
        {
            double[] p = OnGrid(columns, j);
            double[] inverse = Dense.Solve(p, Order, Dense.Identity(Order));
            Condition = Math.Max(Condition, Vectors.Norm(p) * Vectors.Norm(inverse) / Order);
            pointwise[j] = Dense.Multiply(inverse, OnGrid(images, j), Order);
            Vectors.AddScaled(E, 1.0 / pointwise.Length, pointwise[j]);
        }
        ClearCoupling(E);

        double residual = pointwise.Max(local => Vectors.MaxAbs(local.Minus(E)));
        if (!(Condition <= WorstCondition && residual <= WorstResidual * (1 + Vectors.MaxAbs(E))))
        {
            throw new SolverException("the Floquet frame of this orbit is too ill-conditioned to use; "
                + "its leading vectors can still be had one by one");
        }
    }

    public int Order => columns.Length;

    public int PeriodicCount { get; }

    public double[] E { get; }

    public double Condition { get; }

    public static RealFrame Of(BaseSolution orbit, Complex[] exponents)
    {
        if (exponents.Length < orbit.Dimension)
        {
            throw new SolverException(
                "the whole Floquet frame needs every exponent, and only the leading ones are resolved");
        }
        for (int attempt = 0; ; attempt++)
        {
            var (periodic, antiperiodic, needed) = FindColumns(orbit, exponents);
            if (needed <= orbit.Mesh.Modes || attempt == MostRefinements)
                return new(orbit, [.. periodic, .. antiperiodic], periodic.Count);
            orbit = orbit.On(Resolution.Grown(orbit.Mesh, needed));
        }
    }

    /// <summary>P(θ) in the model's units.</summary>
    public double[] InModel(double theta)
    {
        var matrix = new double[Order * Order];
        for (int k = 0; k < Order; k++)
        {
            var column = series[k].At(theta);
            for (int i = 0; i < Order; i++)
                matrix[i * Order + k] = (column[i] * HalfAngleFactor(k, theta)).Real;
        }
        return matrix;
    }

    /// <summary>
    /// P S, for the constant S that brings it nearest to the other frame Q. Periodic and anti-periodic columns are not
    /// mixed. The normal equations are (Σ PᵀP) S = Σ PᵀQ, summed over the grid.
    /// </summary>
    public RealFrame AlignedWith(RealFrame other)
    {
        double[] normal = new double[Order * Order], target = new double[Order * Order];
        foreach (double theta in orbit.Mesh.Phases)
        {
            double[] p = InModel(theta);
            double[] transposed = Dense.Transpose(p, Order);
            Vectors.AddScaled(normal, 1, Dense.Multiply(transposed, p, Order));
            Vectors.AddScaled(target, 1, Dense.Multiply(transposed, other.InModel(theta), Order));
        }
        ClearCoupling(normal);
        ClearCoupling(target);

        double[] mix = Dense.Solve(normal, Order, target);
        var aligned = new ComplexField[Order];
        for (int k = 0; k < Order; k++)
        {
            aligned[k] = columns[k].Times(0);
            for (int i = 0; i < Order; i++)
                aligned[k] = aligned[k].Plus(mix[i * Order + k], columns[i]);
        }
        return new(orbit, aligned, PeriodicCount);
    }

    /// <summary>
    /// Solves T J v − v′ = f. With v = P w and f = P g, each Fourier mode of E w − w′ = g is a small linear system.
    /// The work is done over 4π, where every column of P is periodic.
    /// </summary>
    public FourierSeries Solve(Func<double, double[]> forcing)
    {
        double[] Checked(double theta)
        {
            double[] value = forcing(theta % Math.Tau);
            if (value.Length == Order && Vectors.IsFinite(value))
                return value;
            string message = $"The forcing must give {Order} finite numbers at every angle.";
            throw new ArgumentException(message, nameof(forcing));
        }

        for (var twice = new Mesh(4 * orbit.Mesh.Modes); ; twice = Resolution.Grown(twice, 2 * twice.Modes))
        {
            double[] angles = twice.Phases.Times(2);
            double[][] frames = Array.ConvertAll(angles, InModel);
            var values = new double[angles.Length * Order];
            for (int j = 0; j < angles.Length; j++)
                Dense.Solve(frames[j], Order, Checked(angles[j])).CopyTo(values, j * Order);
            double[] g = twice.Coefficients(values);
            double[] envelope = Series.Envelope(g, Order);
            if (Series.Tail(envelope) > ForcingTail * Condition * envelope.Max())
                continue;

            double[] w = twice.Values(ConstantCoefficientSolve(g, twice.Modes));
            var v = new double[values.Length];
            for (int j = 0; j < angles.Length; j++)
                Dense.Multiply(frames[j], w.AsSpan(j * Order, Order), Order).CopyTo(v, j * Order);
            return OnSingleCircle(twice.Coefficients(v), twice.Modes);
        }
    }

    /// <summary>The columns of P, scaled to unit size in the model's units, and the modes that they need.</summary>
    private static (List<ComplexField> Periodic, List<ComplexField> Antiperiodic, int Modes) FindColumns(
        BaseSolution orbit, Complex[] exponents)
    {
        List<ComplexField> periodic = [], antiperiodic = [];
        double tolerance = ToleranceShare * orbit.Problem.Tolerance;
        int needed = 0;
        foreach (var (shift, size, kind) in Clusters(exponents))
        {
            foreach (var vector in InvariantBlock.Of(orbit, shift, size, kind))
            {
                needed = Math.Max(needed, Resolution.Needed(orbit.Mesh, tolerance, vector));
                var inModel = vector.Map(values => orbit.Dynamics.ToModel(values));
                int realColumns = kind == ExponentKind.Complex ? 2 : 1;
                var q = vector.Times(Math.Sqrt(realColumns / orbit.Mesh.Inner(inModel, inModel).Real));
                if (kind == ExponentKind.Antiperiodic)
                    antiperiodic.Add(q);
                else
                    periodic.Add(ComplexField.Of(q.Real));
                if (kind == ExponentKind.Complex)
                    periodic.Add(ComplexField.Of(q.Times(Complex.ImaginaryOne).Real));
            }
        }
        return (periodic, antiperiodic, needed);
    }

    /// <summary>
    /// Groups of close exponents of one kind, without the conjugates. Each has a shift that is near it but not on it.
    /// </summary>
    private static IEnumerable<(Complex Shift, int Size, ExponentKind Kind)> Clusters(Complex[] exponents)
    {
        Complex[] upper = Array.ConvertAll(exponents, value => new Complex(value.Real, Math.Abs(value.Imaginary)));
        List<Complex> left = [.. upper];
        while (left.Count > 0)
        {
            var first = left[0];
            var kind = KindOf(first);
            var cluster = left.FindAll(other => KindOf(other) == kind && (other - first).Magnitude <= ClusterWidth);
            left.RemoveAll(cluster.Contains);

            double frequency = kind switch
            {
                ExponentKind.Real => 0,
                ExponentKind.Antiperiodic => 0.5,
                _ => first.Imaginary,
            };
            var centre = new Complex(cluster.Average(member => member.Real), frequency);

            // An exponent repeats at every multiple of i, and so does its conjugate.
            double toOwnCopy = kind == ExponentKind.Complex ? Math.Min(2 * frequency, 1 - 2 * frequency) : 1;
            double gap = upper
                .Where(other => !cluster.Contains(other))
                .Select(other => (other - centre).Magnitude)
                .Append(toOwnCopy)
                .Min();
            int size = kind == ExponentKind.Complex ? cluster.Count / 2 : cluster.Count;
            yield return (centre + ShiftOffset * gap, size, kind);
        }
    }

    /// <summary>A pair that is closer to each other than a cluster's width counts as two real exponents.</summary>
    private static ExponentKind KindOf(Complex exponent) => exponent.Imaginary switch
    {
        < ClusterWidth / 2 => ExponentKind.Real,
        > 0.5 - HalfTurnTolerance => ExponentKind.Antiperiodic,
        _ => ExponentKind.Complex,
    };

    /// <summary>T J P − P′, in the form in which the columns are kept.</summary>
    private ComplexField[] Images()
    {
        var unshifted = new ShiftedSystem(orbit.Operator, 0);
        var images = new ComplexField[Order];
        for (int k = 0; k < Order; k++)
        {
            // (q e^{iθ/2})′ = (q′ + iq/2) e^{iθ/2}
            Complex shift = k < PeriodicCount ? 0 : -0.5 * Complex.ImaginaryOne;
            images[k] = unshifted.Apply(columns[k]).Times(1 / orbit.Frequency).Plus(shift, columns[k]);
        }
        return images;
    }

    /// <summary>Zeroes the entries that couple a periodic column with an anti-periodic one.</summary>
    private void ClearCoupling(double[] matrix)
    {
        for (int i = 0; i < PeriodicCount; i++)
        {
            for (int k = PeriodicCount; k < Order; k++)
            {
                matrix[i * Order + k] = 0;
                matrix[k * Order + i] = 0;
            }
        }
    }

    /// <summary>e^{iθ/2} for an anti-periodic column, and 1 for a periodic one.</summary>
    private Complex HalfAngleFactor(int column, double theta) =>
        column < PeriodicCount ? 1 : Complex.FromPolarCoordinates(1, theta / 2);

    /// <summary>The real matrix at a grid point, from functions in the form in which the columns are kept.</summary>
    private double[] OnGrid(ComplexField[] functions, int point)
    {
        var matrix = new double[Order * Order];
        for (int k = 0; k < Order; k++)
        {
            var factor = HalfAngleFactor(k, orbit.Mesh.Phases[point]);
            for (int i = 0; i < Order; i++)
            {
                int at = point * Order + i;
                matrix[i * Order + k] = (new Complex(functions[k].Real[at], functions[k].Imaginary[at]) * factor).Real;
            }
        }
        return matrix;
    }

    /// <summary>A function of period 2π from its series over 4π, where it has only even modes.</summary>
    private FourierSeries OnSingleCircle(double[] coefficients, int modes)
    {
        var once = new Mesh(modes / 2);
        var halved = new double[Series.Length(once.Modes, Order)];
        Array.Copy(coefficients, halved, Order);
        for (int k = 1; k <= modes / 2; k++)
            Array.Copy(coefficients, (4 * k - 1) * Order, halved, (2 * k - 1) * Order, 2 * Order);
        return new(once, ComplexField.Of(halved));
    }

    /// <summary>Solves E w − w′ = g over 4π. Even modes lie in the periodic columns, odd ones in the others.</summary>
    private double[] ConstantCoefficientSolve(double[] g, int modes)
    {
        var w = new double[g.Length];
        for (int k = 0; k <= modes; k++)
        {
            int first = k % 2 == 0 ? 0 : PeriodicCount;
            int count = k % 2 == 0 ? PeriodicCount : Order - PeriodicCount;
            if (count == 0)
                continue;

            // The mean has no sine row, so it serves for both.
            int cosines = Math.Max(2 * k - 1, 0) * Order + first;
            int sines = 2 * k * Order + first;
            double[] right = [.. g.AsSpan(cosines, count), .. g.AsSpan(sines, count)];
            double[] matrix = ModeMatrix(k, first, count);
            double[] solution = Dense.LeastSquares(matrix, 2 * count, right, Damping);
            double residual = Vectors.MaxAbs(Dense.Multiply(matrix, solution, 2 * count).Minus(right));
            if (residual > ResonantResidual * Vectors.MaxAbs(g))
            {
                throw new SolverException(
                    "the system has no periodic solution: the forcing drives a direction whose exponent is zero");
            }
            Array.Copy(solution, 0, w, cosines, count);
            Array.Copy(solution, count, w, sines, count);
        }
        return w;
    }

    /// <summary>The matrix of E a − (k/2) b = g_cos and E b + (k/2) a = g_sin, for one diagonal block of E.</summary>
    private double[] ModeMatrix(int k, int first, int count)
    {
        int width = 2 * count;
        var matrix = new double[width * width];
        for (int i = 0; i < count; i++)
        {
            var row = E.AsSpan((first + i) * Order + first, count);
            row.CopyTo(matrix.AsSpan(i * width));
            row.CopyTo(matrix.AsSpan((count + i) * width + count));
            matrix[i * width + count + i] = -k / 2.0;
            matrix[(count + i) * width + i] = k / 2.0;
        }
        return matrix;
    }
}
