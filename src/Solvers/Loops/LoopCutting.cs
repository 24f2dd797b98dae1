using Tori.Solvers.Collocation;

namespace Tori.Solvers.Loops;

/// <summary>Chooses a loop's pieces, and how near to the saddle its ends go.</summary>
internal static class LoopCutting
{
    // A piece that should be cut into so many is cut before the next step, and into so many at once.
    private const double RecutSoon = 1.2;
    private const double RecutNow = 1.7;

    /// <summary>Pieces are joined when this share of them would do.</summary>
    private const double Coarsen = 0.75;

    /// <summary>The ends go to this share of the distance that the tolerance asks for, which leaves room for a step.</summary>
    private const double Room = 0.1;

    // Each level of a check has this many times the pieces, and ends at this share of their distance.
    private const double Refinement = 1.5;
    private const double Closer = 0.1;

    /// <summary>A new piece in a tail lasts so many of the leading eigenvalue's units of time.</summary>
    private const double TailPiece = 2;

    /// <summary>Null if the loop is resolved.</summary>
    public static double[]? IfTooCoarse(Loop loop)
    {
        double[] counts = Counts(loop);
        bool isFine = Vectors.MaxAbs(counts) < RecutNow && Math.Max(loop.Distances[0], loop.Distances[^1]) < RecutNow * Gap(loop);
        return isFine ? null : Breaks(loop, Array.ConvertAll(counts, count => Math.Max(1, count)), Room * Gap(loop), trims: false);
    }

    /// <summary>Null if the present pieces will do.</summary>
    public static double[]? ForNextStep(Loop loop)
    {
        double[] counts = Counts(loop);
        double[] breaks = Breaks(loop, counts, Room * Gap(loop), trims: true);
        bool isFine = Vectors.MaxAbs(counts) < RecutSoon && Math.Max(loop.Distances[0], loop.Distances[^1]) < Gap(loop) / 2;
        return isFine && breaks.Length > Coarsen * counts.Length ? null : breaks;
    }

    public static double[] Finer(Loop loop, int level)
    {
        double gap = Math.Pow(Closer, level) * Math.Min(Gap(loop), Math.Max(loop.Distances[0], loop.Distances[^1]));
        return Breaks(loop, Array.ConvertAll(loop.Curve.Durations, _ => Math.Pow(Refinement, level)), gap, trims: false);
    }

    /// <summary>The distance of the ends whose square is the tolerance.</summary>
    private static double Gap(Loop loop) => Cutting.TailFor(loop.Problem.Steady.Tolerance) * loop.Extent;

    /// <summary>The excursion from the saddle is measured against its own extent, however small the loop is.</summary>
    private static double[] Counts(Loop loop)
    {
        var (problem, saddle) = (loop.Problem, loop.Equilibrium.Values);
        double[] sizes = problem.Sizes(loop.X).Times(loop.Extent);
        var excursion = new double[problem.ValueCount];
        for (int start = 0; start < excursion.Length; start += saddle.Length)
        {
            for (int i = 0; i < saddle.Length; i++)
                excursion[start + i] = (loop.X[start + i] - saddle[i]) / sizes[i];
        }
        return Cutting.Counts(problem.CurveOf(excursion), Cutting.TailFor(problem.Steady.Tolerance));
    }

    private static double[] Breaks(Loop loop, double[] counts, double gap, bool trims)
    {
        double[] distances = loop.Distances;
        int first = 0;
        int last = counts.Length;
        while (trims && distances[(first + 1) * Element.Degree] < gap)
            first++;
        while (trims && distances[(last - 1) * Element.Degree] < gap)
            last--;

        double[] Tail(double distance, Complex eigenvalue)
        {
            double span = Math.Max(0, Math.Log(distance / gap)) / Math.Abs(eigenvalue.Real);
            double pieces = Math.Ceiling(span * eigenvalue.Magnitude / TailPiece);
            return pieces <= Cutting.MostPieces
                ? Array.ConvertAll(new double[(int)pieces], _ => span / pieces / loop.TimeUnit)
                : throw new ResolutionException($"{Cutting.MostPieces} pieces do not bring the orbit to its saddle");
        }

        double[] before = Tail(distances[first * Element.Degree], loop.Saddle.Leaving);
        double[] after = Tail(distances[last * Element.Degree], loop.Saddle.Arriving);
        double[] durations = [.. before, .. loop.Curve.Durations.AsSpan(first..last), .. after];
        double[] wanted = [.. Array.ConvertAll(before, _ => 1.0), .. counts.AsSpan(first..last), .. Array.ConvertAll(after, _ => 1.0)];
        double[] positions = Cutting.Positions(Cutting.Graded(wanted, durations, isClosed: false));

        var starts = new double[durations.Length + 1];
        starts[0] = loop.Problem.Breaks[first] - Vectors.Sum(before);
        for (int j = 0; j < durations.Length; j++)
            starts[j + 1] = starts[j] + durations[j];
        double At(double position)
        {
            int j = Math.Min((int)position, durations.Length - 1);
            return starts[j] + (position - j) * durations[j];
        }
        return [.. Array.ConvertAll(positions, At), starts[^1]];
    }
}
