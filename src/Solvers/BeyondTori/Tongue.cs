using System.Runtime.CompilerServices;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.BeyondTori;

/// <summary>
/// The orbits that are locked at p/q. In two parameters they form a surface, with the amplitude and the phase of their
/// subharmonic as coordinates. The phase moves the parameters across the tongue and back, and its folds are the edges.
/// Where a tongue is too narrow for rounding to fix the phase of a fold, a <see cref="HeldPhase"/> stands in.
/// </summary>
internal sealed class Tongue(Ratio ratio)
{
    /// <summary>One way across the tongue and back is walked in so many steps.</summary>
    private const int WalkSteps = 12;

    private const double TangentAccuracy = 1e-12;

    /// <summary>The angles of a mesh a lap later and a lap earlier. Inverting a time map costs more than a step.</summary>
    private readonly ConditionalWeakTable<Mesh, double[][]> shiftedAngles = [];

    /// <summary>Rounding moves the phase of a fold far more than it moves the parameters.</summary>
    public static NewtonGoal Goal { get; } = new(1e-10, 1e-6, Iterations: 12, LongestStep: 0.2) { Lags = true };

    public Ratio Ratio => ratio;

    /// <summary>The subharmonic part of a vector: what a shift by one of the q laps, forth and back, does not keep.</summary>
    public double[] Subharmonic(BaseProblem problem, double[] vector)
    {
        double[] second = vector[..problem.StateSize].Times(2).Minus(Shifted(problem, vector, 1)).Minus(Shifted(problem, vector, -1));
        return second.Times(1 / (2 - 2 * Math.Cos(Math.Tau * Ratio.Value))).Resized(problem.Size);
    }

    /// <summary>The row that measures the phase, as a weighted length.</summary>
    public double[] PhaseRow(BaseSolution orbit) =>
        UnitRow(orbit, Shifted(orbit.Problem, orbit.X, 1).Minus(Shifted(orbit.Problem, orbit.X, -1)).Resized(orbit.X.Length));

    /// <summary>The first node of the curve of held phase, from a small guess.</summary>
    public Outcome<Node<CriticalProblem>> Start(BaseSolution guess)
    {
        double[][] plane = [PhaseRow(guess), AmplitudeRow(guess)];
        var orbit = Newton.Solve(guess.Problem, guess.X, plane, BaseProblem.Goal);
        if (orbit.Failed)
            return orbit.Failure;
        double[] x = orbit.Value.X;
        return Corrector.Start(new CriticalProblem(guess.Problem, plane, new HeldPhase(this)), x, Subharmonic(guess.Problem, x), Goal);
    }

    /// <summary>The same orbit, on the curve of held phase.</summary>
    public Outcome<Node<CriticalProblem>> Held(Node<CriticalProblem> node) =>
        Corrector.Start(node.Problem with { Condition = new HeldPhase(this) }, node.X, node.Tangent, Goal);

    /// <summary>How sharply the parameters turn with the phase: the size of ∂g/∂phase at a fold, wherever the orbit is.</summary>
    public double Firmness(Node<CriticalProblem> node)
    {
        var (problem, orbit) = (node.Problem, node.Problem.BaseAt(node.X));
        var fold = new FoldCondition().Test(problem, problem.SheetAt(orbit), node.X, null);
        double[] alongPhase = new Sheet(orbit, Plane(orbit, node), null).Tangent(0, TangentAccuracy);
        return double.Hypot(fold.Slope(alongPhase)[0], fold.Value[0] * Ratio.Q / Size(orbit));
    }

    /// <summary>The folds beside an orbit, from left to right as its curve is heading, and heading the same way.</summary>
    public List<Node<CriticalProblem>> Folds(Node<CriticalProblem> from)
    {
        var (problem, orbit) = (from.Problem, from.Problem.BaseAt(from.X));
        List<Node<CriticalProblem>> folds = [];
        (double[] X, double Area)? before = null;
        for (int step = 0; step <= WalkSteps + 1; step++)
        {
            double[][] plane = Plane(orbit, from);
            double[][] tangents = new Sheet(orbit, plane, null).Tangents(TangentAccuracy);
            double area = Cross(problem, tangents[0], tangents[1]);
            if (before is var (x, other) && other * area < 0)
            {
                // Off the surface, g is large against its slope.
                double[] guess = OnSurface(orbit, x.Plus(other / (other - area), orbit.X.Minus(x)), plane).X;
                folds.Add(Corrector.Start(new CriticalProblem(orbit.Problem, plane, new FoldCondition()), guess, tangents[1], Goal).Value);
            }
            before = (orbit.X, area);
            orbit = OnSurface(orbit, orbit.X.Plus(Size(orbit) * Math.Tau / (Ratio.Q * WalkSteps), tangents[0]), plane);
        }
        return [.. folds.OrderBy(fold => Cross(problem, fold.X[^2..].Minus(from.X[^2..]), from.Tangent))];
    }

    private static BaseSolution OnSurface(BaseSolution near, double[] guess, double[][] plane)
    {
        double[] x = Newton.Solve(near.Problem, guess, plane, BaseProblem.Goal).Value.X;
        return near.Problem.Anchored(x).At(x);
    }

    /// <summary>Of the parts in the plane of the parameters, which come last.</summary>
    private static double Cross(CriticalProblem problem, double[] first, double[] second) =>
        (first[^2] * second[^1] - first[^1] * second[^2]) / (problem.Base.Axes[0].Scale * problem.Base.Axes[1].Scale);

    private static double[] UnitRow(BaseSolution orbit, double[] direction)
    {
        double[] weights = orbit.Problem.Weights(orbit.X);
        return Newton.Row(direction.Times(1 / Newton.Length(direction, weights)), weights);
    }

    private double Size(BaseSolution orbit) =>
        Newton.Length(Subharmonic(orbit.Problem, orbit.X), orbit.Problem.Weights(orbit.X));

    private double[] AmplitudeRow(BaseSolution orbit) => UnitRow(orbit, Subharmonic(orbit.Problem, orbit.X));

    /// <summary>
    /// The phase, and the way along the tongue: the amplitude and the parameters, as a node's tangent mixes them.
    /// </summary>
    private double[][] Plane(BaseSolution orbit, Node<CriticalProblem> node)
    {
        double[] along = AmplitudeRow(orbit).Times(Vectors.Dot(AmplitudeRow(node.Problem.BaseAt(node.X)), node.Tangent));
        Newton.Row(node.Tangent, node.Weights).AsSpan(^2).CopyTo(along.AsSpan(^2));
        return [PhaseRow(orbit), along];
    }

    private double[] Shifted(BaseProblem problem, double[] vector, int laps)
    {
        var (mesh, angle) = (problem.Mesh, laps * Math.Tau / Ratio.Q);
        var series = vector.AsSpan(0, problem.StateSize);
        if (mesh.Map is null)
            return Series.Shifted(series, problem.Dimension, angle);
        double[] AnglesAfter(double shift) =>
            mesh.AnglesAt(Array.ConvertAll(mesh.Phases, theta => (theta + shift) % Math.Tau));
        double[] angles = shiftedAngles.GetValue(mesh, _ => [AnglesAfter(Math.Abs(angle)), AnglesAfter(Math.Tau - Math.Abs(angle))])[laps > 0 ? 0 : 1];
        return mesh.Coefficients(new SeriesSampler(series, problem.Dimension).At(angles));
    }
}
