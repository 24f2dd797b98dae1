namespace Tori.Solvers.Fourier;

/// <summary>
/// Evaluates a series at any angle. A short one is summed; a long one is interpolated on a fine grid, in a time that
/// does not grow with its length. The error in mode k of K is about 1e-8 (k/K)¹² of its size, which is rounding for a
/// resolved series.
/// </summary>
internal sealed class SeriesSampler
{
    /// <summary>The points of the interpolant and the fineness of the grid, which give the error above.</summary>
    private const int Stencil = 12, PointsPerMode = 12, FewestPoints = 96;

    /// <summary>Up to this many coefficients, summing is faster than setting up the grid.</summary>
    private const int LongestSummed = 600;

    /// <summary>The barycentric formula divides by the distance to a grid point, which is kept above this.</summary>
    private const double LeastDistance = 1e-15;

    /// <summary>The barycentric weights of equally spaced points: binomial coefficients of alternating sign.</summary>
    private static readonly double[] Weights = [1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1];

    // With no points, the values are the series itself.
    private readonly int width, points;
    private readonly double[] values;

    public SeriesSampler(ReadOnlySpan<double> series, int width)
    {
        this.width = width;
        if (series.Length <= LongestSummed)
        {
            values = series.ToArray();
            return;
        }
        var grid = CircleGrid.AtLeast(Math.Max(FewestPoints, PointsPerMode * Series.Modes(series, width)));
        points = grid.Points;
        double[] period = grid.Synthesise(series, width);
        values = [.. period, .. period.AsSpan(0, Stencil * width)];
    }

    /// <summary>The values at each angle, point by point.</summary>
    public double[] At(ReadOnlySpan<double> angles)
    {
        if (points == 0)
            return Series.EvaluateAll(values, width, angles);
        var result = new double[angles.Length * width];
        for (int j = 0; j < angles.Length; j++)
        {
            // The stencil is centred on the angle's cell, and the offset is counted from its first point.
            double place = angles[j] * (points / Math.Tau);
            double cell = Math.Floor(place);
            double offset = Math.Clamp(place - cell, LeastDistance, 1 - LeastDistance) + (Stencil / 2 - 1);
            int first = (int)((((long)cell - (Stencil / 2 - 1)) % points + points) % points);
            double total = 0;
            var target = result.AsSpan(j * width, width);
            for (int k = 0; k < Stencil; k++)
            {
                double weight = Weights[k] / (offset - k);
                var source = values.AsSpan((first + k) * width, width);
                total += weight;
                for (int i = 0; i < target.Length; i++)
                    target[i] += weight * source[i];
            }
            Vectors.Scale(target, 1 / total);
        }
        return result;
    }
}
