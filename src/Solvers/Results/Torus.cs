using Tori.Solvers.InvariantTori;

namespace Tori;

/// <summary>An invariant torus x(θ,φ), checked between its grid points. In a forced model θ = 2πt/period.</summary>
[TypeFormatterSource(typeof(NotebookSource))]
public sealed class Torus
{
    /// <summary>The angle at which a loop crosses a plane is found to rounding.</summary>
    private const double CrossingTolerance = 1e-14;

    internal Torus(double value, TorusGrid grid, double[] series, Winding winding, NormalExponents exponents)
    {
        Value = value;
        Grid = grid;
        Coefficients = series;
        Winding = winding;
        Exponents = exponents;
    }

    /// <summary>The saved surface must fit its modes.</summary>
    internal Torus(SavedTorus saved)
    {
        var motion = saved.Motion;
        Value = saved.Value;
        Grid = saved.Surface.Grid();
        Coefficients = saved.Surface.Coefficients();
        Winding = new(motion.Rotation, motion.RotationError, motion.Frequency, motion.LockedPeriod, Settled: 0);
        Exponents = new(saved.NormalExponents, saved.NormalExponentError);
        Averages = new(saved.Mean, saved.MeanSquare);
    }

    /// <summary>The value of the varied parameter.</summary>
    public double Value { get; }

    /// <summary>In a sweep, the value of the second parameter.</summary>
    public double? Second { get; internal init; }

    /// <summary>The amplitude ε, if the torus was asked for by that.</summary>
    public double? Eps { get; internal init; }

    /// <summary>
    /// The largest part of F normal to the surface between the grid points, over the largest |F|. It is at most 1e-8.
    /// </summary>
    public double Residual { get; internal init; }

    /// <summary>The mean turns of φ per turn of θ, folded into [0, ½].</summary>
    public double RotationNumber => Winding.Folded;

    /// <summary>An estimate of the error in <see cref="RotationNumber"/>.</summary>
    public double RotationNumberError => Winding.Error;

    /// <summary>
    /// Whether the motion on the torus is locked to a periodic orbit, with a period of at most 256 turns.
    /// </summary>
    public bool IsLocked => Winding.LockedPeriod > 0;

    /// <summary>The rotation number as p/q.</summary>
    /// <exception cref="InvalidOperationException">The torus is not locked.</exception>
    public (int P, int Q) Ratio => IsLocked
        ? ((int)Math.Round(RotationNumber * Winding.LockedPeriod), Winding.LockedPeriod)
        : throw new InvalidOperationException("The torus is not locked.");

    /// <summary>The mean rate of θ, in the model's time.</summary>
    public double Frequency => Winding.Frequency;

    /// <summary>The mean rate of φ, in the model's time.</summary>
    public double SecondFrequency => Winding.Frequency * Winding.Rotation;

    /// <summary>The leading Lyapunov exponents normal to the torus, in θ-time, the largest first.</summary>
    public double[] NormalExponents => [.. Exponents.Values];

    /// <summary>An estimate of the error in the one nearest zero.</summary>
    public double NormalExponentError => Exponents.Error;

    /// <summary>Whether the torus attracts.</summary>
    public bool IsStable => Exponents.Unstable == 0;

    /// <summary>The largest coefficient of each mode in θ, from the mean up.</summary>
    public double[] ThetaDecay => Grid.Envelopes(Coefficients).Theta;

    /// <summary>The largest coefficient of each mode in φ, from the mean up.</summary>
    public double[] PhiDecay => Grid.Envelopes(Coefficients).Phi;

    /// <summary>The mean of each variable over time. It is empty in a saved file that did not record it.</summary>
    public double[] Mean => [.. Averages.Mean];

    /// <summary>The same of each variable's square. On a locked torus both are those of an attracting orbit.</summary>
    public double[] MeanSquare => [.. Averages.MeanSquare];

    internal TimeAverages Averages { get; init; } = TimeAverages.Unknown;

    internal IReadOnlyList<string> Variables { get; init; } = [];

    internal int ThetaModes => Grid.Theta.Modes;

    internal int PhiModes => Grid.PhiModes;

    internal TorusGrid Grid { get; }

    internal double[] Coefficients { get; }

    internal Winding Winding { get; }

    internal NormalExponents Exponents { get; }

    private int Dimension => Grid.WidthOf(Coefficients);

    /// <summary>The state at any two angles.</summary>
    public double[] At(double theta, double phi) => Series.Evaluate(Grid.Row(Coefficients, theta), Dimension, phi);

    /// <summary>The Poincaré section at one θ: a closed curve, as states at equal steps of φ.</summary>
    public double[][] Section(double theta, int points = 256)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        double[] row = Grid.Row(Coefficients, theta);
        return [.. Enumerable.Range(0, points).Select(k => Series.Evaluate(row, Dimension, Math.Tau * k / points))];
    }

    /// <summary>
    /// The Poincaré section by a plane: the states at which a variable passes a level as θ advances, for equal steps of
    /// φ.
    /// </summary>
    public double[][] PlaneSection(string variable, double level, int points = 256)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        int index = IndexOf(variable);
        double[] angles = [.. Grid.Theta.Grid.Angles(), Math.Tau];
        List<double[]> found = [];
        for (int k = 0; k < points; k++)
            AddCrossings(found, LoopAt(Math.Tau * k / points), angles, index, level);
        return [.. found];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{(IsStable ? "stable" : "unstable")} torus at {Format.Number(Value, 12)}, "
        + $"rotation number {RotationText}, residual {Format.Number(Residual, 1)}";

    internal string RotationText =>
        IsLocked ? $"{Ratio.P}/{Ratio.Q} (locked)" : Format.Measured(RotationNumber, RotationNumberError);

    /// <summary>
    /// Newton's method keeps the parameter only to rounding; users look a torus up by the value they gave.
    /// </summary>
    internal Torus WithValue(double value) => new(value, Grid, Coefficients, Winding, Exponents)
    {
        Eps = Eps,
        Residual = Residual,
        Averages = Averages,
        Variables = Variables,
    };

    internal int IndexOf(string variable)
    {
        int index = Variables.ToList().IndexOf(variable);
        return index >= 0 ? index : throw new ArgumentException($"there is no variable '{variable}'");
    }

    /// <summary>
    /// States on a uniform grid of at least this size, as [θ][φ][variable]. By default the smallest that determines the
    /// series.
    /// </summary>
    internal double[][][] Sampled(int thetaPoints = 0, int phiPoints = 0)
    {
        var theta = CircleGrid.AtLeast(thetaPoints > 0 ? thetaPoints : 2 * ThetaModes + 2);
        var phi = CircleGrid.AtLeast(phiPoints > 0 ? phiPoints : 2 * PhiModes + 2);
        double[][] byPhi = Dense.Rows(Grid.Values(Coefficients, theta, phi), Dimension);
        var sections = new double[theta.Points][][];
        for (int j = 0; j < theta.Points; j++)
        {
            sections[j] = new double[phi.Points][];
            for (int k = 0; k < phi.Points; k++)
                sections[j][k] = byPhi[k * theta.Points + j];
        }
        return sections;
    }

    /// <summary>The θ-series of the closed curve at one φ.</summary>
    private double[] LoopAt(double phi)
    {
        int n = Dimension;
        return [.. Coefficients.Chunk(Series.Length(PhiModes, n)).SelectMany(row => Series.Evaluate(row, n, phi))];
    }

    /// <summary>Adds the states at which a variable passes a level, between neighbouring angles of a loop.</summary>
    private void AddCrossings(List<double[]> found, double[] loop, double[] angles, int variable, double level)
    {
        int n = Dimension;
        double Height(double theta) => Series.Evaluate(loop, n, theta)[variable] - level;
        double[] heights = Array.ConvertAll(angles, Height);
        for (int j = 0; j + 1 < angles.Length; j++)
        {
            if ((heights[j] > 0) == (heights[j + 1] > 0))
                continue;
            double theta = Roots.Bracketed(
                Height, angles[j], heights[j], angles[j + 1], heights[j + 1], CrossingTolerance);
            found.Add(Series.Evaluate(loop, n, theta));
        }
    }
}
