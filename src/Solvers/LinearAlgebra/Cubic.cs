namespace Tori.Solvers.LinearAlgebra;

/// <summary>Interpolation between two points of a curve.</summary>
internal static class Cubic
{
    /// <summary>The cubic with the given values and slopes at the ends of a span, at the share t of it.</summary>
    public static double[] Hermite(
        double[] start, double[] startSlope, double[] end, double[] endSlope, double span, double t) =>
        start
            .Plus(t * t * (3 - 2 * t), end.Minus(start))
            .Plus(span * t * (1 - t) * (1 - t), startSlope)
            .Plus(-span * t * t * (1 - t), endSlope);
}
