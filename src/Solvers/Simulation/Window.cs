namespace Tori.Solvers.Simulation;

/// <summary>The observable whose upward passes through a level are recorded.</summary>
internal sealed record Section(int Index, double Level);

/// <summary>What is seen of a motion over a span of time: its bounds, its means, and its passes of a section.</summary>
internal sealed class Window
{
    /// <summary>Motion below this share of a variable's size is too near the error of the steps to be judged.</summary>
    private const double SmallestExtent = 1e-6;

    /// <summary>An observable is measured against its own range, but no less than this share of the widest.</summary>
    private const double SmallestRange = 0.02;

    /// <summary>
    /// The section lies at this share of the range, and not in the middle, which symmetry makes special.
    /// </summary>
    private const double SectionHeight = 0.58;

    /// <summary>A pass is located to this share of a step.</summary>
    private const double PassTolerance = 1e-12;

    private readonly Observables observables;
    private readonly Section? section;
    private readonly double? forcing;
    private readonly int samples;
    private readonly double[] values, least, greatest, sums;
    private double time, height = double.NaN, weightSum;
    private int sampled;

    /// <summary>A forced motion is recorded once a period, and needs no section.</summary>
    public Window(Observables observables, double from, double duration, int samples, Section? section, double? forcing)
    {
        (this.observables, this.samples, this.section, this.forcing) = (observables, samples, section, forcing);
        (From, Duration, time) = (from, duration, from);
        values = new double[observables.Count];
        sums = new double[2 * values.Length];
        least = Array.ConvertAll(values, _ => double.PositiveInfinity);
        greatest = least.Times(-1);
    }

    public double From { get; }

    public double Duration { get; }

    public List<double> PassTimes { get; } = [];

    public List<double[]> Passes { get; } = [];

    public double[] Ranges => greatest.Minus(least);

    public bool Moves => Vectors.MaxAbs(Extents) > SmallestExtent;

    /// <summary>One over the range against which each observable is measured.</summary>
    public double[] Weights
    {
        get
        {
            double floor = SmallestRange * Vectors.MaxAbs(Extents);
            return Each(i => 1 / Math.Max(greatest[i] - least[i], floor * Size(i)));
        }
    }

    /// <summary>
    /// Means under a smooth bump. On a torus they converge faster than any power of the duration, and on chaos only
    /// as its square root.
    /// </summary>
    public double[] Means => Each(i => sums[2 * i] / weightSum);

    public double[] Deviations =>
        Each(i => Math.Sqrt(Math.Max(0, sums[2 * i + 1] / weightSum - Math.Pow(sums[2 * i] / weightSum, 2))));

    private double[] Extents => Each(i => (greatest[i] - least[i]) / Size(i));

    /// <summary>A section through the widest part of this motion.</summary>
    public Section Across()
    {
        int widest = Vectors.PlaceOfLeast(Extents.Times(-1));
        return new(widest, least[widest] + SectionHeight * (greatest[widest] - least[widest]));
    }

    /// <summary>Takes in the step that has just ended at the given time.</summary>
    public void Record(double end)
    {
        for (; sampled < samples && From + Duration * (sampled + 0.5) / samples <= end; sampled++)
            Sample((sampled + 0.5) / samples);
        while (forcing is { } period && From + (Passes.Count + 0.5) * period <= end)
            Pass(From + (Passes.Count + 0.5) * period);

        observables.Read(end, values);
        Bound();
        if (forcing is null && section is not null)
        {
            (double before, height) = (height, values[section.Index] - section.Level);
            if (before < 0 && height >= 0)
                Pass(Roots.Bracketed(Height, time, before, end, height, PassTolerance * (end - time)));
        }
        time = end;
    }

    private double Height(double at)
    {
        observables.Read(at, values);
        return values[section!.Index] - section.Level;
    }

    private void Pass(double at)
    {
        observables.Read(at, values);
        PassTimes.Add(at);
        Passes.Add([.. values]);
    }

    private void Sample(double share)
    {
        observables.Read(From + Duration * share, values);
        Bound();
        double weight = Math.Exp(-1 / (share * (1 - share)));
        weightSum += weight;
        for (int i = 0; i < values.Length; i++)
        {
            sums[2 * i] += weight * values[i];
            sums[2 * i + 1] += weight * values[i] * values[i];
        }
        Work.Add(50 + 10L * values.Length);
    }

    private void Bound()
    {
        for (int i = 0; i < values.Length; i++)
        {
            least[i] = Math.Min(least[i], values[i]);
            greatest[i] = Math.Max(greatest[i], values[i]);
        }
    }

    private double Size(int i) => Math.Max(1, Math.Max(greatest[i], -least[i]));

    private double[] Each(Func<int, double> value)
    {
        var result = new double[values.Length];
        for (int i = 0; i < result.Length; i++)
            result[i] = value(i);
        return result;
    }
}
