namespace Tori.Solvers.Floquet;

/// <summary>
/// T J P − P′ = P E in real arithmetic, in scaled variables. A column of P is kept as the periodic function Re q,
/// or, if it is anti-periodic, as the q in Re(q e^{iθ/2}).
/// </summary>
internal sealed class RealFrame
{
    private const double ClusterWidth = 1e-3, WorstCondition = 1e9, WorstResidual = 1e-7;

    private readonly BaseSolution orbit;
    private readonly ComplexField[] columns;
    private readonly FourierSeries[] series;

    private RealFrame(BaseSolution orbit, ComplexField[] columns, int periodicCount)
    {
        (this.orbit, this.columns, PeriodicCount) = (orbit, columns, periodicCount);
        series = Array.ConvertAll(columns, column => FourierSeries.OfVector(orbit, column));

        // E = P⁻¹(T J P − P′) at every point; how far it is from constant is the frame's error.
        var unshifted = new ShiftedSystem(orbit.Operator, 0);
        ComplexField[] images = [.. columns.Select((column, k) => unshifted.Apply(column).Times(1 / orbit.Frequency).Plus(k < periodicCount ? 0 : -0.5 * Complex.ImaginaryOne, column))];
        var pointwise = new double[orbit.Mesh.Points][];
        E = new double[Order * Order];
        for (int j = 0; j < pointwise.Length; j++)
        {
            double[] p = OnGrid(columns, j), inverse = Dense.Solve(p, Order, Dense.Identity(Order));
            Condition = Math.Max(Condition, Vectors.Norm(p) * Vectors.Norm(inverse) / Order);
            Vectors.AddScaled(E, 1.0 / pointwise.Length, pointwise[j] = Dense.Multiply(inverse, OnGrid(images, j), Order));
        }
        for (int i = 0; i < E.Length; i++)
            E[i] = i / Order < periodicCount == i % Order < periodicCount ? E[i] : 0;
        if (!(Condition <= WorstCondition && pointwise.Max(local => Vectors.MaxAbs(local.Minus(E))) <= WorstResidual * (1 + Vectors.MaxAbs(E))))
            throw new SolverException("the Floquet frame of this orbit is too ill-conditioned to use; its leading vectors can still be had one by one");
    }

    public int Order => columns.Length;

    public int PeriodicCount { get; }

    public double[] E { get; }

    public double Condition { get; }

    public static RealFrame Of(BaseSolution orbit, Complex[] exponents)
    {
        if (exponents.Length < orbit.Dimension)
            throw new SolverException("the whole Floquet frame needs every exponent, and only the leading ones are resolved");
        for (int attempt = 0; ; attempt++)
        {
            List<ComplexField> periodic = [], antiperiodic = [];
            int needed = 0;
            foreach (var (shift, size, kind) in Clusters(exponents))
            {
                foreach (var vector in InvariantBlock.Of(orbit, shift, size, kind))
                {
                    needed = Math.Max(needed, Resolution.Needed(orbit.Mesh, 0.1 * orbit.Problem.Tolerance, vector));
                    var inModel = vector.Map(values => orbit.Dynamics.ToModel(values));
                    var q = vector.Times(Math.Sqrt((kind == ExponentKind.Complex ? 2 : 1) / orbit.Mesh.Inner(inModel, inModel).Real));
                    (kind == ExponentKind.Antiperiodic ? antiperiodic : periodic).AddRange(kind == ExponentKind.Complex ? [q, q.Times(Complex.ImaginaryOne)] : [q]);
                }
            }
            if (needed <= orbit.Mesh.Modes || attempt == 6)
                return new(orbit, [.. periodic.Select(column => ComplexField.Of(column.Real)), .. antiperiodic], periodic.Count);
            orbit = orbit.On(Resolution.Grown(orbit.Mesh, needed));
        }
    }

    /// <summary>P(θ) in the model's units.</summary>
    public double[] InModel(double theta) =>
        Dense.Transpose([.. series.SelectMany((column, k) => column.At(theta).Select(value => (value * Turn(k, theta)).Real))], Order);

    /// <summary>P S, for the constant S that brings it nearest to the other frame, the two groups of columns kept apart.</summary>
    public RealFrame AlignedWith(RealFrame other)
    {
        double[] normal = new double[Order * Order], target = new double[Order * Order];
        foreach (double theta in orbit.Mesh.Phases)
        {
            double[] p = InModel(theta), transposed = Dense.Transpose(p, Order);
            Vectors.AddScaled(normal, 1, Dense.Multiply(transposed, p, Order));
            Vectors.AddScaled(target, 1, Dense.Multiply(transposed, other.InModel(theta), Order));
        }
        for (int i = 0; i < normal.Length; i++)
        {
            if (i / Order < PeriodicCount != i % Order < PeriodicCount)
                normal[i] = target[i] = 0;
        }
        double[] mix = Dense.Solve(normal, Order, target);
        return new(orbit, [.. Enumerable.Range(0, Order).Select(k => Enumerable.Range(0, Order).Aggregate(columns[k].Times(0), (sum, i) => sum.Plus(mix[i * Order + k], columns[i])))], PeriodicCount);
    }

    /// <summary>With v = P w and f = P g, each Fourier mode of E w − w′ = g is a small linear system. Over 4π both groups are periodic.</summary>
    public FourierSeries Solve(Func<double, double[]> forcing)
    {
        double[] Checked(double theta) => forcing(theta % Math.Tau) is var value && value.Length == Order && Vectors.IsFinite(value)
            ? value
            : throw new ArgumentException($"The forcing must give {Order} finite numbers at every angle.", nameof(forcing));
        for (var twice = new Mesh(4 * orbit.Mesh.Modes); ; twice = Resolution.Grown(twice, 2 * twice.Modes))
        {
            double[] angles = twice.Phases.Times(2);
            double[][] frames = Array.ConvertAll(angles, InModel);
            double[] g = twice.Coefficients([.. angles.SelectMany((theta, j) => Dense.Solve(frames[j], Order, Checked(theta)))]);
            double[] envelope = Series.Envelope(g, Order);
            if (Series.Tail(envelope) > 1e-11 * Condition * envelope.Max())
                continue;
            double[] w = twice.Values(ConstantCoefficientSolve(g, twice.Modes));
            double[] v = twice.Coefficients([.. angles.SelectMany((_, j) => Dense.Multiply(frames[j], w.AsSpan(j * Order, Order), Order))]);

            // v has period 2π, so only the even modes of the double circle are there.
            var once = new Mesh(twice.Modes / 2);
            double[] halved = [.. v[..Order], .. Enumerable.Range(1, twice.Modes / 2).SelectMany(k => v[((4 * k - 1) * Order)..((4 * k + 1) * Order)])];
            return new(once, ComplexField.Of(halved.Resized(Series.Length(once.Modes, Order))));
        }
    }

    /// <summary>Groups of close exponents of one kind, leaving out the conjugates, each with a shift that is near it but not on it.</summary>
    private static IEnumerable<(Complex Shift, int Size, ExponentKind Kind)> Clusters(Complex[] exponents)
    {
        static Complex Folded(Complex exponent) => new(exponent.Real, Math.Abs(exponent.Imaginary));
        static ExponentKind Kind(Complex exponent) => exponent.Imaginary < ClusterWidth / 2 ? ExponentKind.Real : exponent.Imaginary > 0.5 - 1e-8 ? ExponentKind.Antiperiodic : ExponentKind.Complex;
        List<Complex> left = [.. exponents.Select(Folded)];
        while (left.Count > 0)
        {
            var (first, kind) = (left[0], Kind(left[0]));
            var cluster = left.FindAll(other => Kind(other) == kind && (other - first).Magnitude <= ClusterWidth);
            left.RemoveAll(cluster.Contains);
            var centre = new Complex(cluster.Average(member => member.Real), kind == ExponentKind.Real ? 0 : kind == ExponentKind.Antiperiodic ? 0.5 : first.Imaginary);
            double gap = exponents.Select(Folded).Where(other => !cluster.Contains(other)).Select(other => (other - centre).Magnitude).Append(kind == ExponentKind.Complex ? Math.Min(2 * centre.Imaginary, 1 - 2 * centre.Imaginary) : 1).Min();
            yield return (centre + 0.01 * gap, kind == ExponentKind.Complex ? cluster.Count / 2 : cluster.Count, kind);
        }
    }

    private Complex Turn(int column, double theta) => column < PeriodicCount ? 1 : Complex.FromPolarCoordinates(1, theta / 2);

    private double[] OnGrid(ComplexField[] functions, int point)
    {
        var matrix = new double[Order * Order];
        for (int i = 0; i < matrix.Length; i++)
            matrix[i] = (new Complex(functions[i % Order].Real[point * Order + i / Order], functions[i % Order].Imaginary[point * Order + i / Order]) * Turn(i % Order, orbit.Mesh.Phases[point])).Real;
        return matrix;
    }

    /// <summary>E a − (k/2) b = g_cos and E b + (k/2) a = g_sin, in the periodic columns for even k and the others for odd k.</summary>
    private double[] ConstantCoefficientSolve(double[] g, int modes)
    {
        var w = new double[g.Length];
        for (int k = 0; k <= modes; k++)
        {
            var (first, count) = k % 2 == 0 ? (0, PeriodicCount) : (PeriodicCount, Order - PeriodicCount);
            double[] matrix = new double[4 * count * count], right = new double[2 * count];
            int Place(int i) => (k == 0 ? 0 : 2 * k - 1 + i / count) * Order + first + i % count;
            for (int i = 0; i < 2 * count; i++)
            {
                E.AsSpan((first + i % count) * Order + first, count).CopyTo(matrix.AsSpan(i * 2 * count + i / count * count));
                matrix[i * 2 * count + (i + count) % (2 * count)] = i < count ? -k / 2.0 : k / 2.0;
                right[i] = g[Place(i)];
            }
            if (count == 0)
                continue;
            // The damping is at the level of E's error, so a neutral direction that is not driven stays at rest.
            double[] solution = Dense.LeastSquares(matrix, 2 * count, right, damping: 1e-8);
            if (Vectors.MaxAbs(Dense.Multiply(matrix, solution, 2 * count).Minus(right)) > 1e-7 * Vectors.MaxAbs(g))
                throw new SolverException("the system has no periodic solution: the forcing drives a direction whose exponent is zero");
            for (int i = 0; i < solution.Length; i++)
                w[Place(i)] = solution[i];
        }
        return w;
    }
}
