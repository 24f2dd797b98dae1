namespace Tori.Solvers.Curves;

/// <summary>A located special point of a curve.</summary>
/// <param name="Type">What happens there.</param>
/// <param name="Probe">The solution.</param>
/// <param name="Errors">Those of the two parameters, in the order of the problem's axes.</param>
internal sealed record CurvePoint(PointType Type, CurveProbe Probe, double[] Errors)
{
    /// <summary>The frequency of another pair that is on the axis too.</summary>
    public double? OtherOmega { get; init; }

    /// <summary>Whether the pair meets here without splitting, so that no curve of folds passes.</summary>
    public bool IsPassed { get; init; }

    public Estimate? FifthOrder { get; init; }

    /// <summary>Whether β is unbounded there.</summary>
    public bool IsPole => Type is PointType.ZeroHopf or PointType.BogdanovTakens or PointType.Resonance11 or PointType.Resonance12 or PointType.Resonance13;

    /// <summary>The errors of the parameters, from an error in the unknowns and the accuracy of the solution itself.</summary>
    public static double[] ErrorsOf(BaseSolution solution, double[] error) =>
        [.. solution.Problem.Axes.Select((axis, k) => Math.Abs(error[solution.X.Length - 2 + k]) + (solution.IsSteady ? 1e-14 : 1e-12) * (Math.Abs(solution.X[^(2 - k)]) + axis.Width))];
}
