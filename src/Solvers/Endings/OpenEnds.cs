namespace Tori.Solvers.Endings;

/// <summary>Ends of a range at which the model is not defined, as where it is 0/0.</summary>
internal static class OpenEnds
{
    /// <summary>The window, stopping short of such ends: rounding spoils the field as they are neared.</summary>
    public static (double Low, double High) Inside((double Low, double High) window, BaseSolution start)
    {
        var axis = start.Axis;
        bool IsOpen(double end) =>
            !Vectors.IsFinite(start.Dynamics.At(start.Problem.ParametersAt(end), 0, start.Start).Field());

        double low = axis.From + Ends.AtEndOfRange * axis.ScaleOfEnd(axis.From);
        double high = axis.To - Ends.AtEndOfRange * axis.ScaleOfEnd(axis.To);
        return (
            start.Value > low && IsOpen(axis.From) ? low : window.Low,
            start.Value < high && IsOpen(axis.To) ? high : window.High);
    }
}
