using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Loops;

/// <summary>A homoclinic orbit of one parameter, with the error in that parameter.</summary>
internal sealed record LocatedLoop(Loop Loop, double ValueError);

/// <summary>The ways to a homoclinic orbit, and onto its curve.</summary>
internal static class LoopStart
{
    /// <summary>A guess that Newton's method moves by more than this weighted step belongs to another orbit.</summary>
    private const double Reach = 0.1;

    /// <summary>A cycle that passes this near to a second equilibrium, as a share of its extent, links two saddles.</summary>
    private const double OtherRest = 0.01;

    /// <summary>What Newton's tolerance leaves in λ, as a share of its scale.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The weighted sizes of the first loop beside a Bogdanov-Takens point.</summary>
    private static readonly double[] Sizes = [0.02, 0.005, 0.001, 0.0002];

    private static readonly NewtonGoal Goal = LoopProblem.Goal with { Tolerance = 1e-13, Iterations = 15, LongestStep = Reach };

    public static Failure Heteroclinic { get; } = new("the cycles pass more than one saddle");

    /// <summary>From a long cycle that passes near a saddle. It is found again with more pieces and longer tails.</summary>
    public static Outcome<LocatedLoop> FromCycle(SaddlePassage passage) => Outcome.Guarded<LocatedLoop>(() =>
    {
        var guess = Excursion(passage);
        if (guess.DistanceFromOtherRest() < OtherRest)
            return Heteroclinic;
        var loop = Solved(guess.Problem, guess);
        while (loop.Problem.Refined(loop.X) is { } finer)
            loop = Solved(finer, loop);
        var checkedLoop = Solved(loop.Problem.Anchored(loop.X).Finer(1), loop);
        double value = checkedLoop.Equilibrium.Value;
        return new LocatedLoop(checkedLoop, Math.Abs(value - loop.Equilibrium.Value) + Rounding * (Math.Abs(value) + passage.Cycle.Axis.Scale));
    });

    /// <summary>From a loop of one parameter or both, or a guess of one. One of the two parameters is held.</summary>
    public static Outcome<Node<LoopProblem>> OfCurve(Loop loop, Axis[] axes)
    {
        var found = loop.Equilibrium;
        var problem = loop.Problem with { Steady = found.Problem with { Axes = axes } };
        double[] x = [.. loop.X.AsSpan(..^found.Problem.Axes.Length), found.Parameters[axes[0].Index], found.Parameters[axes[1].Index]];
        double[] held = axes[0].Index == found.Axis.Index ? [1, 0] : [0, 1];
        return Outcome.First(held, k => Outcome.Guarded(() => Corrector.Start(problem, x, Newton.Fixing(problem.ParameterOf((int)k), x), Goal)));
    }

    /// <summary>From a cycle that only passes near a saddle, so that there need be no loop.</summary>
    public static Outcome<Node<LoopProblem>> Beside(SaddlePassage passage, Axis[] axes)
    {
        var found = passage.Cycle.Problem.Drifts ? CurveStart.NoCurve : Outcome.Guarded(() => OfCurve(Excursion(passage), axes));
        return found.Failed || found.Value.Problem.At(found.Value.X).DistanceFromOtherRest() < OtherRest ? CurveStart.NoCurve : found;
    }

    /// <summary>
    /// Beside a Bogdanov-Takens point the flow is nearly x″ = a x² + const. At the Hopf point of frequency 2ε its loop is
    /// x − focus = (ε²/a)(4 − 6 sech² εt), and the homoclinic curve lies O(ε²) from there. The term b x x′
    /// deforms it by the share εb/a.
    /// </summary>
    public static Outcome<Node<LoopProblem>> AtBogdanovTakens(CurvePoint point)
    {
        var manifold = PointForms.BogdanovTakens.Manifold(point.Solution, []);
        double a = manifold.Rate(1, 2, 0).Real;
        double b = manifold.Rate(1, 1, 1).Real + 2 * manifold.Rate(0, 2, 0).Real;
        var (along, across) = (manifold.Modes[0].Vector.Real, manifold.Modes[1].Vector.Real);
        double unit = CriticalMode.Size(point.Solution, manifold.Modes[0].Vector);
        return Outcome.First(Sizes, size => Outcome.Guarded(() =>
        {
            // The pieces cover εt from −8 to 8, where sech² is below 1e-6.
            const int Pieces = 24;
            const double HalfSpan = 8;
            double eps = Math.Sqrt(size) * Math.Min(Math.Sqrt(Math.Abs(a) / (6 * unit)), Math.Abs(a / b));
            double height = eps * eps / a;
            var hopf = CurveStart.AtFrequency(point.Probe.Critical, 2 * eps, reach: Reach).Value;
            var focus = hopf.Problem.BaseAt(hopf.X);
            var saddle = focus.Corrected([.. focus.Values.Plus(4 * height, along), .. focus.X.AsSpan(focus.Dimension)]).Value;
            double[] breaks = Array.ConvertAll(Vectors.Indices(Pieces + 1), j => HalfSpan * (2.0 * j / Pieces - 1));
            var problem = new LoopProblem(saddle.Problem, breaks, new double[focus.Dimension]);
            double[] excursion = [.. problem.Nodes.SelectMany(s => along.Plus(-2 * eps * Math.Tanh(s), across).Times(-6 * height / Math.Pow(Math.Cosh(s), 2)))];
            double[] values = [.. excursion.Select((away, at) => away + saddle.Values[at % focus.Dimension])];
            double[] x = [.. values, -Math.Log(eps), .. saddle.X];

            // The loop's height above its saddle stays as it is.
            double[] row = problem.OfExcursion(excursion, x.Length);
            return Corrector.Start(problem, x, Newton.Direction(row, problem.Weights(x)), Goal);
        }));
    }

    private static Loop Solved(LoopProblem problem, Loop guess) =>
        problem.At(Newton.Solve(problem, problem.Import(guess.Problem, guess.X), [], Goal).Value.X);

    /// <summary>
    /// The cycle from its nearest point to the saddle until it is back, which with a symmetry can be in half a period.
    /// </summary>
    private static Loop Excursion(SaddlePassage passage)
    {
        // A second pass counts if it comes within so many times the least distance, after the cycle has been far away.
        const double AsNear = 2;
        const double Far = 0.5;
        var (cycle, saddle, _) = passage;
        var (times, count) = (cycle.GridTimes, cycle.GridTimes.Length);
        double[] distances = SaddlePassage.Distances(cycle, saddle);
        int nearest = Vectors.PlaceOfLeast(distances);
        double After(int steps) => distances[(nearest + steps) % count];
        int length = 0;
        while (After(length) < Far * Vectors.MaxAbs(distances))
            length++;
        while (length < count && (cycle.Rotates || After(length) > AsNear * distances[nearest] || After(length + 1) < After(length)))
            length++;

        int pieces = Math.Max(1, length / (cycle is PiecewiseOrbit ? Element.Degree : Element.Degree / 2));
        double TimeOf(int point) => times[point % count] + point / count * cycle.Period;
        double[] breaks = Array.ConvertAll(Vectors.Indices(pieces + 1), j => TimeOf(nearest + j * length / pieces));
        var problem = new LoopProblem(saddle.Problem with { Tolerance = cycle.Problem.Tolerance }, breaks, cycle.Gain);
        double[] x = [.. cycle.StatesAt(problem.Nodes), 0, .. saddle.X];
        return problem.Anchored(x).At(x);
    }
}
