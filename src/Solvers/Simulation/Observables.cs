namespace Tori.Solvers.Simulation;

/// <summary>
/// Two numbers for each variable that stay bounded on a settled motion: the sine and cosine of an angle, or else the
/// value and zero. If some other variable drifts, its value is left out, and slopes take the place of the zeros.
/// </summary>
internal sealed class Observables(Stepper stepper, bool[] drifts)
{
    private readonly Rows point = new(2, drifts.Length);
    private readonly bool[] angles = Array.ConvertAll(Vectors.Indices(drifts.Length), stepper.Kinds.IsAngle);

    public bool[] Drifts => drifts;

    public bool HasDrift { get; } = Array.IndexOf(drifts, true) >= 0;

    public int Count => 2 * drifts.Length;

    /// <summary>The values at a time within the last step.</summary>
    public void Read(double time, Span<double> values)
    {
        var dynamics = stepper.Field.Dynamics;
        stepper.StateAt(time, point);
        if (HasDrift)
            stepper.Path.SlopeAt(time, point, 1);
        for (int i = 0; i < drifts.Length; i++)
        {
            (values[2 * i], values[2 * i + 1]) = angles[i]
                ? Math.SinCos(point[0][i] * dynamics.Scale[i])
                : (drifts[i] ? 0 : point[0][i], point[1][i] / dynamics.SlowRate);
        }
    }
}
