using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Studies;

/// <summary>A segment of a curve, remembered so that the curve is not followed twice. Solutions are compared free of mesh and phase.</summary>
internal sealed class Stretch(Segment<CriticalProblem> segment)
{
    private const double Same = 1e-6;

    private const int Parts = 6;

    private readonly Signature[] keys = [.. Enumerable.Range(0, Parts + 1).Select(k => Key(segment.System, segment.Guess((double)k / Parts)))];

    public static bool AreSame(BaseSolution a, BaseSolution b) => a.Problem.Motion == b.Problem.Motion && Key(a, 0).Matches(Key(b, 0), 10 * Same);

    public bool EndsFarFrom(Sought sought) => !keys[^1].Matches(sought.Signature, 1e3 * Same);

    /// <summary>The u at which the segment passes through a solution; null if it does not.</summary>
    public double? Find(Sought sought)
    {
        var (problem, probe, wanted) = (segment.System, sought.Probe, sought.Signature);
        if (probe.Node.System.Oscillates != problem.Oscillates || probe.Solution.Problem.Motion != problem.Base.Motion)
            return null;
        double[] gaps = Array.ConvertAll(keys, key => Vectors.Norm(key.From(wanted)));
        if (gaps.Min() > Same + keys.Zip(keys.Skip(1), (a, b) => Vectors.Norm(a.From(b))).Max())
            return null;
        try
        {
            // Gauss–Newton on u, from the nearest key.
            double u = (double)Vectors.PlaceOfLeast(gaps) / Parts;
            for (int iteration = 0; iteration < 6 && u is > -0.2 and < 1.2; iteration++)
            {
                double[] offset = Key(problem, segment.SolveAt(u).X).From(wanted);
                if (Vectors.MaxAbs(offset) <= Same)
                    return u is > -1e-3 and < 1 + 1e-3 ? Math.Clamp(u, 0, 1) : null;
                double[] slope = Key(problem, segment.Guess(u + 1e-4)).From(Key(problem, segment.Guess(u))).Times(1e4);
                u -= Vectors.Dot(offset, slope) / Vectors.Dot(slope, slope);
            }
            return null;
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private static Signature Key(CriticalProblem problem, double[] x) => Key(problem.BaseAt(x), problem.Oscillates ? x[^1] : 0);

    private static Signature Key(BaseSolution solution, double omega)
    {
        var (rest, axes) = (Signature.Of(solution), solution.Problem.Axes);
        return new([omega, solution.X[^2], .. rest.Numbers], [solution.IsSteady ? omega + solution.Dynamics.SlowRate : 1, axes[0].Width, axes[1].Width, .. rest.Sizes.AsSpan(1)]);
    }

    /// <summary>A solution to look for in many stretches, with its signature taken once.</summary>
    public sealed record Sought(CurveProbe Probe)
    {
        public Signature Signature { get; } = Key(Probe.Solution, Probe.Omega);
    }
}
