namespace Tori.Solvers.Fourier;

/// <summary>
/// How functions of θ are represented: series of K modes in an angle s, and values on a grid in s. K = 0 is a single
/// point.
/// </summary>
internal sealed class Mesh
{
    private double[]? phases;

    /// <summary>Takes at least so many modes: as many as the grid dealiases.</summary>
    public Mesh(int modes, TimeMap? map = null)
    {
        Grid = CircleGrid.Dealiased(Math.Max(modes, map?.Modes ?? 0));
        Modes = (Grid.Points - 1) / 3;
        Map = map;
        Density = new double[Points];
        if (map is null)
            Array.Fill(Density, 1);
        else
            Density = Grid.Synthesise(map.Density, 1);
    }

    public static Mesh Point { get; } = new(0);

    public int Modes { get; }

    public CircleGrid Grid { get; }

    public int Points => Grid.Points;

    /// <summary>Null when s = θ.</summary>
    public TimeMap? Map { get; }

    /// <summary>w = dθ/ds on the grid.</summary>
    public double[] Density { get; }

    /// <summary>θ on the grid.</summary>
    public double[] Phases => phases ??= PhasesAt(Grid.Angles());

    /// <summary>With a quarter more modes for each level, to see how far a result depends on the mesh.</summary>
    public Mesh Finer(int level = 1) => new(Modes + Modes * level / 4 + 1, Map);

    public double[] PhasesAt(double[] angles) => Map?.Phases(angles) ?? angles;

    public double[] AnglesAt(double[] phases) => Map?.Angles(phases) ?? phases;

    public double[] Values(ReadOnlySpan<double> series) => Grid.Synthesise(series, series.Length / (2 * Modes + 1));

    public double[] Coefficients(ReadOnlySpan<double> values) => Grid.Analyse(values, Modes);

    /// <summary>The values multiplied by w to the given power, 1 or −1.</summary>
    public double[] Weighted(double[] values, int power = 1)
    {
        if (Map is null)
            return values;
        double[] result = [.. values];
        Weigh(result, power);
        return result;
    }

    /// <summary>The same, in place.</summary>
    public void Weigh(Span<double> values, int power = 1)
    {
        for (int j = 0, width = values.Length / Points; Map is not null && j < Points; j++)
            Vectors.Scale(values.Slice(j * width, width), power > 0 ? Density[j] : 1 / Density[j]);
    }

    /// <summary>The series of w f: how a term f of an equation in θ enters the equation in s.</summary>
    public double[] Forcing(double[] values) => Coefficients(Weighted(values));

    /// <summary>The vector whose dot product with the series of g is the mean of f·g over θ.</summary>
    public double[] Functional(double[] values)
    {
        double[] row = Forcing(values);
        Vectors.Scale(row.AsSpan(values.Length / Points), 0.5);
        return row;
    }

    /// <summary>d/dθ, from values to values.</summary>
    public double[] Derivative(double[] values) =>
        Weighted(Values(Series.Derivative(Coefficients(values), values.Length / Points)), -1);

    /// <summary>The mean over θ of conj(f)·g.</summary>
    public Complex Inner(ComplexField f, ComplexField g) => f.Dot(g.Map(values => Weighted(values))) / Points;

    /// <summary>The series here of a function given on another mesh.</summary>
    public double[] Import(Mesh from, ReadOnlySpan<double> series)
    {
        int width = series.Length / (2 * from.Modes + 1);
        return from.Map == Map
            ? series.ToArray().Resized(Series.Length(Modes, width))
            : Coefficients(new SeriesSampler(series, width).At(from.AnglesAt(Phases)));
    }

    public ComplexField ImportValues(Mesh from, ComplexField values) =>
        from == this ? values : values.Map(part => Values(Import(from, from.Coefficients(part))));
}
