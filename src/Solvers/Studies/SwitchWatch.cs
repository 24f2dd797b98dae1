namespace Tori.Solvers.Studies;

/// <summary>Warns when a switch such as heav, abs or if lies on a computed solution or between two, where the theory of smooth fields does not hold.</summary>
internal sealed class SwitchWatch(Findings findings)
{
    private readonly IReadOnlyList<string> places = findings.Settings.Field.Kernels.SwitchPlaces;
    private double[]? sidesBefore;

    /// <summary>Looks a margin to either side of the solution, in natural units, so that a switch exactly at it is seen.</summary>
    public void Check(BaseSolution solution, double margin = 1e-9)
    {
        for (int sign = -1; places.Count > 0 && sign <= 1; sign += 2)
        {
            double[] states = solution.Values.Plus(sign * margin, Vectors.Generic(solution.Values.Length));
            Check(solution.SampleAt(solution.Times(solution.Mesh.Phases), states).SwitchSides(), solution.Value);
        }
    }

    public void Check(double[] sides, double value)
    {
        sidesBefore ??= sides;
        for (int i = 0; i < sides.Length; i++)
        {
            if (!sides[i].Equals(sidesBefore[i % places.Count]) && findings.FlippedSwitches.Add(i % places.Count))
            {
                findings.Warnings.Add($"{places[i % places.Count]}: this switch flips on the solutions near {findings.Settings.Axis.Describe(value)}. "
                    + "The field is not smooth there, so points, coefficients and error estimates nearby may be wrong");
            }
        }
    }
}
