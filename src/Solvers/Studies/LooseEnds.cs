using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.Presenting;
using Tori.Solvers.Starting;

namespace Tori.Solvers.Studies;

/// <summary>
/// Branches of cycles that have shrunk into a Hopf point before that point was known. Once it is, they end there, so
/// that the same cycles are not followed again from it.
/// </summary>
internal sealed class LooseEnds
{
    /// <summary>The equilibria are started this share of the parameter's scale away, where the pair is off the axis.</summary>
    private const double Aside = 1e-3;

    private readonly List<(BaseSolution Cycle, HalfBranch Half)> ends = [];

    /// <summary>A node on the equilibria into which a cycle has shrunk.</summary>
    public static Outcome<Node<BaseProblem>> Centre(Origin origin, BaseSolution cycle) => Outcome.Guarded(() =>
    {
        if (SaddlePassage.Near(cycle, cycle.Start)?.Saddle is not { } centre)
            return new Failure("there is no equilibrium within the cycle");
        double step = Aside * centre.Axis.Scale;
        return Starter.NodeAt(origin, centre.MovedTo(centre.Value + (centre.Axis.Contains(centre.Value + step) ? step : -step)));
    });

    public void Add(BaseSolution cycle, HalfBranch half) => ends.Add((cycle, half));

    public void Tie(Bifurcation point)
    {
        foreach (var (cycle, half) in ends.ToArray())
        {
            if (Vanishing.At(cycle, share: 0, [point], []) is not ({ } end, not null))
                continue;
            ends.Remove((cycle, half));
            point.IsSwitched = true;
            half.Samples.Add(Presenter.Sample(point.Solution, point.Crossing.Spectrum));
            half.End = end;
        }
    }
}
