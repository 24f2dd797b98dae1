using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;
using Tori.Solvers.Simulation;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Starting;

/// <summary>Turns a loop of a trajectory into a periodic orbit, by Newton's method.</summary>
internal static class CycleStarter
{
    private const int MostSteps = 200_000;
    private const int MostForcingPeriods = 1024;

    /// <summary>The Fourier tail of a first guess.</summary>
    private const double GuessTolerance = 1e-4;

    /// <summary>Closing a gap leaves a corner, whose tail is about this share of it and is no feature of the orbit.</summary>
    private const double TailOfGap = 0.1;

    /// <summary>An orbit below this share of its guess's size is not the one that the path goes round.</summary>
    private const double Collapse = 0.1;

    private const int FirstModes = 15;

    /// <summary>Steps this much shorter than the forcing's period cannot step over it.</summary>
    public const int StepsPerForcing = 16;

    /// <summary>The forced orbit near the initial state, stable or not.</summary>
    public static Outcome<Node<BaseProblem>> Forced(BaseProblem steady, double[] start, Findings findings)
    {
        var problem = steady with { Motion = Motion.Forced, Mesh = new Mesh(FirstModes) };
        double period = problem.Dynamics.Field.Forcing!.Value(problem.Parameters);
        double value = problem.Parameters[problem.Axis.Index];
        var path = new Trajectory(new(problem.Dynamics, problem.Parameters, start));
        Outcome<Node<BaseProblem>> node = new Failure("the trajectory from the initial state cannot be followed");
        for (int count = 1; count <= MostForcingPeriods; count *= 2)
        {
            findings.Report(() => $"integrating towards an orbit, period {count}");
            bool alive = path.ExtendTo(count * period, period / StepsPerForcing, MostSteps);
            if (alive)
                node = Close(problem, path, path.LastStretch(period));
            if (node.Failed && count == 1)
                node = Starter.NodeNear(problem, [.. start.Resized(problem.StateSize), value]);
            if (!node.Failed || !alive)
                break;
        }
        return node.In($"no orbit with the period of the forcing was found at {problem.Axis.Describe(value)}; "
            + "give a closer initial state, or start at a weaker forcing");
    }

    /// <summary>
    /// The orbit near a loop, with its least period. A path that alternates about an orbit, as a negative multiplier
    /// makes it, comes back best after two laps.
    /// </summary>
    public static Outcome<Node<BaseProblem>> Close(BaseProblem problem, Trajectory path, Loop loop) => Outcome.Guarded(() =>
    {
        if (Vectors.MaxAbs(loop.Gain) > 0)
        {
            if (Translation.Near(problem.Dynamics, problem.Parameters, path.At(loop.From), loop.Gain) is not { } turns)
                return new Failure("a variable drifts that is no angle");
            if (!PiecewiseProblem.Serves(problem))
                return new Failure("orbits on which an angle gains whole turns are followed only in smaller autonomous models");
            loop = loop with { Gain = turns };
        }

        var guess = Rescaling.ToFit(Guess(problem, path, loop));
        var node = Starter.NodeNear(guess.Problem, guess.X);
        if (node.Failed)
            return node;
        var orbit = node.Value.Problem.At(node.Value.X);
        if (problem.Motion == Motion.Autonomous && Size(orbit) < Collapse * Size(guess))
            return new Failure("Newton's method leads to an equilibrium");
        int laps = Covering.Laps(orbit);
        if (laps == 1)
            return node;
        double period = loop.Period / laps;
        var lap = new Loop(loop.From + loop.Period - period, period, loop.Gap, loop.Gain.Times(1.0 / laps));
        return Close(problem with { Cover = Math.Max(1, problem.Cover / laps) }, path, lap);
    });

    private static double Size(BaseSolution orbit) => orbit.Problem.AmplitudeOf(orbit.X, orbit.X).Size;

    /// <summary>A series if a short one serves; else pieces, or a series under the time map of the steps.</summary>
    private static BaseSolution Guess(BaseProblem problem, Trajectory path, Loop loop)
    {
        double value = problem.Parameters[problem.Axis.Index];
        double[] speed = problem.Motion == Motion.Autonomous ? [Math.Log(Math.Tau / loop.Period)] : [];
        double[] steps = path.StepsOf(loop);
        double[] States(double[] elapsed) => path.Closing(loop, elapsed);
        for (var mesh = new Mesh(FirstModes); ; mesh = Resolution.Grown(mesh, 2 * mesh.Modes))
        {
            bool needsPieces = Vectors.MaxAbs(loop.Gain) > 0 || 3 * mesh.Modes > PiecewiseProblem.SharpModes;
            if (needsPieces && PiecewiseProblem.Serves(problem))
                return PiecewiseProblem.Through(problem, PiecewiseCurve.Through(States, Pieces(steps), loop.Gain), value);
            if (mesh.Modes > TimeAdaptation.Threshold)
                mesh = new Mesh(mesh.Modes, MapOfSteps(steps, mesh));

            double[] series = mesh.Coefficients(States(mesh.Phases.Times(loop.Period / Math.Tau)));
            double[] envelope = Series.Envelope(series, problem.Dimension);
            if (Series.Tail(envelope) <= (GuessTolerance + TailOfGap * loop.Gap) * Vectors.MaxAbs(envelope))
                return (problem with { Mesh = mesh }).At([.. series, .. speed, value]);
        }
    }

    /// <summary>A piece is of higher order than a step, so it takes a few of them.</summary>
    private static double[] Pieces(double[] steps)
    {
        const int FewestPieces = 16;
        const double StepsPerPiece = 3;
        var ends = new double[Math.Max(FewestPieces, (int)(steps.Length / StepsPerPiece)) + 1];
        var time = TimeOfSteps(steps);
        for (int j = 1; j < ends.Length; j++)
            ends[j] = time((double)j / (ends.Length - 1));
        return ends[1..].Minus(ends[..^1]);
    }

    /// <summary>The integrator's own steps show where the path is fast: s counts them.</summary>
    private static TimeMap MapOfSteps(double[] steps, Mesh mesh)
    {
        var time = TimeOfSteps(steps);
        double[] phases = Array.ConvertAll(mesh.Grid.Angles(), angle => Math.Tau * time(angle / Math.Tau) / time(1));
        return TimeMap.Through(mesh.Grid, phases, mesh.Modes);
    }

    /// <summary>The time by which a share of the steps is taken.</summary>
    private static Func<double, double> TimeOfSteps(double[] steps)
    {
        var starts = new double[steps.Length + 1];
        for (int k = 0; k < steps.Length; k++)
            starts[k + 1] = starts[k] + steps[k];
        return share =>
        {
            int k = Math.Min((int)(share * steps.Length), steps.Length - 1);
            return starts[k] + (share * steps.Length - k) * steps[k];
        };
    }
}
