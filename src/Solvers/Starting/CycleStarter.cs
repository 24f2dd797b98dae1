using Tori.Solvers.Continuation;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Starting;

/// <summary>Finds a first periodic orbit by integration in time, and corrects it by Newton's method.</summary>
internal static class CycleStarter
{
    private const int MostSteps = 200_000, MostForcingPeriods = 1024, LongestSubharmonic = 8;

    /// <summary>The orbit near the initial state, stable or not; else, or if asked, the one that attracts it.</summary>
    public static Node<BaseProblem> Forced(BaseProblem steady, double[] start, Findings findings)
    {
        var problem = steady with { Motion = Motion.Forced, Mesh = new Mesh(15) };
        double period = problem.Dynamics.Field.Forcing!.Value(problem.Parameters), value = findings.Settings.StartValue;
        bool attracting = findings.Settings.FromCycle;
        var integrator = new Integrator(problem.Dynamics, problem.Parameters, start);
        var path = new Trajectory(integrator);
        List<double[]> strobes = [start];
        for (int count = 1; count <= MostForcingPeriods && integrator.Steps < MostSteps; count++)
        {
            findings.Report(() => $"integrating towards an orbit, period {count}");
            bool alive = path.ExtendTo(count * period, period / 16, MostSteps);
            strobes.Add(integrator.State);
            int cover = !attracting ? 1 : Enumerable.Range(1, Math.Min(count, LongestSubharmonic))
                .FirstOrDefault(back => Vectors.MaxAbs(strobes[^1].Minus(strobes[^(back + 1)])) < 1e-4 * (1 + Vectors.MaxAbs(strobes[^1])));
            if (alive && cover > 0 && (attracting || BitOperations.IsPow2(count)) && Close(problem with { Cover = cover }, path, (count - cover) * period, cover * period, value) is { Failed: false } node)
                return node.Value;
            if (count == 1 && !attracting && Starter.NodeNear(problem, [.. start.Resized(problem.StateSize), value]) is { Failed: false } nearStart)
                return nearStart.Value;
            if (!alive)
                break;
        }
        throw new SolverException($"no orbit with the period of the forcing was found at {findings.Settings.Axis.Describe(value)}; give a closer initial state, or start at a weaker forcing");
    }

    public static Node<BaseProblem> Attracting(BaseProblem steady, double[] start, Findings findings)
    {
        var problem = steady with { Motion = Motion.Autonomous };
        var integrator = new Integrator(problem.Dynamics, problem.Parameters, start);
        var path = new Trajectory(integrator);
        string place = findings.Settings.Axis.Describe(findings.Settings.StartValue);
        for (int steps = 200; steps <= MostSteps; steps += steps / 2)
        {
            findings.Report(() => $"integrating towards a cycle, t = {Format.Number(integrator.Time)}");
            path.ExtendTo(double.PositiveInfinity, double.PositiveInfinity, steps);
            if (Vectors.MaxAbs(integrator.Velocity) < 1e-11 * problem.Dynamics.Rate * (1 + Vectors.MaxAbs(integrator.State)))
                throw new SolverException($"at {place} the initial state settles on an equilibrium, not on a cycle");
            if (integrator.Steps < steps)
                throw new SolverException($"at {place} the trajectory from the initial state blows up or leaves the model's domain");
            if (path.LastReturn() is { } period && Close(problem, path, integrator.Time - period, period, findings.Settings.StartValue) is { Failed: false } node)
                return node.Value;
        }
        throw new SolverException($"at {place} the trajectory from the initial state does not settle on a cycle; it may be quasi-periodic or chaotic");
    }

    /// <summary>
    /// The orbit near a loop of the path, with its least period. A path that alternates about an orbit, as a negative
    /// multiplier makes it, comes back best after two laps.
    /// </summary>
    private static Outcome<Node<BaseProblem>> Close(BaseProblem problem, Trajectory path, double from, double period, double value) =>
        Outcome.Guarded(() =>
        {
            var (mesh, series) = path.Loop(from, period);
            double[] speed = problem.Motion == Motion.Autonomous ? [Math.Log(Math.Tau / period)] : [];
            var node = Starter.NodeNear(problem with { Mesh = mesh }, [.. series, .. speed, value]);
            int laps = node.Failed ? 1 : Covering.Laps(node.Value.Problem.At(node.Value.X));
            if (laps == 1)
                return node;
            var once = problem with { Cover = Math.Max(1, problem.Cover / laps) };
            return Close(once, path, from + period - period / laps, period / laps, value);
        });
}
