using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// The dense factors of a <see cref="CircleLinearisation"/>. In a large model they cover only the leading directions,
/// and take the others to be damped within a lap.
/// </summary>
internal sealed class CircleFactors
{
    /// <summary>Factors of this order take about as long as the laps of a large model do.</summary>
    private const int CheapOrder = 700;

    /// <summary>A model of so few variables is always solved whole; a larger one gets no fewer directions.</summary>
    private const int FewestDirections = 8;

    private readonly Laps laps;
    private readonly int n, rank;
    private readonly double advance;

    /// <summary>The directions as columns, and as rows.</summary>
    private readonly double[] columns, rows;

    private readonly DenseLu lu;

    public CircleFactors(CircleLinearisation at, LapDerivatives derivatives, double[] closing)
    {
        laps = at.Problem.Laps;
        n = laps.Dimension;
        rank = derivatives.Rank;
        advance = at.MeanAdvance;
        columns = derivatives.Directions;
        rows = Dense.Transpose(columns, n);
        Order = laps.Waves * rank + at.Free.Length + 1;
        Memory.Require(2.0 * sizeof(double) * Order * Order, $"{laps.Modes} modes in {rank} directions");

        var matrix = new double[Order * Order];
        laps.Starts.AnalyseInParallel(GapValues(at, derivatives), laps.Modes, matrix);
        for (int k = 0; k < at.Conditions.Length; k++)
            Along(at.Conditions[k]).CopyTo(matrix, (laps.Waves * rank + k) * Order);
        Along(closing).CopyTo(matrix, (Order - 1) * Order);
        lu = new(matrix, Order);
    }

    public int Order { get; }

    public static int Rank(Laps laps) => Math.Min(laps.Dimension, Math.Max(FewestDirections, CheapOrder / laps.Waves));

    public static bool AreWhole(Laps laps) => Rank(laps) == laps.Dimension;

    /// <summary>Overwrites a right-hand side with the solution.</summary>
    public void Solve(Span<double> right)
    {
        int size = laps.Waves * n;
        double[] solved = Along(right);
        if (rank < n)
        {
            // Across the directions, the equation is −δu(ψ + h) = r.
            Vectors.AddScaled(right, -1, Dense.Multiply(solved.AsSpan(0, laps.Waves * rank), rows, rank));
            Series.Shift(right[..size], n, -advance);
        }
        Vectors.Scale(right[..size], rank < n ? -1 : 0);
        lu.Solve(solved);
        Vectors.AddScaled(right, 1, Dense.Multiply(solved.AsSpan(0, laps.Waves * rank), rows, rank));
        solved.AsSpan(laps.Waves * rank).CopyTo(right[size..]);
    }

    /// <summary>A vector with its curve along the directions.</summary>
    private double[] Along(ReadOnlySpan<double> vector) =>
        [.. Dense.Multiply(vector[..(laps.Waves * n)], columns, n), .. vector[(laps.Waves * n)..]];

    /// <summary>The rows of the gap at each lap, before they are made a series.</summary>
    private double[] GapValues(CircleLinearisation at, LapDerivatives derivatives)
    {
        int count = laps.Waves;
        double[] waves = Series.WavesAt(laps.Modes, laps.Starts.Angles());
        double[] landed = Series.WavesAt(laps.Modes, at.Landings);
        double[] slopes = Dense.Multiply(at.LandingSlopes, columns, n);
        var values = new double[laps.Count * rank * Order];
        for (int lap = 0; lap < laps.Count; lap++)
        {
            double[] matrix = Dense.Multiply(rows, derivatives.Matrices[lap], n);
            for (int i = 0; i < rank; i++)
            {
                var row = values.AsSpan((lap * rank + i) * Order, Order);
                var entries = matrix.AsSpan(i * derivatives.Columns, derivatives.Columns);
                for (int wave = 0; wave < count; wave++)
                {
                    for (int k = 0; k < rank; k++)
                        row[wave * rank + k] = entries[k] * waves[lap * count + wave];
                    row[wave * rank + i] -= landed[lap * count + wave];
                }
                for (int k = 0; k < at.Free.Length; k++)
                {
                    var (wave, rate) = Math.DivRem(at.Free[k], ReturnMap.Width);
                    double slope = rate == ReturnMap.Time ? entries[derivatives.ByTime] : -slopes[lap * rank + i];
                    row[count * rank + k] = slope * waves[lap * count + wave];
                }
                row[^1] = entries[derivatives.ByParameter];
            }
        }
        return values;
    }
}
