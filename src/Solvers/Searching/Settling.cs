using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.Simulation;
using Tori.Solvers.Starting;

namespace Tori.Solvers.Searching;

/// <summary>What a simulation comes to.</summary>
/// <param name="Behaviour">Its kind.</param>
/// <param name="Text">What completes the sentence "the motion …".</param>
/// <param name="Node">The equilibrium or orbit, if it has been solved for.</param>
internal sealed record Fate(Behaviour Behaviour, string Text, Node<BaseProblem>? Node = null);

/// <summary>
/// Follows a trajectory until Newton's method finds the equilibrium or orbit that it settles on, which is long before
/// the trajectory itself has all its digits.
/// </summary>
internal sealed class Settling
{
    private const int FirstSteps = 24;
    private const int MostSteps = 400_000;

    /// <summary>After so many steps with no closing loop, the motion is examined for a torus or chaos.</summary>
    private const int StepsBeforeJudging = 2000;

    // A state is at rest within the first weighted distance of a stable equilibrium; or within the second, if it is
    // coming nearer and the field is linear to this share.
    private const double AtRest = 1e-5;
    private const double NearRest = 0.05;
    private const double Linear = 0.03;

    /// <summary>A trajectory this near to an unstable equilibrium is held by an invariant plane, and is pushed off.</summary>
    private const double OnEquilibrium = 1e-9;
    private const double Push = 1e-4;

    // The gaps of loops: at which Newton's method is first tried, and at which a loop has closed, stable or not.
    private const double FirstGap = 0.03;
    private const double ClosedGap = 1e-4;

    /// <summary>After a failure the next loop must be this many times closer.</summary>
    private const double Closer = 4;

    private const int LongestSubharmonic = 8;

    private readonly Origin origin;
    private readonly BaseProblem problem;
    private readonly bool wantsOrbits;
    private Trajectory path;
    private double gap = FirstGap;
    private double distance = double.NaN;
    private long judgingWork;
    private bool wasJudged;
    private bool wasPushed;
    private Fate? unsolved;

    /// <summary>The state is in the scales of the problem, which is that of equilibria at the value to simulate.</summary>
    public Settling(Origin origin, BaseProblem problem, double[] state, bool wantsOrbits)
    {
        this.origin = origin;
        this.problem = problem;
        this.wantsOrbits = wantsOrbits;
        path = new(new(problem.Dynamics, problem.Parameters, state));
    }

    private double Value => problem.Parameters[problem.Axis.Index];

    public Fate Run(long operations)
    {
        judgingWork = operations / 3;
        Fate? fate = null;
        Work.Within(operations, () =>
        {
            var settled = Outcome.Of(() => Follow() ?? Unsettled());
            fate = settled.Failed ? new(Behaviour.Unsettled, $"cannot be followed: {settled.Failure.Reason}") : settled.Value;
        });
        return fate ?? Unsettled();
    }

    /// <summary>Where the motion has come to, at a whole period of any forcing.</summary>
    public double[] LastState()
    {
        double time = path.Integrator.Time;
        double? period = problem.Dynamics.Field.Forcing?.Value(problem.Parameters);
        return period is null || time == 0 ? path.Integrator.State : path.At(Math.Floor(time / period.Value) * period.Value);
    }

    private Fate Unsettled() =>
        unsolved ?? new(Behaviour.Unsettled, $"has not settled by t = {Format.Number(path.Integrator.Time)}");

    private Fate? Follow()
    {
        double? forcing = problem.Dynamics.Field.Forcing?.Value(problem.Parameters);
        int judgedAt = StepsBeforeJudging;
        for (int steps = FirstSteps; steps < MostSteps; steps = path.Integrator.Steps + Math.Max(FirstSteps, path.Integrator.Steps / 3))
        {
            bool alive = forcing is { } period ? ExtendForced(period, steps) : Extend(steps);
            if ((forcing is null ? Rest() : null) is { } rest)
                return rest;
            if (!alive && path.Integrator.Steps > 0)
                return Stopped();
            var loop = forcing is null ? path.LastLoop(gap) : path.LastForcedLoop(gap, forcing.Value, LongestSubharmonic);
            if (loop is not null && Cycle(loop) is { } cycle)
                return cycle;
            if (path.Integrator.Steps < judgedAt)
                continue;

            judgedAt *= 8;
            if (Judged() is { } judged)
                return judged;
        }
        return null;
    }

    private Fate Stopped() => path.Integrator.Lost is { } variable
        ? new(Behaviour.Unsettled, $"cannot be followed, since {problem.Dynamics.Field.Variables[variable]} all but dies out and comes back")
        : new(Behaviour.Escape, "grows without bound, or leaves the model's domain");

    /// <summary>The verdict of a long run, unless it is one that Newton's method is still to confirm.</summary>
    private Fate? Judged()
    {
        wasJudged = true;
        var verdict = LongRun.Judge(problem.Dynamics, problem.Parameters, path.Integrator.State, path.Integrator.Time, judgingWork);
        bool stands = verdict.Behaviour is Behaviour.Chaos or Behaviour.Torus or Behaviour.Escape
            || (verdict.Behaviour == Behaviour.Cycle && !wantsOrbits);
        return stands ? new(verdict.Behaviour, verdict.Text) : null;
    }

    private bool Extend(int steps)
    {
        path.ExtendTo(double.PositiveInfinity, double.PositiveInfinity, steps);
        return path.Integrator.Steps >= steps;
    }

    /// <summary>To the end of a whole period of the forcing.</summary>
    private bool ExtendForced(double period, int steps)
    {
        bool alive = true;
        while (alive && path.Integrator.Steps < steps)
            alive = path.ExtendTo((Math.Round(path.Integrator.Time / period) + 1) * period, period / CycleStarter.StepsPerForcing, MostSteps);
        return alive;
    }

    private Fate? Rest()
    {
        var here = problem.At([.. path.Integrator.State, Value]);
        var goal = Newton.Exact with { LongestStep = NearRest };
        double before = distance;
        distance = double.NaN;
        if (Newton.Solve(problem, here.X, here.FixedParameters(), goal) is not { Failed: false, Value: var found })
            return IsStill(here) ? new(Behaviour.Rest, "comes to rest at an equilibrium that is not isolated") : null;

        var equilibrium = problem.At(found.X);
        distance = Newton.Length(found.X.Minus(here.X), problem.Weights(found.X));
        bool isLinear = distance < before && Math.Abs(found.FirstStep - distance) < Linear * distance;
        if (distance > AtRest && !(isLinear && IsLinear(equilibrium, here)))
            return null;
        bool isStable = Spectrum.Of(equilibrium).Unstable == 0;
        if (!isStable && distance > OnEquilibrium)
            return null;
        if (!isStable && !wasPushed)
        {
            wasPushed = true;
            double[] push = Array.ConvertAll(Vectors.Generic(here.Dimension), part => Push * (0.6 + 0.4 * part));
            path = new(new(problem.Dynamics, problem.Parameters, here.Values.Plus(1, push)));
            return null;
        }

        var node = Starter.NodeAt(origin, equilibrium);
        string text = isStable ? "comes to rest" : "lingers at an unstable equilibrium";
        return node.Failed ? new(Behaviour.Rest, $"{text}, but {node.Failure.Reason}") : new(Behaviour.Rest, text, node.Value);
    }

    private bool IsStill(BaseSolution here) =>
        Vectors.MaxAbs(here.Residual) < OnEquilibrium * Push * problem.Dynamics.SlowRate * (1 + Vectors.MaxAbs(here.Values));

    /// <summary>
    /// Whether the decay that J gives the equilibrium is the state's own too, as it is not beside a small cycle.
    /// </summary>
    private static bool IsLinear(BaseSolution equilibrium, BaseSolution here) =>
        Spectrum.Of(equilibrium).Exponents is [var leading, ..]
        && (Spectrum.Of(here).Nearest(leading) - leading).Magnitude < 0.5 * Math.Abs(leading.Real);

    /// <summary>A cycle that the model's symmetry carries along itself belongs to a branch of rotating waves.</summary>
    private Fate? Wave()
    {
        double[] state = path.Integrator.State;
        if (problem.Dynamics.Rotation is null || problem.Dynamics.Field.Forcing is not null)
            return null;
        if (Starter.EquilibriumNear(problem, state, Value) is not { Failed: false, Value: { IsDrifting: true } wave })
            return null;
        bool isReached = Vectors.MaxAbs(wave.Values.Minus(state)) < NearRest && Spectrum.Of(wave).Unstable == 0;
        return isReached && Starter.NodeAt(origin, wave) is { Failed: false } node
            ? new(Behaviour.Cycle, "settles on a rotating wave", node.Value)
            : null;
    }

    private Fate? Cycle(Loop loop)
    {
        if (!wantsOrbits)
            return loop.Gap < ClosedGap && !wasJudged ? Judged() : null;
        if (Wave() is { } wave)
            return wave;

        gap = loop.Gap / Closer;
        bool isForced = problem.Dynamics.Field.Forcing is not null;
        var orbits = isForced
            ? problem with { Motion = Motion.Forced, Cover = (int)Math.Round(loop.Period * problem.ForcedFrequency(problem.Parameters) / Math.Tau) }
            : problem with { Motion = Motion.Autonomous };
        var node = CycleStarter.Close(orbits, path, loop);
        if (node.Failed)
        {
            // A torus nearly closes too, after enough laps.
            if (loop.Gap < ClosedGap && path.Repeats(loop))
            {
                unsolved = new(Behaviour.Unsettled, $"nearly repeats after the time {Format.Number(loop.Period, 4)}, "
                    + $"but no cycle could be solved for: {node.Failure.Reason}");
                if (!wasJudged && Judged() is { } fate)
                    return fate;
            }
            gap = Math.Max(gap, ClosedGap / Closer);
            return null;
        }

        // A chaotic trajectory passes near unstable cycles too.
        var orbit = node.Value.Problem.At(node.Value.X);
        bool isStable = Spectrum.Of(orbit).Unstable == 0;
        if (!isStable && loop.Gap > ClosedGap / 10)
            return null;
        return new(Behaviour.Cycle, $"settles on {(isStable ? "a" : "an unstable")} cycle of period {Format.Number(orbit.Period)}", node.Value);
    }
}
