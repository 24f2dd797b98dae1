using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.BeyondTori;

/// <summary>
/// Finds the tongues that a branch of tori crosses. A torus is locked at p/q while f^q(ψ) − ψ − 2πp changes sign round
/// its curve, so each edge is where the least or the greatest of that passes zero.
/// </summary>
internal sealed class LockingSearch
{
    /// <summary>A locking is resolved if its mismatch varies by this many times the error of q laps.</summary>
    private const double Resolved = 10;

    /// <summary>The rotation numbers of a step are rough, so ratios this far beyond them are tried too.</summary>
    private const double Margin = 2e-4;

    // An edge is placed on the step's cubic to this share of the step, and then corrected on so many solved tori.
    private const double PlaceTolerance = 1e-9;
    private const int MostCorrections = 4;

    private readonly List<(Segment<CircleProblem> Step, Ratio Ratio, int Side)> edges = [];
    private readonly List<(Ratio Ratio, Estimate Value)> open = [];
    private double last;

    public bool IsEmpty => edges.Count + open.Count == 0;

    /// <summary>Notes the edges in a step. It costs no solving.</summary>
    public void Add(Segment<CircleProblem> step, CircleSolution start, CircleSolution end, bool isFirst)
    {
        last = end.Value;
        double[] rotations = [start.Winding.Rotation, end.Winding.Rotation];
        foreach (var ratio in Ratio.Between(rotations.Min() - Margin, rotations.Max() + Margin))
        {
            var (before, after) = (Mismatch(start, ratio), Mismatch(end, ratio));
            double noise = Resolved * ratio.Q * step.Problem.Tolerance;
            if (isFirst && before[0] < -noise && before[1] > noise)
                open.Add((ratio, new(start.Value, 0)));
            int[] sides = Array.FindAll([0, 1], side => before[side] > 0 != after[side] > 0);
            if (sides.Length == 2 && Mismatch(step, Place(step, ratio, 0), ratio)[1] < noise)
                continue;
            foreach (int side in sides)
                edges.Add((step.Bare(), ratio, side));
        }
    }

    /// <summary>Locates them, and adds each stretch once both of its ends are known.</summary>
    public void Locate(List<Locking> found)
    {
        foreach (var (step, ratio, side) in edges)
        {
            var edge = Edge(step, ratio, side);
            int entry = open.FindIndex(other => other.Ratio == ratio);
            if (entry < 0)
            {
                open.Add((ratio, edge));
                continue;
            }
            var other = open[entry].Value;
            open.RemoveAt(entry);
            if (Math.Abs(edge.Value - other.Value) > edge.Error + other.Error)
                found.Add(new(ratio.Folded, other.Value, edge.Value, Math.Max(edge.Error, other.Error)));
        }
        found.AddRange(open.Select(entry => new Locking(entry.Ratio.Folded, entry.Value.Value, last, entry.Value.Error)));
    }

    private static double[] Mismatch(CircleSolution torus, Ratio ratio) =>
        Winding.Mismatch(new(torus.Problem.MapOf(torus.X), ReturnMap.Width), ratio.P, ratio.Q);

    private static double[] Mismatch(Segment<CircleProblem> step, double u, Ratio ratio) =>
        Mismatch(new(step.Problem, step.Guess(u)), ratio);

    private static double Place(Segment<CircleProblem> step, Ratio ratio, int side)
    {
        double At(double u) => Mismatch(step, u, ratio)[side];
        return Roots.Bracketed(At, 0, At(0), 1, At(1), PlaceTolerance);
    }

    private static Estimate Edge(Segment<CircleProblem> step, Ratio ratio, int side)
    {
        const double DifferenceStep = 1e-3;
        double u = Place(step, ratio, side);
        double slope = (Mismatch(step, u + DifferenceStep, ratio)[side] - Mismatch(step, u - DifferenceStep, ratio)[side]) / (2 * DifferenceStep);
        double speed = step.SlopeAt(u)[CircleProblem.Parameter];
        double noise = Math.Abs(ratio.Q * step.Problem.Tolerance / slope);
        var edge = new Estimate(step.Guess(u)[CircleProblem.Parameter], Math.Abs(speed) / 2);
        for (int round = 0; round < MostCorrections && u is > -1 and < 2; round++)
        {
            if (Outcome.Of(() => step.Solved(u, step.Problem.Tolerance)) is not { Failed: false, Value: var torus })
                break;
            double move = -Mismatch(torus, ratio)[side] / slope;
            edge = new(torus.Value + speed * move, Math.Abs(speed) * (Math.Abs(move) + noise));
            u += move;
            if (Math.Abs(move) < noise)
                break;
        }
        return edge;
    }
}
