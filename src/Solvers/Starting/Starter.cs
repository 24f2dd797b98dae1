using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.Searching;
using Tori.Solvers.Simulation;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Starting;

/// <summary>Finds the first solution of a study from the model's initial state, however rough.</summary>
internal static class Starter
{
    private const int MostIntegrationSteps = 10_000;

    /// <summary>A trajectory that only leads to a guess needs few digits.</summary>
    private const double IntegrationTolerance = 1e-4;

    /// <summary>A guess that the symmetry moves by less than this share is symmetric, but for its own error.</summary>
    private const double Asymmetry = 1e-5;

    /// <summary>A variable that Newton's method leaves below this share of its scale is zero, and says nothing of size.</summary>
    private const double Zero = 1e-13;

    /// <summary>A start is regular if every exponent is this many times the noise from zero.</summary>
    private const double ClearOfNoise = 1e3;

    // A start on a fold or a branch point is moved by this share of the range, or by this weighted distance across.
    private const double ValueShift = 1e-4;
    private const double StateShift = 1e-3;

    /// <summary>Where no trajectory leads to an equilibrium, Newton's method is tried from so many other states.</summary>
    private const int ScatteredStarts = 30;

    /// <summary>The operations for which a small model is simulated, to find the cycle that was asked for.</summary>
    private const long CycleWork = 5_000_000_000;

    /// <summary>The same to find an equilibrium, which the search can do later.</summary>
    private const long EquilibriumWork = 100_000_000;

    public static Node<BaseProblem> Find(Findings findings) => Find(new(findings), findings).Value;

    public static Outcome<Node<BaseProblem>> Find(Origin origin, Findings findings)
    {
        var (settings, problem) = (findings.Settings, origin.Problem);
        if (settings.FromCycle)
        {
            var fate = new Settling(origin, problem, origin.State, wantsOrbits: true).Run(Schedule.Scaled(CycleWork, problem.Dimension));
            if (fate is { Behaviour: Behaviour.Cycle, Node: { } cycle })
                return cycle;
            string text = fate.Behaviour == Behaviour.Rest ? "settles on an equilibrium, not on a cycle" : fate.Text;
            return new Failure($"at {settings.Axis.Describe(settings.StartValue)} the motion from the initial state {text}");
        }
        if (settings.Field.Forcing is not null)
            return CycleStarter.Forced(problem, origin.State, findings);
        var equilibrium = Equilibrium(origin, findings);
        return equilibrium.Failed ? equilibrium.Failure : NodeAt(origin, equilibrium.Value);
    }

    /// <summary>
    /// The first node of an equilibrium's branch. The scales are taken again there, as it may be far from the start.
    /// </summary>
    public static Outcome<Node<BaseProblem>> NodeAt(Origin origin, BaseSolution rough)
    {
        double[] found = rough.Dynamics.ToModel(Array.ConvertAll(rough.Values, value => Math.Abs(value) < Zero ? 0 : value));
        var problem = origin.ProblemAt(rough.Value, found);
        return NodeNear(problem, [.. problem.Dynamics.FromModel(found), rough.Value], rough.Drift)
            .In($"the equilibrium at {rough.Place} is not isolated, so it has no branch to follow");
    }

    /// <summary>The node near a guess at the same parameter; if that is a fold or a branch point, one beside it.</summary>
    public static Outcome<Node<BaseProblem>> NodeNear(BaseProblem problem, double[] guess, double drift = 0)
    {
        if (problem.Motion != Motion.Autonomous && problem.Dynamics.Rotation?.Moves(guess[..problem.StateSize], Asymmetry) == true)
        {
            guess = problem.WithDrift(guess, drift);
            problem = problem with { Drifts = true };
        }
        problem = Rescaling.WithAxesAt(problem.At(guess));
        var direct = Corrected(problem, guess, Newton.Fixing(BaseProblem.Parameter, guess));
        if (direct.Failed)
            return problem.Motion == Motion.Steady ? Beside(problem, guess) : direct;
        if (IsWellInside(direct.Value))
            return direct;
        var beside = Beside(direct.Value.Problem, direct.Value.X);
        return IsRegular(direct.Value) && (beside.Failed || !IsWellInside(beside.Value)) ? direct : beside;
    }

    private static Outcome<Node<BaseProblem>> Corrected(BaseProblem problem, double[] guess, double[] direction) =>
        Corrector.Start(problem, guess, direction, Newton.Rough with { Tolerance = problem.Motion == Motion.Steady ? 1e-15 : 1e-12 });

    private static bool IsRegular(Node<BaseProblem> node)
    {
        var spectrum = Spectrum.Of(node.Problem.At(node.X));
        return Array.TrueForAll(spectrum.Exponents, exponent => exponent.Magnitude > ClearOfNoise * spectrum.Noise);
    }

    /// <summary>At a singular point Newton's method stops about the square root of rounding away, on any branch.</summary>
    private static bool IsWellInside(Node<BaseProblem> node)
    {
        const double NearSingular = 1e-6;
        var solution = node.Problem.At(node.X);
        var spectrum = Spectrum.Of(solution);
        double least = Math.Max(ClearOfNoise * spectrum.Noise, NearSingular * (solution.IsSteady ? solution.Dynamics.SlowRate : 1));
        return Array.TrueForAll(spectrum.Exponents, exponent => exponent.Magnitude > least);
    }

    /// <summary>A branch point is left by moving λ into the range, and a fold by moving the state.</summary>
    private static Outcome<Node<BaseProblem>> Beside(BaseProblem problem, double[] guess)
    {
        var axis = problem.Axis;
        double inward = guess[BaseProblem.Parameter] < axis.From + axis.Width / 2 ? 1 : -1;
        double[] upward = Newton.Fixing(BaseProblem.Parameter, guess);
        var moved = Corrected(problem, guess.Plus(inward * ValueShift * axis.Scale, upward), upward);
        if (!moved.Failed && IsRegular(moved.Value))
            return moved;

        double[] across = [.. Vectors.Generic(guess.Length - 1), 0];
        moved = Corrected(problem, guess.Plus(StateShift, across), across);
        return moved.Failed || IsRegular(moved.Value) ? moved : new Failure("its neighbours have a zero exponent too");
    }

    /// <summary>
    /// Damped Newton from the start; then from points ever further along its trajectory, and from their mean; and then
    /// from scattered states. A study that searches takes a negative concentration only if it finds nothing else.
    /// </summary>
    private static Outcome<BaseSolution> Equilibrium(Origin origin, Findings findings)
    {
        var (problem, value) = (origin.Problem, findings.Settings.StartValue);
        Outcome<BaseSolution> best = default;
        bool Tried(Outcome<BaseSolution> found)
        {
            bool isWanted = !found.Failed && (findings.Settings.Search == Search.Connected || origin.Positivity.Allows(found.Value));
            best = isWanted || best.Failed ? found : best;
            return isWanted;
        }

        bool isFound = Tried(EquilibriumNear(problem, origin.State, value));
        long operations = Schedule.Scaled(EquilibriumWork, problem.Dimension);
        if (!isFound)
            Work.Within(operations, () => isFound = AlongTrajectory(origin, findings).Any(state => Tried(EquilibriumNear(problem, state, value))));
        if (!isFound)
            Work.Within(operations, () => isFound = Deflation.Roots(problem, origin.Scattered(problem, ScatteredStarts)).Any(root => Tried(root)));
        return best.In($"no equilibrium was found at {problem.Axis.Describe(value)}, by Newton's method or by integration; give a closer initial state");
    }

    /// <summary>The state after ever more steps, each with the mean since the one before.</summary>
    private static IEnumerable<double[]> AlongTrajectory(Origin origin, Findings findings)
    {
        var trajectory = new Integrator(origin.Problem.Dynamics, origin.Problem.Parameters, origin.State, IntegrationTolerance);
        bool alive = true;
        for (int steps = 4; alive && steps < MostIntegrationSteps; steps += (steps + 1) / 2)
        {
            findings.Report(() => $"integrating towards an equilibrium, t = {Format.Number(trajectory.Time)}");
            var sum = new double[trajectory.State.Length];
            double began = trajectory.Time;
            while (alive && trajectory.Steps < steps)
            {
                double before = trajectory.Time;
                alive = trajectory.Advance();
                Vectors.AddScaled(sum, trajectory.Time - before, trajectory.State);
            }
            yield return trajectory.State;
            yield return sum.Times(1 / (trajectory.Time - began));
        }
    }

    /// <summary>A state that the symmetry moves is first tried as a rotating wave.</summary>
    public static Outcome<BaseSolution> EquilibriumNear(BaseProblem problem, double[] state, double value)
    {
        static Outcome<BaseSolution> Solved(BaseProblem of, double[] x)
        {
            var guess = of.Anchored(x).At(x);
            if (Vectors.MaxAbs(guess.Residual) == 0)
                return guess;
            var result = Newton.Solve(guess.Problem, x, guess.FixedParameters(), Newton.Rough);
            return result.Failed ? result.Failure : guess.Problem.At(result.Value.X);
        }

        if (problem.Dynamics.Rotation?.Moves(state) == true
            && Solved(problem with { Drifts = true }, [.. state, 0, value]) is { Failed: false } wave)
        {
            return wave;
        }
        return Solved(problem, [.. state, value]);
    }
}
