using Tori.Compile;

namespace Tori.Solvers.Simulation;

/// <summary>Takes the samples of a time course from the steps, which are in the model's own units.</summary>
internal sealed class Recorder
{
    /// <summary>The most numbers that may be asked for. Their JSON is some 400 MB.</summary>
    private const long MostNumbers = 20_000_000;

    /// <summary>Samples that follow the steps are thinned to stay below this many numbers.</summary>
    private const int MostNumbersByDefault = 1_000_000;

    /// <summary>However many quantities there are, they are not thinned below so many.</summary>
    private const int FewestKept = 2000;

    /// <summary>A step of high order is long. This many points make it look smooth.</summary>
    private const int PointsPerStep = 4;

    private readonly CourseSettings settings;
    private readonly Readout readout;
    private readonly Rows point;
    private readonly double[] values;
    private double reached;
    private long offered, stride = 1;

    public Recorder(CourseSettings settings)
    {
        this.settings = settings;
        readout = Readout.Of(settings.Field, settings.Names);
        point = new(1, settings.Field.Variables.Count);
        values = new double[Names.Length];
        Series = Array.ConvertAll(Names, _ => new List<double>());
        long most = MostNumbers / (Names.Length + 1);
        Arguments.Require(!(settings.Samples > most), $"these quantities can have at most {most} samples");
        reached = settings.From;
        Add(settings.From, settings.Field.Start);
    }

    public string[] Names => readout.Names;

    public List<double> Times { get; } = [];

    public List<double>[] Series { get; }

    /// <summary>Takes in the step that has just ended.</summary>
    public void Record(Stepper stepper)
    {
        if (settings.Samples is { } count)
        {
            while (Times.Count < count && Spaced(Times.Count, count) <= stepper.Time)
                Add(Spaced(Times.Count, count), stepper);
            return;
        }

        for (int left = PointsPerStep - 1; left >= 0; left--)
        {
            double time = stepper.Time - (stepper.Time - reached) * left / PointsPerStep;
            if (++offered % stride == 0 && time > Times[^1])
                Add(time, stepper);
        }
        reached = stepper.Time;
        if (Times.Count > Math.Max(FewestKept, MostNumbersByDefault / (Names.Length + 1)))
        {
            stride *= 2;
            Array.ForEach([Times, .. Series], Halve);
        }
    }

    /// <summary>Samples that follow the steps end where the steps do.</summary>
    public void Finish(Stepper stepper)
    {
        if (settings.Samples is null && stepper.Time > Times[^1])
            Add(stepper.Time, stepper);
    }

    private static void Halve(List<double> list)
    {
        int kept = (list.Count + 1) / 2;
        for (int k = 1; k < kept; k++)
            list[k] = list[2 * k];
        list.RemoveRange(kept, list.Count - kept);
    }

    /// <summary>Multiplying first gives 0.3 and not 0.30000000000000004, unless that overflows.</summary>
    private double Spaced(int index, int count)
    {
        double elapsed = settings.Span * index / (count - 1);
        elapsed = double.IsFinite(elapsed) ? elapsed : settings.Span / (count - 1) * index;
        return index == count - 1 ? settings.To : settings.From + elapsed;
    }

    private void Add(double time, Stepper stepper)
    {
        stepper.StateAt(time, point);
        Add(time, point[0]);
    }

    private void Add(double time, ReadOnlySpan<double> state)
    {
        readout.Evaluate(time, state, values);
        Times.Add(time);
        for (int k = 0; k < values.Length; k++)
            Series[k].Add(values[k]);
    }
}
