using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.Simulation;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Starting;

/// <summary>Finds the first solution of a study from the model's initial state, however rough.</summary>
internal static class Starter
{
    private const int MostIntegrationSteps = 100_000;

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

    /// <summary>A given period of the forcing is checked at these shares of the range, which are in no special place.</summary>
    private static readonly double[] CheckedShares = [0.31, 0.83];

    public static Node<BaseProblem> Find(Findings findings)
    {
        var (settings, field) = (findings.Settings, findings.Settings.Field);
        CheckField(settings);

        var problem = Steady(settings, field.Start, []);
        double[] start = problem.Dynamics.FromModel(field.Start);
        var laws = ConservationLaw.Find(problem with { Axes = settings.Axes }, start);
        if (laws.Count > 0)
            problem = Steady(settings, field.Start, laws);
        foreach (var law in laws)
        {
            findings.Warnings.Add($"{law.Describe(field.Variables)} is conserved, "
                + $"so the study keeps it at its initial value, {Format.Number(law.Level)}");
        }
        if (field.Forcing is not null)
            return CycleStarter.Forced(problem, start, findings).Value;
        if (settings.FromCycle)
            return CycleStarter.Attracting(problem, start);

        // The scale is taken again at the equilibrium, which may be far from the start.
        var rough = Equilibrium(problem, start, findings);
        double[] found = problem.Dynamics.ToModel(Array.ConvertAll(rough.Values, value => Math.Abs(value) < Zero ? 0 : value));
        problem = Steady(settings, found, laws);
        return NodeNear(problem, [.. problem.Dynamics.FromModel(found), settings.StartValue], rough.Drift)
            .In($"the equilibrium at {rough.Place} is not isolated, so it has no branch to follow").Value;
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

    private static void CheckField(StudySettings settings)
    {
        var (field, axis) = (settings.Field, settings.Axis);
        field.AtStart();
        if (field.Forcing?.Value(field.ParameterValues) is { } period)
        {
            Arguments.Require(
                double.IsFinite(period) && period > 0,
                $"the period of the forcing is {Format.Number(period)} at the model's own parameter values");
        }
        foreach (double share in CheckedShares)
            field.CheckPeriod(field.With(axis.Name, axis.From + share * axis.Width).ParameterValues);
    }

    /// <summary>The problem of equilibria, in the scales that suit a state.</summary>
    private static BaseProblem Steady(StudySettings settings, double[] state, List<ConservationLaw> laws)
    {
        var field = settings.Field;
        var dynamics = NaturalScale.Of(field, Dynamics.PatternOf(field, laws), state, settings.Axis, laws);
        return new(dynamics, Motion.Steady, Mesh.Point, field.ParameterValues, [settings.Axis]) { Tolerance = settings.Tolerance };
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

    /// <summary>Damped Newton from the start; then from points ever further along its trajectory, and from their mean.</summary>
    private static BaseSolution Equilibrium(BaseProblem problem, double[] start, Findings findings)
    {
        double value = findings.Settings.StartValue;
        var found = EquilibriumNear(problem, start, value);
        var trajectory = new Integrator(problem.Dynamics, problem.Parameters, start, IntegrationTolerance);
        bool alive = true;
        for (int steps = 4; found.Failed && alive && steps < MostIntegrationSteps; steps *= 2)
        {
            findings.Report(() => $"integrating towards an equilibrium, t = {Format.Number(trajectory.Time)}");
            var sum = new double[start.Length];
            double began = trajectory.Time;
            while (alive && trajectory.Steps < steps)
            {
                double before = trajectory.Time;
                alive = trajectory.Advance();
                Vectors.AddScaled(sum, trajectory.Time - before, trajectory.State);
            }
            found = EquilibriumNear(problem, trajectory.State, value);
            if (found.Failed)
                found = EquilibriumNear(problem, sum.Times(1 / (trajectory.Time - began)), value);
        }
        return found.Failed
            ? throw new SolverException($"no equilibrium was found at {problem.Axis.Describe(value)}, by Newton's method or by "
                + $"integration ({found.Failure.Reason}); give a closer initial state")
            : found.Value;
    }

    /// <summary>A state that the symmetry moves is first tried as a rotating wave.</summary>
    private static Outcome<BaseSolution> EquilibriumNear(BaseProblem problem, double[] state, double value)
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
