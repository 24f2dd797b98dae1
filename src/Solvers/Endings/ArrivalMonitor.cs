using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Endings;

/// <summary>
/// Ends a branch of equilibria that runs into a known point where several exponents cross. No step could pass such a
/// point and keep to its branch, and each ray that leaves it is followed on its own.
/// </summary>
internal sealed class ArrivalMonitor(List<Bifurcation> known, Action<Bifurcation> arrive) : Monitor<BaseProblem>
{
    /// <summary>A branch heads for a point if the cosine between its tangent and the way there is above this.</summary>
    private const double Heading = 0.9;

    public override double LongestStep(Probe<BaseProblem> from) =>
        Ahead(from) is { } ahead ? 0.6 * ahead.Distance : double.PositiveInfinity;

    public override BranchEnd? EndAfter(Scanner<BaseProblem> scan)
    {
        if (Ahead(scan.End) is not { Distance: < MultipleCrossing.Radius / 4, Point: var point })
            return null;
        arrive(point);
        return new(EndReason.Bifurcation, $"ends at {point.Description}");
    }

    private Target? Ahead(Probe<BaseProblem> probe)
    {
        Target? nearest = null;
        foreach (var point in known)
        {
            if (point.Type != PointType.Branch || point.Crossing.Multiplicity == 1 || point.Solution.X.Length != probe.Node.X.Length)
                continue;
            double[] way = probe.Node.Problem.Import(point.Solution.Problem, point.Solution.X).Minus(probe.Node.X);
            double[] weights = probe.Node.Weights;
            double distance = Newton.Length(way, weights);
            if (Vectors.Dot(Newton.Row(way, weights), probe.Node.Tangent) > Heading * distance && !(nearest?.Distance < distance))
                nearest = new(point, distance);
        }
        return nearest;
    }

    private sealed record Target(Bifurcation Point, double Distance);
}
