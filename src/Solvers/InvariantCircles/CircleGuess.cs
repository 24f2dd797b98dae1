using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantCircles;

/// <summary>A torus that is not yet solved for, on laps that suit it.</summary>
internal sealed record CircleGuess(CircleProblem Problem, double[] X)
{
    /// <summary>Steps are fitted to a guess in at most so many rounds.</summary>
    private const int FittingRounds = 8;

    /// <summary>The normal form has three modes in φ, and its first corrections a few more.</summary>
    private const int NormalFormModes = 11;

    /// <summary>The normal form's torus of amplitude ε: at the predicted λ, or at one that is given.</summary>
    public static CircleGuess OfNormalForm(Coefficients terms, double eps, double tolerance, double? value = null)
    {
        var chart = NormalFormChart.At(terms, eps, isWeak: true, value);
        var near = new TorusProblem(chart, tolerance);
        double[] x = chart.Guess();
        var (rate, rotation) = new Surface(near, x).MeanRates();
        var grid = chart.Grid;
        int n = near.Dimension;
        var rows = new SeriesSampler(x.AsSpan(TorusProblem.Shape), Series.Length(grid.PhiModes, n));
        double origin = near.IsForced ? 0 : SlowestPhase(chart.Frame.Base);

        double[] Paths(CircleGrid starts, double[] shares)
        {
            double[] slices = rows.At(grid.Theta.AnglesAt(Array.ConvertAll(shares, share => origin + Math.Tau * share)));
            TorusGrid.Twist(slices, n, shares.Times(Math.Tau * rotation));
            var paths = new double[starts.Points * shares.Length * n];
            TorusGrid.Spread(slices, shares.Length, n, starts, paths);
            return paths;
        }

        var starts = Laps.StartsFor(NormalFormModes);
        double[] map = starts.Synthesise([Math.Tau * rotation, Math.Tau / rate], ReturnMap.Width);
        var guess = Through(near.Orbit, starts, shares => Paths(starts, shares), map, value ?? x[TorusProblem.Parameter], tolerance);
        return guess with { Problem = guess.Problem with { Contraction = chart.Contraction } };
    }

    /// <summary>From the states of every lap at any values of σ, and the return map at their starts.</summary>
    public static CircleGuess Through(
        BaseProblem orbit, CircleGrid starts, Func<double[], double[]> paths, double[] map, double value, double tolerance)
    {
        double[] knots = Laps.EqualSteps(CircleResolution.FewestSteps);
        for (int round = 1; ; round++)
        {
            var problem = new CircleProblem(orbit, new(starts, knots, orbit.Dimension), tolerance);
            double[] x = problem.Pack(paths([0, .. problem.Laps.Shares()]), map, value);
            if (round == FittingRounds || CircleResolution.BetterKnots(problem, x) is not { } better)
                return new(problem, x);
            knots = better;
        }
    }

    /// <summary>The torus of the same thickness, at whatever λ.</summary>
    public Outcome<Corrected<CircleProblem>> OfSameThickness() => Solve(Problem.ThicknessRow(X));

    /// <summary>The torus at the same λ.</summary>
    public Outcome<Corrected<CircleProblem>> AtSameValue() => Solve(Newton.Fixing(CircleProblem.Parameter, X));

    /// <summary>Where a cycle is slowest, its laps differ least, so a section there has the shortest series.</summary>
    private static double SlowestPhase(BaseSolution cycle)
    {
        double[] velocities = cycle.Sample.Field();
        return cycle.Mesh.Phases[Vectors.PlaceOfLeast(Pointwise.Products(velocities, velocities, 1, 1, cycle.Dimension))];
    }

    private Outcome<Corrected<CircleProblem>> Solve(double[] row) =>
        Outcome.Guarded(() => Corrector.Resolved(Problem, X, row, Problem.Goal));
}
