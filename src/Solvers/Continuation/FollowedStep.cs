namespace Tori.Solvers.Continuation;

/// <summary>A step that has been taken, kept so that no branch is followed twice.</summary>
internal sealed class FollowedStep<T>(Segment<T> taken)
    where T : class, IProblem<T>
{
    /// <summary>The step is compared at the ends of so many parts, to find where to look closer.</summary>
    private const int Parts = 6;

    private const int MostIterations = 6;

    // In u: how far outside the step the search may stray, how far outside it may end, and its difference step.
    private const double Stray = 0.2;
    private const double Overlap = 1e-3;
    private const double DifferenceStep = 1e-4;

    private readonly Segment<T> segment = taken.Bare();
    private Signature[]? signatures;

    /// <summary>The u at which the step passes through a solution; null if it does not.</summary>
    public double? Find(Signature wanted, double value)
    {
        if (!MayReach(value))
            return null;
        signatures ??= Array.ConvertAll(Vectors.Indices(Parts + 1), k => Of(segment.Guess((double)k / Parts)));
        if (signatures[0].Kind != wanted.Kind)
            return null;

        double[] gaps = Array.ConvertAll(signatures, known => Vectors.Norm(known.From(wanted)));
        double spacing = 0;
        for (int k = 0; k < Parts; k++)
            spacing = Math.Max(spacing, Vectors.Norm(signatures[k].From(signatures[k + 1])));
        return Vectors.Least(gaps) > Signature.Same + spacing
            ? null
            : Approach(wanted, (double)Vectors.PlaceOfLeast(gaps) / Parts);
    }

    /// <summary>λ stays between its values at the ends, but for a turn, which its slopes there bound.</summary>
    private bool MayReach(double value)
    {
        var (start, end) = (segment.Start, segment.End);
        var parameter = segment.Problem.Parameter;
        double slope = Math.Max(Math.Abs(start.Tangent[parameter]), Math.Abs(end.Tangent[parameter]));
        double reach = 0.5 * slope * segment.Length + Signature.Same / end.Weights[parameter];
        return value >= Math.Min(start.Value, end.Value) - reach && value <= Math.Max(start.Value, end.Value) + reach;
    }

    /// <summary>Gauss–Newton on u. Where the step has no solution, it does not hold the one that is wanted.</summary>
    private double? Approach(Signature wanted, double u)
    {
        var work = segment.Bare();
        for (int iteration = 0; iteration < MostIterations && u is > -Stray and < 1 + Stray; iteration++)
        {
            var x = Outcome.Guarded(() => work.SolveAt(u));
            if (x.Failed)
                return null;
            var here = Of(x.Value);
            if (here.Matches(wanted))
                return u is > -Overlap and < 1 + Overlap ? Math.Clamp(u, 0, 1) : null;

            // The wanted solution may have other scales, so all differences are taken from it.
            double[] Gap(double at) => Of(work.Guess(at)).From(wanted);
            double[] slope = Gap(u + DifferenceStep).Minus(Gap(u)).Times(1 / DifferenceStep);
            u -= Vectors.Dot(here.From(wanted), slope) / Vectors.Dot(slope, slope);
        }
        return null;
    }

    private Signature Of(double[] x) => segment.Problem.SolutionAt(x).Signature;
}
