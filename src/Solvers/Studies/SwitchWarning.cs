namespace Tori.Solvers.Studies;

/// <summary>
/// Warns when a switch such as heav, abs or if lies on a computed solution or between two, where the theory of smooth
/// fields does not hold.
/// </summary>
internal sealed class SwitchWarning(Findings findings)
{
    /// <summary>In natural units: how far to either side of a solution to look, so that a switch at it is seen.</summary>
    public const double AtSolution = 1e-9;

    /// <summary>The same where a branch has failed, perhaps because of a switch just ahead.</summary>
    public const double AtFailure = 1e-2;

    private readonly IReadOnlyList<string> places = findings.Settings.Field.Kernels.SwitchPlaces;
    private double[]? sidesBefore;

    public void Check(BaseSolution solution, double margin = AtSolution)
    {
        for (int sign = -1; places.Count > 0 && sign <= 1; sign += 2)
        {
            double[] states = solution.Values.Plus(sign * margin, Vectors.Generic(solution.Values.Length));
            Check(solution.SampleAt(solution.GridTimes, states).SwitchSides(), solution.Value);
        }
    }

    public void Check(double[] sides, double value)
    {
        sidesBefore ??= sides;
        for (int i = 0; i < sides.Length; i++)
        {
            int which = i % places.Count;
            if (sides[i].Equals(sidesBefore[which]) || !findings.FlippedSwitches.Add(which))
                continue;
            findings.Warnings.Add(
                $"{places[which]}: this switch flips on the solutions near {findings.Settings.Axis.Describe(value)}. "
                + "The field is not smooth there, so points, coefficients and error estimates nearby may be wrong");
        }
    }
}
