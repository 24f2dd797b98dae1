namespace Tori.Solvers.Collocation;

/// <summary>
/// Where an orbit passes from an attracting to a strongly repelling stretch, the two must match, and that fixes λ. The
/// orbit is smooth there, but errors are neither damped nor of the higher order of short pieces. So the pieces are
/// kept short against the rates, as far to either side as it takes an error to die out.
/// </summary>
internal static class CanardZones
{
    /// <summary>The e-folds of growth that make a stretch strongly repelling.</summary>
    private const double Strong = 5;

    /// <summary>The e-folds over which an error dies out, and the pieces that they get.</summary>
    private const double Depth = 12;
    private const double Pieces = 9;

    /// <summary>Raises the counts into which the pieces are to be cut.</summary>
    public static void Resolve(PiecewiseOrbit orbit, double[] counts)
    {
        double[] growths = Growths(orbit);
        double[] durations = orbit.Curve.Durations;
        int count = counts.Length;
        for (int start = 0; start < count; start++)
        {
            if (growths[start] <= 0 || growths[(start + count - 1) % count] > 0)
                continue;

            double folds = 0;
            double time = 0;
            for (int j = start; growths[j % count] > 0 && folds < Depth; j++)
            {
                double share = Math.Min(1, (Depth - folds) / growths[j % count]);
                folds += share * growths[j % count];
                time += share * durations[j % count];
            }
            if (folds < Strong)
                continue;
            Shorten(counts, durations, start, 1, time);
            Shorten(counts, durations, start + count - 1, -1, time);
        }
    }

    private static void Shorten(double[] counts, double[] durations, int first, int direction, double time)
    {
        double covered = 0;
        for (int k = 0; k < counts.Length && covered < time; k++)
        {
            int j = (first + direction * k + counts.Length) % counts.Length;
            counts[j] = Math.Max(counts[j], Pieces * durations[j] / time);
            covered += durations[j];
        }
    }

    /// <summary>The largest real part of an eigenvalue of J in the middle of each piece, times its duration.</summary>
    private static double[] Growths(PiecewiseOrbit orbit)
    {
        var (pattern, curve) = (orbit.Dynamics.Pattern, orbit.Curve);
        double[] jacobians = orbit.Sample.Jacobian();
        var growths = new double[curve.Count];
        for (int j = 0; j < growths.Length; j++)
        {
            var matrix = jacobians.AsSpan((j * Element.Degree + Element.Degree / 2) * pattern.Count, pattern.Count);

            // Growth by less than this on a piece is resolved already, and does not begin a zone.
            const double Slight = 0.1;
            if (pattern.Rates(matrix).Growth * curve.Durations[j] < Slight)
                continue;
            foreach (var eigenvalue in Eigenvalues.Of(pattern.ToDense(matrix), pattern.Order))
                growths[j] = Math.Max(growths[j], eigenvalue.Real * curve.Durations[j] - Slight);
        }
        return growths;
    }
}
