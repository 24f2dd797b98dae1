using Tori.Solvers.Continuation;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Endings;

/// <summary>
/// Near a weak saddle-focus, or a connection to another cycle, each pair of folds adds a loop to the cycle, and there
/// is no last one.
/// </summary>
internal sealed class SnakingMonitor(Patience patience) : Monitor<BaseProblem>
{
    private readonly List<double> values = [];
    private readonly List<double> periods = [];

    public override BranchEnd? EndAfter(Scanner<BaseProblem> scan)
    {
        if (scan.Start.ParameterSlope * scan.End.ParameterSlope >= 0)
            return null;
        var cycle = scan.End.Base;
        values.Add(cycle.Value);
        periods.Add(cycle.Period);
        if (values.Count < patience.Folds || cycle.Period < patience.SnakingGrowth * periods[^patience.Folds])
            return null;
        var latest = values[^patience.Folds..];
        if (latest.Max() - latest.Min() > patience.SnakingShare * cycle.Axis.Width)
            return null;
        return new(EndReason.Homoclinic, $"snakes through ever more folds near {cycle.Place}, as it does near a "
            + $"homoclinic or heteroclinic orbit; the period has reached {Format.Number(cycle.Period)}");
    }
}
