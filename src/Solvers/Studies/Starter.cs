using Tori.Solvers.Continuation;

namespace Tori.Solvers.Studies;

/// <summary>Finds the first solution of a study from the model's initial state, however rough.</summary>
internal static class Starter
{
    private const int MostIntegrationSteps = 100_000;

    public static Node<BaseProblem> Find(Findings findings)
    {
        var (settings, field) = (findings.Settings, findings.Settings.Field);
        double[] initial = field.Start;
        field.AtStart();
        if (field.Forcing?.Value(field.ParameterValues) is { } period)
            Arguments.Require(double.IsFinite(period) && period > 0, $"the period of the forcing is {Format.Number(period)} at the model's own parameter values");

        foreach (double share in (double[])[0.31, 0.83])
            field.CheckPeriod(field.With(settings.Axis.Name, settings.Axis.From + share * settings.Axis.Width).ParameterValues);

        List<ConservationLaw> laws = [];
        var pattern = Dynamics.PatternOf(field, laws);
        BaseProblem Around(double[] state) =>
            new(NaturalScale.Of(field, pattern, state, settings.Axis, laws), Motion.Steady, Mesh.Point, field.ParameterValues, [settings.Axis]) { Tolerance = settings.Tolerance };

        var problem = Around(initial);
        double[] start = problem.Dynamics.FromModel(initial);
        if ((laws = ConservationLaw.Find(problem with { Axes = settings.Axes }, start)).Count > 0)
        {
            pattern = Dynamics.PatternOf(field, laws);
            problem = Around(initial);
            findings.Warnings.AddRange(laws.Select(law => $"{law.Describe(field.Variables)} is conserved, so the study keeps it at its initial value, {Format.Number(law.Level)}"));
        }
        if (field.Forcing is not null)
            return CycleStarter.Forced(problem, start, findings);
        if (settings.FromCycle)
            return CycleStarter.Attracting(problem, start, findings);

        // The scale is taken again at the equilibrium, which may be far from the start.
        var rough = Equilibrium(problem, start, findings);
        double[] found = problem.Dynamics.ToModel(rough.Values);
        problem = Around(found);
        return NodeNear(problem, [.. problem.Dynamics.FromModel(found), settings.StartValue], rough.Drift)
            ?? throw new SolverException($"the equilibrium at {settings.Axis.Describe(settings.StartValue)} is not isolated, so it has no branch to follow");
    }

    /// <summary>The node near a guess at the same parameter; if that is a fold or a branch point, one just beside it.</summary>
    public static Node<BaseProblem>? NodeNear(BaseProblem problem, double[] guess, double drift = 0)
    {
        if (problem.Motion != Motion.Autonomous && problem.Dynamics.Rotation?.Moves(guess[..problem.StateSize], 1e-5) == true)
            (problem, guess) = (problem with { Drifts = true }, problem.WithDrift(guess, drift));
        var goal = Newton.Rough with { Tolerance = problem.Motion == Motion.Steady ? 1e-15 : 1e-12 };
        double[] upward = Vectors.Unit(guess.Length, guess.Length - 1);
        var node = Corrector.Start(problem, guess, upward, goal);
        bool IsRegular(Node<BaseProblem> found) => Floquet.Spectrum.Of(found.System.At(found.X)) is var spectrum
            && Array.TrueForAll(spectrum.Exponents, exponent => exponent.Magnitude > 1e3 * spectrum.Noise);
        if (node is not null && IsRegular(node))
            return node;
        if (node is not null)
            (problem, guess, upward) = (node.System, node.X, Vectors.Unit(node.X.Length, node.X.Length - 1));
        else if (problem.Motion != Motion.Steady)
            return null;
        var axis = problem.Axes[^1];
        double inward = (guess[^1] < axis.From + axis.Width / 2 ? 1e-4 : -1e-4) * axis.Width;
        double[] across = [.. Vectors.Generic(guess.Length - 1), 0];
        Node<BaseProblem>?[] Beside() => [Corrector.Start(problem, guess.Plus(inward, upward), upward, goal), Corrector.Start(problem, guess.Plus(1e-3, across), across, goal)];
        return Array.Find(Beside(), other => other is not null && IsRegular(other));
    }

    /// <summary>Damped Newton from the start; then from points ever further along its trajectory, and from their mean.</summary>
    private static BaseSolution Equilibrium(BaseProblem problem, double[] start, Findings findings)
    {
        double value = findings.Settings.StartValue;
        static BaseSolution? Solved(BaseProblem of, double[] x) => of.Anchored(x).At(x) is var guess && Vectors.MaxAbs(guess.Residual) == 0 ? guess
            : Newton.Solve(guess.Problem, x, guess.FixedParameters(), Newton.Rough) is { } result ? guess.Problem.At(result.X)
            : null;
        BaseSolution? From(double[] state) =>
            (problem.Dynamics.Rotation?.Moves(state) == true ? Solved(problem with { Drifts = true }, [.. state, 0, value]) : null) ?? Solved(problem, [.. state, value]);

        if (From(start) is { } direct)
            return direct;
        var trajectory = new Integrator(problem.Dynamics, problem.Parameters, start, 1e-4);
        for (int steps = 4; steps < MostIntegrationSteps; steps *= 2)
        {
            findings.Report(() => $"integrating towards an equilibrium, t = {Format.Number(trajectory.Time)}");
            double[] sum = new double[start.Length];
            double began = trajectory.Time;
            bool alive = true;
            for (double time = began; trajectory.Steps < steps && (alive = trajectory.Advance()); time = trajectory.Time)
                Vectors.AddScaled(sum, trajectory.Time - time, trajectory.State);
            if ((From(trajectory.State) ?? From(sum.Times(1 / (trajectory.Time - began)))) is { } settled)
                return settled;
            if (!alive)
                break;
        }
        throw new SolverException($"no equilibrium was found at {findings.Settings.Axis.Describe(value)}, by Newton's method or by integration; give a closer initial state");
    }
}
