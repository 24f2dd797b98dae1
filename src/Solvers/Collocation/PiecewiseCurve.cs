namespace Tori.Solvers.Collocation;

/// <summary>A closed curve of polynomial pieces, as a function of time.</summary>
internal sealed class PiecewiseCurve
{
    /// <summary>The values at all nodes, with the first repeated at the end.</summary>
    private readonly double[] nodes;

    /// <summary>Each piece has its values at all of its nodes but the last, which is the next piece's first.</summary>
    public PiecewiseCurve(ReadOnlySpan<double> values, double[] durations, double[] gain)
    {
        Durations = durations;
        Gain = gain;
        Dimension = values.Length / (durations.Length * Element.Degree);
        nodes = [.. values, .. values[..Dimension].ToArray().Plus(1, gain)];
        Starts = new double[Count + 1];
        for (int j = 0; j < Count; j++)
            Starts[j + 1] = Starts[j] + durations[j];
    }

    public int Count => Durations.Length;

    public int Dimension { get; }

    public double[] Durations { get; }

    /// <summary>What each variable gains in a period: whole turns for an angle that goes round, and else zero.</summary>
    public double[] Gain { get; }

    /// <summary>The time at which each piece starts, and then the period.</summary>
    public double[] Starts { get; }

    public double Period => Starts[^1];

    public ReadOnlySpan<double> Values => nodes.AsSpan(..^Dimension);

    /// <summary>The curve through a function's values at the nodes of pieces with these durations.</summary>
    public static PiecewiseCurve Through(Func<double[], double[]> statesAt, double[] durations, double[] gain)
    {
        var times = new double[durations.Length * Element.Degree];
        double start = 0;
        for (int j = 0; j < durations.Length; start += durations[j++])
        {
            for (int k = 0; k < Element.Degree; k++)
                times[j * Element.Degree + k] = start + durations[j] * Element.Nodes[k];
        }
        return new(statesAt(times), durations, gain);
    }

    /// <summary>The values at all the nodes of one piece.</summary>
    public ReadOnlySpan<double> Piece(int j) =>
        nodes.AsSpan(j * Element.Degree * Dimension, (Element.Degree + 1) * Dimension);

    /// <summary>The same linear combinations of each piece's nodes, piece by piece.</summary>
    public double[] OnEachPiece(double[][] rows)
    {
        var result = new double[Count * rows.Length * Dimension];
        for (int j = 0, at = 0; j < Count; j++)
        {
            foreach (double[] row in rows)
            {
                Element.Combine(row, Piece(j), result.AsSpan(at, Dimension));
                at += Dimension;
            }
        }
        return result;
    }

    /// <summary>The states at any times, point by point.</summary>
    public double[] At(double[] times)
    {
        var states = new double[times.Length * Dimension];
        Span<double> weights = stackalloc double[Element.Degree + 1];
        for (int point = 0; point < times.Length; point++)
        {
            double laps = Math.Floor(times[point] / Period);
            double time = times[point] - laps * Period;
            int found = Array.BinarySearch(Starts, time);
            int j = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Count - 1);
            Element.ValueAt((time - Starts[j]) / Durations[j], weights);
            Element.Combine(weights, Piece(j), states.AsSpan(point * Dimension, Dimension));
            Vectors.AddScaled(states.AsSpan(point * Dimension), laps, Gain);
        }
        return states;
    }

    /// <summary>The states less their steady gain, which leaves a periodic function.</summary>
    public double[] PeriodicPartAt(double[] times)
    {
        double[] states = At(times);
        for (int point = 0; point < times.Length; point++)
            Vectors.AddScaled(states.AsSpan(point * Dimension), -times[point] / Period, Gain);
        return states;
    }

    /// <summary>The time at a piece's number and a share of that piece.</summary>
    public double TimeAt(double position)
    {
        int j = Math.Min((int)position, Count - 1);
        return Starts[j] + (position - j) * Durations[j];
    }

    /// <summary>The durations of pieces that start at these positions.</summary>
    public double[] DurationsBetween(double[] positions)
    {
        var durations = new double[positions.Length];
        for (int j = 0; j < durations.Length; j++)
            durations[j] = TimeAt(j + 1 < positions.Length ? positions[j + 1] : Count) - TimeAt(positions[j]);
        return durations;
    }

    /// <summary>The largest size of each variable.</summary>
    public double[] Sizes(double floor)
    {
        double[] sizes = Array.ConvertAll(new double[Dimension], _ => floor);
        for (int start = 0; start < nodes.Length; start += Dimension)
        {
            for (int i = 0; i < sizes.Length; i++)
                sizes[i] = Math.Max(sizes[i], Math.Abs(nodes[start + i]));
        }
        return sizes;
    }
}
