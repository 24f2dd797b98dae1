using Tori.Compile;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Presenting;

/// <summary>Chooses the pictures that are saved with a diagram, and adds the <c>aux</c> quantities to them.</summary>
internal sealed class SketchbookPresenter
{
    // A page of a few megabytes has room for so many quantities, and for sketches of so many numbers in all.
    private const int MostVariables = 60;
    private const int MostAux = 20;
    private const int MostNumbers = 150_000;

    /// <summary>A number keeps so many digits of its quantity's range, or of its own size if that is less.</summary>
    private const int Digits = 5;

    private readonly StudySettings settings;
    private readonly Readout? readout;
    private readonly int[] variables;
    private readonly string[] aux;

    private SketchbookPresenter(StudySettings settings, List<BranchSample> samples)
    {
        this.settings = settings;
        variables = Liveliest.Of(samples, MostVariables);
        readout = AuxOf(settings.Field);
        string[] names = readout?.Names[settings.Field.Variables.Count..] ?? [];
        aux = names[..Math.Min(names.Length, MostAux)];
    }

    public static Sketchbook Of(StudySettings settings, List<Branch> branches)
    {
        List<BranchSample> samples = [];
        foreach (var branch in branches)
            samples.AddRange(branch.Samples);
        var presenter = new SketchbookPresenter(settings, samples);

        // Where there is no room for all, every so many samples keep their sketch.
        long all = 0;
        foreach (var sample in samples)
            all += presenter.SizeOf(sample);
        long stride = all / MostNumbers + 1;
        long room = MostNumbers;
        Dictionary<BranchSample, Picture> pictures = [];
        foreach (var branch in branches)
        {
            int seen = 0;
            foreach (var sample in branch.Samples)
            {
                long size = presenter.SizeOf(sample);
                bool keepsSketch = size > 0 && seen++ % stride == 0 && size <= room;
                room -= keepsSketch ? size : 0;
                if (keepsSketch || presenter.aux.Length > 0)
                    pictures[sample] = presenter.PictureOf(sample, keepsSketch);
            }
        }
        return new(presenter.variables, presenter.aux, pictures);
    }

    /// <summary>Null if there are none that can be evaluated. On a torus of two forcings, a state has no one time.</summary>
    private static Readout? AuxOf(VectorField field)
    {
        try
        {
            return field.Model?.Syntax.OutputNames.Count > 0 ? Readout.Of(field, []) : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>Short decimals keep the files small.</summary>
    private static void Round(double[][] laps, int width)
    {
        for (int i = 0; i < width; i++)
        {
            var (least, greatest) = Range(laps, width, i);
            foreach (double[] lap in laps)
            {
                for (int at = i; at < lap.Length; at += width)
                {
                    double size = Math.Min(Math.Abs(lap[at]), greatest > least ? greatest - least : double.MaxValue);
                    double scale = Math.Pow(10, Digits - Math.Ceiling(Math.Log10(size)));
                    if (double.IsNormal(scale))
                        lap[at] = Math.Round(lap[at] * scale) / scale;
                }
            }
        }
    }

    private static (double Least, double Greatest) Range(double[][] laps, int width, int column)
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double[] lap in laps)
        {
            for (int at = column; at < lap.Length; at += width)
                (least, greatest) = (Math.Min(least, lap[at]), Math.Max(greatest, lap[at]));
        }
        return (least, greatest);
    }

    private long SizeOf(BranchSample sample) =>
        sample.Sketch is { } sketch ? (long)sketch.Times.Length * (1 + sketch.Laps.Length * (variables.Length + aux.Length)) : 0;

    private Picture PictureOf(BranchSample sample, bool keepsSketch)
    {
        var sketch = sample.Sketch ?? new([0], [sample.State]);
        double[] parameters = settings.Field.ParameterValues;
        parameters[settings.Axis.Index] = sample.Value;
        if (settings.Second is { } second && sample.Second is { } value)
            parameters[second.Index] = value;

        int width = variables.Length + aux.Length;
        double[][] laps = Array.ConvertAll(sketch.Laps, lap => Quantities(parameters, sketch.Times, lap));
        var (minimum, maximum) = (new double[aux.Length], new double[aux.Length]);
        for (int k = 0; k < aux.Length; k++)
            (minimum[k], maximum[k]) = Range(laps, width, variables.Length + k);
        if (!keepsSketch)
            return new(minimum, maximum, null);

        double[] times = sketch.Times.Times(1);
        Round([times], 1);
        Round(laps, width);
        return new(minimum, maximum, new(times, laps));
    }

    /// <summary>The chosen variables and the aux at each time.</summary>
    private double[] Quantities(double[] parameters, double[] times, double[] states)
    {
        int n = states.Length / times.Length;
        int width = variables.Length + aux.Length;
        var rows = new double[times.Length * width];
        var read = new double[readout?.Names.Length ?? n];
        for (int k = 0; k < times.Length; k++)
        {
            for (int i = 0; i < variables.Length; i++)
                rows[k * width + i] = states[k * n + variables[i]];
            readout?.Evaluate(parameters, times[k], states.AsSpan(k * n, n), read);
            Array.Copy(read, n, rows, k * width + variables.Length, aux.Length);
        }
        return rows;
    }
}
