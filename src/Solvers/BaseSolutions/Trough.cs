namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// Populations, x′ = x·g, that all but die out in each cycle. The time that one needs to recover goes as the logarithm
/// of its least value, so the cycle depends on digits far below those of the peak.
/// </summary>
internal static class Trough
{
    /// <summary>Below this share of its peak, a population must be resolved against its own size.</summary>
    public const double Deep = 1e-4;

    /// <summary>Pieces resolve it down to this share, whose square is still a number.</summary>
    public const double Deepest = 1e-100;

    /// <summary>A series is resolved to about this share of each variable's peak.</summary>
    private const double Unresolved = 1e-9;

    public static bool IsDeep(BaseSolution cycle) => Below(Deep, cycle.Problem, cycle.Values).Length > 0;

    /// <summary>Says which population is lost in the error of its peak; null if none is.</summary>
    public static string? Loss(BaseSolution cycle)
    {
        double share = cycle is Collocation.PiecewiseOrbit ? Deepest : Unresolved;
        if (Below(share, cycle.Problem, cycle.Values) is not [int lost, ..])
            return null;
        string name = cycle.Dynamics.Field.Variables[lost];
        return $"{name} falls below {Format.Number(share, 1)} of its peak (the model in log({name}) has no such limit)";
    }

    /// <summary>The end of a branch that cannot go on from this cycle, if a trough explains that.</summary>
    public static BranchEnd? End(BaseSolution cycle) =>
        Loss(cycle) is { } loss ? new(EndReason.Limit, $"cannot be resolved beyond {cycle.Place}, where {loss}") : null;

    /// <summary>The populations that fall below a share of their peak among some states.</summary>
    public static int[] Below(double share, BaseProblem problem, ReadOnlySpan<double> states)
    {
        int n = problem.Dimension;
        double[] least = states[..n].ToArray(), greatest = [.. least];
        for (int start = n; start < states.Length; start += n)
        {
            for (int i = 0; i < n; i++)
            {
                least[i] = Math.Min(least[i], states[start + i]);
                greatest[i] = Math.Max(greatest[i], states[start + i]);
            }
        }

        bool StaysZero(int i)
        {
            double[] state = [.. greatest];
            state[i] = 0;
            return problem.Dynamics.At(problem.Parameters, 0, state).Field()[i] == 0;
        }
        return Array.FindAll(Vectors.Indices(n), i => Math.Abs(least[i]) < share * greatest[i] && StaysZero(i));
    }
}
