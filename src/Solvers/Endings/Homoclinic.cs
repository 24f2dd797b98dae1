using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Endings;

/// <summary>Recognises cycles whose period grows without bound because they linger at an equilibrium.</summary>
internal static class Homoclinic
{
    // Distances are shares of the cycle's extent.
    private const double Neighbourhood = 0.1, Touching = 1e-5, LingeringShare = 0.25;

    public static BranchEnd? EndAt(Probe<BaseProblem> probe, IEnumerable<Bifurcation> points)
    {
        var cycle = probe.Base;
        double periodGrowth = -probe.Node.Tangent[cycle.Problem.LogFrequency];
        if (periodGrowth <= 0)
            return null;
        double[] speeds = Array.ConvertAll(Dense.Rows(cycle.Sample.Field(), cycle.Dimension), velocity => Vectors.Norm(velocity));
        return Vectors.Least(speeds) > 0.02 * Vectors.MaxAbs(speeds) ? null : EndNear(probe, Vectors.PlaceOfLeast(speeds), periodGrowth, points);
    }

    private static BranchEnd? EndNear(Probe<BaseProblem> probe, int slowestPoint, double periodGrowth, IEnumerable<Bifurcation> points)
    {
        var cycle = probe.Base;
        int n = cycle.Dimension;
        double[][] states = Dense.Rows(cycle.Values, n);
        double[] slowest = states[slowestPoint];
        double extent = states.Max(state => Vectors.Norm(state.Minus(slowest)));
        double Distance(double[] state, double[] point) => Vectors.Norm(state.Minus(point)) / extent;
        bool Lingers(double[] point) => states.Select((state, j) => Distance(state, point) < Neighbourhood ? cycle.Mesh.Density[j] : 0).Average() > LingeringShare;
        BranchEnd End(string what, double value) => new(EndReason.Homoclinic, $"approaches {what} near {cycle.Axis.Describe(value)}; the period has reached {Format.Number(cycle.Period)}");

        // On the way to a fold on the cycle, the period grows as |λ − λ*|^{−1/2}.
        foreach (var fold in points.Where(point => point.Type == PointType.Fold).Select(point => point.Crossing.Solution))
        {
            double gap = fold.Value - cycle.Value, foreseen = probe.Node.Tangent[BaseProblem.Parameter] / periodGrowth / 2;
            if (Math.Abs(gap) < 1e-4 * cycle.Axis.Scale && Math.Abs(foreseen / gap - 1) < 0.1 && Lingers(cycle.Dynamics.Import(fold.Dynamics, fold.Values)) && states.Min(state => Distance(state, cycle.Dynamics.Import(fold.Dynamics, fold.Values))) < 0.01)
                return End("an orbit homoclinic to the fold (a saddle-node on the cycle)", fold.Value);
        }

        var guess = (cycle.Problem with { Motion = Motion.Steady, Mesh = Mesh.Point }).At([.. slowest, .. cycle.X.AsSpan(cycle.Problem.StateSize + 1)]);
        var solved = Newton.Solve(guess.Problem.Anchored(guess.X), guess.X, guess.FixedParameters(), Newton.Exact);
        if (solved.Failed || solved.Value.X[..n] is not { } saddle || !Lingers(saddle))
            return null;
        return states.Min(state => Distance(state, saddle)) < Touching || Math.Abs(probe.ParameterSlope / periodGrowth) < 1e-8 ? End("a homoclinic orbit", cycle.Value) : null;
    }
}
