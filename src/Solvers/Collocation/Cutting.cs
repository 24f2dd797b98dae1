namespace Tori.Solvers.Collocation;

/// <summary>Chooses the pieces of an orbit, so that each has about the same error (de Boor's equidistribution).</summary>
internal static class Cutting
{
    public const int MostPieces = 20_000;

    private const int FewestPieces = 8;

    /// <summary>A variable is measured against its size on the piece, down to this share of its largest.</summary>
    private const double SmallestShare = 1e-4;

    // One review joins at most two pieces into one, and cuts one into at most so many.
    private const double LeastCount = 0.5;
    private const double MostCount = 4;

    /// <summary>The most that a piece may be longer than its neighbour, per unit of time between them.</summary>
    private const double Grading = 1;

    /// <summary>Reviews of a given curve, each of which can refine it fourfold.</summary>
    private const int MostReviews = 14;

    /// <summary>
    /// The last Legendre coefficient that goes with a tolerance. The error at the ends of the pieces, and so in the
    /// period and the parameter, is about its square.
    /// </summary>
    public static double TailFor(double tolerance) => Math.Sqrt(tolerance);

    /// <summary>
    /// How many pieces each should be cut into; below 1 if it could be longer. Populations count all through their
    /// troughs.
    /// </summary>
    public static double[] Counts(PiecewiseCurve curve, double tail, params int[] populations)
    {
        int n = curve.Dimension;
        double[] sizes = curve.Sizes(Resolution.SmallestMagnitude);
        foreach (int i in populations)
            sizes[i] *= Trough.Deepest;
        double[] tails = curve.OnEachPiece(Element.Tail);
        var counts = new double[curve.Count];
        for (int j = 0; j < counts.Length; j++)
        {
            var piece = curve.Piece(j);
            double beforeLast = 0;
            double last = 0;
            for (int i = 0; i < n; i++)
            {
                double size = SmallestShare * sizes[i];
                for (int at = i; at < piece.Length; at += n)
                    size = Math.Max(size, Math.Abs(piece[at]));
                beforeLast = Math.Max(beforeLast, Math.Abs(tails[2 * j * n + i]) / size);
                last = Math.Max(last, Math.Abs(tails[(2 * j + 1) * n + i]) / size);
            }

            // Parity can empty the last coefficient. The one before is allowed to be larger by a typical ratio.
            const double TypicalRatio = 15;
            counts[j] = Math.Max(
                Math.Pow(last / tail, 1.0 / Element.Degree),
                Math.Pow(beforeLast / (TypicalRatio * tail), 1.0 / (Element.Degree - 1)));
        }
        return counts;
    }

    /// <summary>The counts, within what one review may do, and with no sudden change in the pieces' lengths.</summary>
    public static double[] Graded(double[] counts, double[] durations, bool isClosed = true)
    {
        int count = counts.Length;
        var wanted = new double[count];
        for (int j = 0; j < count; j++)
            wanted[j] = durations[j] / Math.Clamp(counts[j], LeastCount, MostCount);
        void Limit(int j, int neighbour) =>
            wanted[j] = Math.Min(wanted[j], wanted[neighbour] + Grading * (durations[j] + durations[neighbour]) / 2);
        int laps = isClosed ? 2 : 1;
        for (int k = 1; k < laps * count; k++)
            Limit(k % count, (k - 1) % count);
        for (int k = laps * count - 2; k >= 0; k--)
            Limit(k % count, (k + 1) % count);
        return Array.ConvertAll(Vectors.Indices(count), j => durations[j] / wanted[j]);
    }

    /// <summary>Where pieces start that each take an equal share of the counts.</summary>
    public static double[] Positions(double[] counts)
    {
        double total = Vectors.Sum(counts);
        if (!(total <= MostPieces))
            throw new ResolutionException($"{MostPieces} pieces do not resolve the orbit");
        var positions = new double[Math.Max(FewestPieces, (int)Math.Ceiling(total))];
        double before = 0;
        for (int k = 1, j = 0; k < positions.Length; k++)
        {
            double goal = k * total / positions.Length;
            while (j < counts.Length - 1 && before + counts[j] < goal)
                before += counts[j++];
            positions[k] = j + (goal - before) / counts[j];
        }
        return positions;
    }

    /// <summary>Pieces that resolve a closed curve, found from a first cutting that misses none of its features.</summary>
    public static PiecewiseCurve Fitted(Func<double[], double[]> statesAt, double[] durations, double tail)
    {
        const double CloseEnough = 1.3;
        double[] gain = new double[statesAt([0]).Length];
        var curve = PiecewiseCurve.Through(statesAt, durations, gain);
        for (int review = 0; review < MostReviews; review++)
        {
            double[] counts = Counts(curve, tail);
            double[] graded = Graded(counts, curve.Durations);
            if (Vectors.MaxAbs(counts) < CloseEnough && CloseEnough * Math.Max(FewestPieces, Vectors.Sum(graded)) > curve.Count)
                break;
            curve = PiecewiseCurve.Through(statesAt, curve.DurationsBetween(Positions(graded)), gain);
        }
        return curve;
    }
}
