namespace Tori.Solvers.InvariantCircles;

/// <summary>The few directions of a large model that a lap does not damp: the tangents, and the slow normal ones.</summary>
internal static class LeadingDirections
{
    /// <summary>Generic vectors are carried so many laps, after which the slow directions stand out.</summary>
    private const int DampingLaps = 2;

    /// <summary>The tangents count so many times as much, since nothing damps an error along them.</summary>
    private const double TangentWeight = 10;

    /// <summary>The columns of a matrix, by Gram–Schmidt with the largest remainder first.</summary>
    public static double[] Of(CircleLinearisation at)
    {
        var laps = at.Problem.Laps;
        int n = laps.Dimension;
        double[][] damped = Array.ConvertAll(Vectors.Indices(laps.Count), lap => Vectors.Generic(n, lap));
        for (int round = 0; round < DampingLaps; round++)
            at.Equations.ForEachLap(columns: 1, lap => at.Equations.March(lap, damped[lap], [0], [0]));

        List<double[]> candidates = [.. damped.Select(vector => vector.Times(1 / Math.Max(Vectors.Norm(vector), double.Epsilon)))];
        foreach (double[] slide in at.Slides)
            candidates.AddRange(Dense.Rows(slide.Times(TangentWeight * Math.Sqrt(laps.Count) / Vectors.Norm(slide)), n));

        List<double[]> chosen = [];
        while (chosen.Count < CircleFactors.Rank(laps))
        {
            // Rounding must not pass for a direction, so a generic one is always on offer.
            double[] generic = Vectors.Generic(n, laps.Count + chosen.Count).Times(SparseLu.Nudge);
            Vectors.ProjectOut(generic, chosen);
            double[] best = [.. candidates.Append(generic).MaxBy(vector => Vectors.Dot(vector, vector))!];
            Vectors.ProjectOut(best, chosen);
            chosen.Add(best.Times(1 / Vectors.Norm(best)));
            candidates.ForEach(vector => Vectors.ProjectOut(vector, [chosen[^1]]));
        }
        return Dense.Transpose([.. chosen.SelectMany(vector => vector)], chosen.Count);
    }
}
