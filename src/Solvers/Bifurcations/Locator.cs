using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>Pins down a crossing between two probes, and estimates the error of its place.</summary>
internal sealed class Locator(Segment<BaseProblem> segment)
{
    private const int FinestLevel = 3;

    /// <summary>The error in an orbit's parameter, as a share of the range, beyond which a finer level is tried.</summary>
    private const double OrbitGoal = 1e-11;

    private static readonly double[] Stencil = [-0.25, 0.25, -0.55, 0.55, -0.8, 0.8, -1, 1];

    /// <summary>A crossing known only to lie in a very short interval.</summary>
    public static Crossing Within(CrossingKind kind, Probe a, Probe b) =>
        new(kind, (a.U + b.U) / 2, a.Solution, a.Node.Tangent, a.Spectrum, 0, Math.Abs(b.Solution.Value - a.Solution.Value) + 1e-11 * a.Solution.Axis.Width);

    /// <summary>A crossing at which the branch itself is smooth, so that Newton's method can go right up to it.</summary>
    public Crossing Regular(CrossingKind kind, Probe a, Probe b, int k)
    {
        List<Probe> seen = [a, b];
        double Margin(double u)
        {
            seen.Add(Light(segment, u, a, 0));
            return seen[^1].Spectrum.Margin(k);
        }
        bool steady = a.Solution.IsSteady;
        double first = a.Spectrum.Margin(k), last = b.Spectrum.Margin(k), noise = a.Spectrum.Noise * (steady ? 1e-3 : 1e-2);
        // An orbit's root need only be so close that one secant step finishes it.
        double enough = steady ? noise : Math.Max(noise, 1e-8 * Math.Min(Math.Abs(last - first), 1));
        double zero = Roots.Bracketed(Margin, a.U, first, b.U, last, 1e-16 / segment.Length, enough);
        Probe root = seen.FindLast(probe => probe.U == zero)!, other = root.U == a.U ? b : a;

        // The slope is taken from the nearest probe that is clear of rounding.
        foreach (var probe in seen)
            other = probe != root && Math.Abs(probe.Spectrum.Margin(k)) > 1e3 * noise && Math.Abs(probe.U - zero) < Math.Abs(other.U - zero) ? probe : other;
        double slope = (other.Spectrum.Margin(k) - root.Spectrum.Margin(k)) / (other.U - root.U);
        double valueSlope = (other.Solution.Value - root.Solution.Value) / (other.U - root.U);
        double error = (Math.Abs(root.Spectrum.Margin(k)) + 3 * noise) * Math.Abs(valueSlope / slope);

        // In a stiff model the QR method's rounding limits the place. Inverse iteration does not feel the fast eigenvalues.
        if (steady && kind == CrossingKind.Oscillation && error > 1e-13 * a.Solution.Axis.Width && Polished(root, k, slope) is var (polished, miss))
            (root, error) = (polished, Math.Min(error, 3 * miss * Math.Abs(valueSlope) + 1e-3 * error));

        // An orbit's point is found again with more modes and shorter steps; how far it moves is its error.
        for (int level = 1; !steady && level <= FinestLevel; level++)
        {
            var finer = Finer(level);
            double step = root.Spectrum.Margin(k) / slope, u = root.U - (level == 1 ? step : 0), before = root.Solution.Value - (root.U - u) * valueSlope;
            for (int iteration = 0; iteration < 8; iteration++)
            {
                root = Light(finer, u, root, level);
                step = root.Spectrum.Margin(k) / slope;
                if (Math.Abs(step) * segment.Length < 1e-12 || !(Math.Abs(step) < 1))
                    break;
                u -= step;
            }
            if (!(Math.Abs(step) < 1))
                throw new SolverException("a finer mesh does not confirm it");
            error = Math.Abs(root.Solution.Value - before) + Math.Abs(step * valueSlope);
            if (error <= OrbitGoal * a.Solution.Axis.Width)
                break;
        }
        return new(kind, root.U, root.Solution, root.Node.Tangent, root.Spectrum, k, Floored(error, root.Solution));
    }

    /// <summary>A branch point, where exponent k changes sign.</summary>
    public Crossing Singular(CrossingKind kind, Probe a, Probe b, int k)
    {
        // With little damping two exponents meet beside the point. Each then has a square-root corner, but their product is smooth.
        static double Product(Probe probe)
        {
            double[] sizes = Array.ConvertAll(probe.Spectrum.Exponents, exponent => exponent.Magnitude);
            Array.Sort(sizes);
            return (probe.Spectrum.Parity(ExponentKind.Real) ? -1 : 1) * sizes[0] * (sizes.Length > 1 ? sizes[1] : 1);
        }
        var found = Product(a) * Product(b) < 0 ? Interpolated(kind, a, b, Product) : null;
        if (found is not { IsRough: false } && Interpolated(kind, a, b, probe => probe.Spectrum.Margin(k)) is var single
            && (found is null || single.Spectrum.Nearest(0).Magnitude < found.Spectrum.Nearest(0).Magnitude))
        {
            found = single;
        }
        return found with { Index = k };
    }

    /// <summary>The branch point at a turn of the branch; null if no exponent comes to zero there.</summary>
    public Crossing? SideBranch(Probe a, Probe b)
    {
        var turn = Interpolated(CrossingKind.SideBranch, a, b, probe => probe.Advance);
        static double Smallest(Spectrum spectrum) => spectrum.Nearest(0).Magnitude;
        return turn.Spectrum.Count > 0 && Smallest(turn.Spectrum) <= 0.01 * Math.Max(Smallest(a.Spectrum), Smallest(b.Spectrum)) ? turn : null;
    }

    private static double Floored(double error, BaseSolution solution) =>
        error + (solution.IsSteady ? 1e-15 : 1e-13) * (Math.Abs(solution.Value) + 0.1 * solution.Axis.Width);

    /// <summary>A probe whose tangent is only the neighbour's.</summary>
    private static Probe Light(Segment<BaseProblem> on, double u, Probe nearby, int level) =>
        Probe.Of(u, new(on.System, on.SolveAt(u).X, nearby.Node.In(on.System).Tangent), nearby.Spectrum, level);

    /// <summary>Two secant steps on the critical mode's own eigenvalue, and the size of the last; null if that is not simple.</summary>
    private (Probe Root, double Miss)? Polished(Probe root, int k, double slope)
    {
        try
        {
            double step = 0;
            for (int iteration = 0; iteration < 2; iteration++)
            {
                step = NormalForms.CriticalMode.Find(root.Solution, root.Spectrum.Exponents[k]).Eigenvalue.Real / slope;
                if (!(Math.Abs(step) < 1e-4))
                    return null;
                root = Light(segment, root.U - step, root, 0);
            }
            return (root, Math.Abs(step));
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private Segment<BaseProblem> Finer(int level) => segment.In(segment.System.On(segment.System.Mesh.Finer(level)));

    /// <summary>
    /// Newton's method is singular at a branch point. The test function and the solution are smooth through it, so both
    /// are interpolated from points at a safe distance on either side.
    /// </summary>
    private Crossing Interpolated(CrossingKind kind, Probe a, Probe b, Func<Probe, double> test)
    {
        bool steady = a.Solution.IsSteady;
        var (on, level) = steady ? (segment, 0) : (Finer(1), 1);
        double centre = a.U + test(a) / (test(a) - test(b)) * (b.U - a.U), radius = Math.Min(0.4, 0.01 / segment.Length);
        Crossing? best = null;
        double bestMiss = double.PositiveInfinity, goal = steady ? 1e-13 : 1e-11;
        for (int round = 0, setbacks = 0; round < 12 && setbacks < 2 && bestMiss > goal; round++)
        {
            Probe[] probes;
            try
            {
                probes = Array.ConvertAll(Stencil, offset => Probe.Of(centre + radius * offset, on.NodeAt(centre + radius * offset, remember: false), a.Spectrum, level));
            }
            catch (SolverException) when (round < 3 || best is not null)
            {
                (radius, setbacks) = (radius * 0.6, setbacks + (best is null ? 0 : 1));
                continue;
            }
            double[] values = Array.ConvertAll(probes, probe => test(probe));
            if (values[^1] > 0 == values[^2] > 0)
            {
                // Either the zero lies beside the stencil, or a second one lies within it.
                if (centre - radius < a.U && centre + radius > b.U || Array.Exists(values, value => value > 0 != values[0] > 0))
                    radius /= 3;
                else
                    centre = Math.Clamp(centre - radius * (values[^1] + values[^2]) / (values[^1] - values[^2]), a.U, b.U);
                continue;
            }
            double Root(int count) => Roots.Bracketed(x => Vectors.Dot(Roots.Lagrange(Stencil.AsSpan(0, count), x), values), -1, values[^2], 1, values[^1], 1e-16);
            double root = Root(8), u = centre + radius * root;
            double[] x = Blend(probes, root, 8, node => node.X), rougher = Blend(probes, Root(6), 6, node => node.X);
            var point = Probe.Of(u, new(on.System, x, Blend(probes, root, 8, node => node.Tangent)), a.Spectrum, level);

            // What is left of the test function there checks the interpolation, which a corner inside the stencil would spoil.
            double[] left = probes[^1].Node.X.Minus(probes[^2].Node.X).Times(test(point) / (values[^1] - values[^2])), weights = on.System.Weights(x);
            double miss = Newton.Length(x.Minus(rougher), weights) + Newton.Length(left, weights);
            setbacks += miss > 0.5 * bestMiss && bestMiss < 1e4 * goal ? 1 : 0;
            if (miss < bestMiss)
                (bestMiss, best) = (miss, new(kind, u, point.Solution, point.Node.Tangent, point.Spectrum, 0, Floored(Math.Abs(x[^1] - rougher[^1]) + 2 * Math.Abs(left[^1]), point.Solution)));
            (centre, radius) = (Math.Clamp(u, a.U, b.U), radius / 3);
        }
        return best is null ? throw new SolverException("its neighbourhood is not smooth")
            : best with { IsRough = bestMiss > goal || Vectors.MaxAbs(best.Solution.Residual) > goal * best.Solution.Dynamics.SlowRate };
    }

    private static double[] Blend(Probe[] probes, double at, int count, Func<Node<BaseProblem>, double[]> part)
    {
        double[] weights = Roots.Lagrange(Stencil.AsSpan(0, count), at), sum = new double[probes[0].Node.X.Length];
        for (int i = 0; i < count; i++)
            Vectors.AddScaled(sum, weights[i], part(probes[i].Node));
        return sum;
    }
}
