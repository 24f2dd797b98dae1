// Results as plain numbers. Tori.Reports writes and reads these, and so need not know how the solvers hold a series.
namespace Tori;

/// <summary>A <see cref="FourierSeries"/> as its values on a grid, from which it can be built again.</summary>
/// <param name="Modes">The number of modes, in the angle s in which the grid is uniform.</param>
/// <param name="Theta">θ at each point of the grid.</param>
/// <param name="TimeMap">The series a₀, a₁, b₁, … of θ − s; null if s is θ.</param>
/// <param name="Real">The real parts of the values, point by point.</param>
/// <param name="Imaginary">Their imaginary parts.</param>
internal sealed record SampledSeries(int Modes, double[] Theta, double[]? TimeMap, double[] Real, double[] Imaginary)
{
    /// <summary>The number of values at each point.</summary>
    public int Width => Real.Length / Theta.Length;

    /// <summary>Whether so many points determine so many modes, and are a length that the transforms take.</summary>
    public static bool Fits(int points, int modes) => points > 2 * modes && CircleGrid.AtLeast(points).Points == points;
}

/// <summary>The surface of a <see cref="Torus"/> as its states on a uniform grid.</summary>
/// <param name="States">The states, as [θ][φ][variable].</param>
/// <param name="ThetaModes">The least number of modes in θ that its series is to have.</param>
/// <param name="PhiModes">The same in φ.</param>
internal sealed record SampledTorus(double[][][] States, int ThetaModes, int PhiModes)
{
    /// <summary>Whether the states determine the series.</summary>
    public bool FitsItsModes
    {
        get
        {
            var grid = Grid();
            return SampledSeries.Fits(States.Length, grid.Theta.Modes)
                && SampledSeries.Fits(States[0].Length, grid.PhiModes);
        }
    }

    public TorusGrid Grid() => new(new Mesh(ThetaModes), PhiModes);

    public double[] Coefficients()
    {
        int thetaPoints = States.Length, phiPoints = States[0].Length;
        double[] byPhi = [.. Enumerable.Range(0, phiPoints).SelectMany(k => States.SelectMany(section => section[k]))];
        return Grid().Coefficients(byPhi, CircleGrid.AtLeast(thetaPoints), CircleGrid.AtLeast(phiPoints));
    }
}

/// <summary>The motion on a <see cref="Torus"/>.</summary>
/// <param name="Frequency">The mean rate of θ.</param>
/// <param name="Rotation">The mean turns of φ per turn of θ, not folded.</param>
/// <param name="RotationError">An estimate of its error.</param>
/// <param name="LockedPeriod">q, if the motion is locked to a ratio p/q; else 0.</param>
internal sealed record TorusMotion(double Frequency, double Rotation, double RotationError, int LockedPeriod);

/// <summary>All that is saved of a <see cref="Torus"/>, apart from its labels.</summary>
internal sealed record SavedTorus(
    double Value,
    SampledTorus Surface,
    TorusMotion Motion,
    double[] NormalExponents,
    double NormalExponentError)
{
    public double[] Mean { get; init; } = [];

    public double[] MeanSquare { get; init; } = [];
}

/// <summary>The Floquet exponents of a <see cref="PeriodicOrbit"/>, with their errors.</summary>
internal sealed record SavedExponents(Complex[] Values, double[] Errors, double TrivialError);

/// <summary>
/// All that is saved of a <see cref="PeriodicOrbit"/>. Exponents that could not be computed are null.
/// </summary>
internal sealed record SavedOrbit(
    double Value,
    double Period,
    FourierSeries Series,
    IReadOnlyList<string> Variables,
    double Residual,
    SavedExponents? Exponents);
