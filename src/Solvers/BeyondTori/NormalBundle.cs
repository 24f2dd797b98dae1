using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.Simulation;

namespace Tori.Solvers.BeyondTori;

/// <summary>
/// The direction V(ψ) of one real normal exponent along a torus's curve. Vectors that are carried from far behind each
/// angle settle on it, whether or not the torus is locked. Like a Möbius band, it may come back reversed: round the
/// curve, or after a lap.
/// </summary>
internal sealed class NormalBundle
{
    /// <summary>The vectors are carried until the neighbouring exponents have shrunk their parts by so many e-folds.</summary>
    private const double Settling = 8;
    private const int FewestLaps = 4, MostLaps = 100;

    /// <summary>A guess's lap is integrated in at most so many steps.</summary>
    private const int MostSteps = 100_000;

    private readonly CircleSolution torus;
    private readonly CircleGrid starts;
    private readonly double[] map;
    private readonly double[][] directions;

    /// <summary>Whether V(ψ + 2π) = −V(ψ).</summary>
    private readonly bool isTwisted;

    /// <summary>Whether a lap takes V(ψ) to a negative multiple of V(ψ + h).</summary>
    private readonly bool flips;

    /// <summary>The index counts the larger exponents.</summary>
    public NormalBundle(CircleSolution torus, int index)
    {
        this.torus = torus;
        starts = torus.Problem.Laps.Starts;
        map = torus.Problem.MapOf(torus.X);
        double[] advance = Dense.Columns(map, ReturnMap.Width, ReturnMap.Advance, 1);
        int laps = LapsToSettle(torus.Exponents.Values, index);
        double[] behind = starts.Angles();
        for (int lap = 0; lap < laps; lap++)
            behind = LapAngles.Preimages(advance, behind);

        var flow = new CircleFlow(torus.Problem, torus.X);
        var carried = Array.ConvertAll(behind, angle => new NormalFlow(flow, angle, index + 1));
        directions = new double[starts.Points][];
        for (int j = 0; j < carried.Length; j++)
        {
            for (int lap = 0; lap < laps; lap++)
                carried[j].Turn();
            double[] found = carried[j].Direction(index);
            directions[j] = found.Times(j > 0 && Vectors.Dot(found, directions[j - 1]) < 0 ? -1 : 1);
        }
        isTwisted = Vectors.Dot(directions[0], directions[^1]) < 0;
        carried[0].Turn();
        flips = Vectors.Dot(carried[0].Direction(index), At(Return(0)[ReturnMap.Advance])) < 0;
    }

    public bool Doubles => isTwisted || flips;

    /// <summary>
    /// The torus u + εV that leaves the point, with the closing row that holds ε. A twisted V doubles the curve, and one
    /// that only flips doubles the laps.
    /// </summary>
    public (CircleGuess Guess, double[] Row) Leaving(double eps, double tolerance)
    {
        var from = torus.Problem;
        int rounds = isTwisted ? 2 : 1;
        int laps = flips && !isTwisted ? 2 : 1;
        var orbit = from.Orbit with { Cover = laps * from.Orbit.Cover };
        var grid = Laps.StartsFor(rounds * from.Laps.Modes);
        double[] angles = grid.Angles().Times(rounds);
        double[] weights = from.Weights(torus.X)[..from.Dimension];
        double size = directions.Max(direction => Continuation.Newton.Length(direction, weights));

        double[] ReturnOf(double angle)
        {
            double[] sum = Return(angle);
            if (laps == 2)
                sum = sum.Plus(1, Return(angle + sum[ReturnMap.Advance]));
            sum[ReturnMap.Advance] = sum[ReturnMap.Advance] / rounds + (isTwisted && flips ? Math.PI : 0);
            return sum;
        }
        double[][] returns = Array.ConvertAll(angles, ReturnOf);
        var paths = Array.ConvertAll(Vectors.Indices(angles.Length), j =>
        {
            double[] start = Series.Evaluate(torus.X.AsSpan(from.Curve), from.Dimension, angles[j]).Plus(eps / size, At(angles[j]));
            var path = new Trajectory(new(orbit.Dynamics, orbit.ParametersAt(torus.Value), start, tolerance));
            return path.ExtendTo(returns[j][ReturnMap.Time], double.PositiveInfinity, MostSteps)
                ? path
                : throw new SolverException("a lap beside the torus cannot be integrated");
        });

        double[] Paths(double[] shares) =>
            [.. paths.SelectMany((path, j) => shares.SelectMany(share => path.At(share * returns[j][ReturnMap.Time])))];
        var guess = CircleGuess.Through(orbit, grid, Paths, [.. returns.SelectMany(each => each)], torus.Value, tolerance);
        double[] row = grid.Analyse([.. angles.SelectMany(At)], guess.Problem.Laps.Modes);
        return (guess, row.Times(Math.Sign(eps)).Resized(guess.X.Length));
    }

    private static int LapsToSettle(double[] exponents, int index)
    {
        double gap = exponents.Where((_, k) => k != index).Select(other => Math.Abs(other - exponents[index])).DefaultIfEmpty(1).Min();
        return (int)Math.Clamp(Settling / (Math.Tau * gap), FewestLaps, MostLaps);
    }

    private double[] Return(double angle) => Series.Evaluate(map, ReturnMap.Width, angle);

    /// <summary>V at any angle, between its two nearest values.</summary>
    private double[] At(double angle)
    {
        double[] OnGrid(int point)
        {
            int turns = (int)Math.Floor(point / (double)starts.Points);
            return directions[point - turns * starts.Points].Times(isTwisted && turns % 2 != 0 ? -1 : 1);
        }
        double place = angle / starts.Angle(1);
        int below = (int)Math.Floor(place);
        return OnGrid(below).Times(below + 1 - place).Plus(place - below, OnGrid(below + 1));
    }
}
