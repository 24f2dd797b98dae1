using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Studies;

/// <summary>A segment of a curve, remembered so that the curve is not followed twice. Solutions are compared free of mesh and phase.</summary>
internal sealed class Stretch(Segment<CriticalProblem> segment)
{
    private const double Same = 1e-6;

    private readonly Signature start = Key(segment.System, segment.Start.X), end = Key(segment.System, segment.End.X);

    public static bool AreSame(BaseSolution a, BaseSolution b) => a.Problem.Motion == b.Problem.Motion && Key(a, 0).Matches(Key(b, 0), 10 * Same);

    public bool EndsFarFrom(CurveProbe probe) => !end.Matches(Key(probe.Solution, probe.Omega), 1e3 * Same);

    /// <summary>The u at which the segment passes through a solution; null if it does not.</summary>
    public double? Find(CurveProbe probe)
    {
        var problem = segment.System;
        if (probe.Node.System.Oscillates != problem.Oscillates || probe.Solution.Problem.Motion != problem.Base.Motion)
            return null;
        var wanted = Key(probe.Solution, probe.Omega);
        double[] chord = end.From(start), first = start.From(wanted), last = end.From(wanted);
        if (Math.Min(Vectors.MaxAbs(first), Vectors.MaxAbs(last)) <= Same)
            return Vectors.MaxAbs(first) <= Same ? 0 : 1;
        if (Vectors.Dot(first, chord) > 0 || Vectors.Dot(last, chord) < 0 || Vectors.Norm(first) > 2 * Vectors.Norm(chord))
            return null;
        try
        {
            double[] Offset(double u) => Key(problem, segment.SolveAt(u).X).From(wanted);
            double nearest = Roots.Bracketed(u => Vectors.Dot(Offset(u), chord), 0, Vectors.Dot(first, chord), 1, Vectors.Dot(last, chord), 1e-9);
            return Vectors.MaxAbs(Offset(nearest)) <= Same ? nearest : null;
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
}
