using Tori.Solvers.Searching;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Starting;

/// <summary>The model's initial state, with what holds on every trajectory from it.</summary>
internal sealed class Origin
{
    /// <summary>A given period of the forcing is checked at these shares of the range, which are in no special place.</summary>
    private static readonly double[] CheckedShares = [0.31, 0.83];

    private readonly StudySettings settings;
    private readonly List<ConservationLaw> laws = [];
    private readonly Sparsity pattern;

    public Origin(Findings findings)
    {
        settings = findings.Settings;
        var field = settings.Field;
        CheckField();
        pattern = Dynamics.PatternOf(field, laws);
        Problem = ProblemAt(settings.StartValue, field.Start);
        laws = ConservationLaw.Find(Problem with { Axes = settings.Axes }, State);
        if (laws.Count > 0)
        {
            pattern = Dynamics.PatternOf(field, laws);
            Problem = ProblemAt(settings.StartValue, field.Start);
        }
        findings.Warnings.AddRange(laws.ConvertAll(law => law.Note(field, settings.Axes)));
        Positivity = new(Problem, State);
    }

    /// <summary>That of equilibria, at the model's own values and in the scales of its initial state.</summary>
    public BaseProblem Problem { get; }

    /// <summary>The initial state in those scales.</summary>
    public double[] State => Problem.Dynamics.FromModel(settings.Field.Start);

    public Positivity Positivity { get; }

    /// <summary>The problem of equilibria at a value, in the scales that suit a state in the model's units.</summary>
    public BaseProblem ProblemAt(double value, double[] state)
    {
        var field = value == settings.StartValue ? settings.Field : settings.Field.With(settings.Axis.Name, value);
        var dynamics = NaturalScale.Of(field, pattern, state, settings.Axis, laws);
        return new(dynamics, Motion.Steady, Mesh.Point, field.ParameterValues, [settings.Axis]) { Tolerance = settings.Tolerance };
    }

    /// <summary>
    /// Repeatable states around the initial one, in the scales of a problem, at distances from a tenth of the scale to
    /// ten times it. What stays non-negative is so in them too.
    /// </summary>
    public IEnumerable<double[]> Scattered(BaseProblem problem, int count)
    {
        double[] centre = problem.Dynamics.FromModel(settings.Field.Start);
        for (int k = 0; k < count; k++)
        {
            double[] noise = Vectors.Generic(centre.Length + 1, seed: 100 + k);
            double radius = Math.Pow(10, 0.3 + noise[^1]);
            yield return Array.ConvertAll(Vectors.Indices(centre.Length), i => Positivity.Keeps(i)
                ? Math.Max(centre[i], 0.3) * Math.Pow(30, noise[i])
                : centre[i] + radius * noise[i] * Math.Max(1, Math.Abs(centre[i])));
        }
    }

    private void CheckField()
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
}
