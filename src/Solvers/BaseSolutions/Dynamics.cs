using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// The field as the solvers see it: each variable divided by its natural size, and grids stored point by point.
/// </summary>
internal sealed class Dynamics
{
    public Dynamics(
        VectorField field, Sparsity pattern, double[] scale, double rate, double slowRate, List<ConservationLaw> laws)
    {
        Field = field;
        Pattern = pattern;
        Scale = scale;
        Rate = rate;
        SlowRate = slowRate;
        Rotation = field.Symmetry is { } generator ? new Rotation(generator, pattern, scale) : null;
        Laws = laws;
        Normals = laws.ConvertAll(law =>
        {
            var normal = new double[scale.Length];
            foreach (var (variable, weight) in law.Variables.Zip(law.Weights))
                normal[variable] = weight * scale[variable] / scale[law.Pivot];
            return normal;
        });
        LeastShares = Array.ConvertAll(scale, _ => 1.0);
        InverseScale = Array.ConvertAll(scale, size => 1 / size);
        OutputScale = [.. InverseScale];
        foreach (var law in laws.FindAll(law => law.IsSetAside))
            OutputScale[law.Pivot] = 0;
        EntryScale = new double[pattern.Count];
        for (int e = 0; e < pattern.Count; e++)
            EntryScale[e] = scale[pattern.Columns[e]] * OutputScale[pattern.Rows[e]];
    }

    public VectorField Field { get; }

    public FieldKernels Kernels => Field.Kernels;

    public int Dimension => Scale.Length;

    /// <summary>Begins with the kernels' own entries of J, in their order.</summary>
    public Sparsity Pattern { get; }

    /// <summary>Powers of two, so that scaling is exact.</summary>
    public double[] Scale { get; }

    public double[] InverseScale { get; }

    /// <summary>The factor that takes each equation to scaled variables; zero for one that is set aside.</summary>
    public double[] OutputScale { get; }

    /// <summary>The share of its scale at which each variable stood when the scale was last found to fit.</summary>
    public double[] LeastShares { get; private init; }

    /// <summary>The factor that takes each entry of J from the model's units to scaled variables.</summary>
    public double[] EntryScale { get; }

    /// <summary>The size of the fastest eigenvalue at the start.</summary>
    public double Rate { get; }

    /// <summary>The rate of the slowest variable there.</summary>
    public double SlowRate { get; }

    public Rotation? Rotation { get; }

    public List<ConservationLaw> Laws { get; }

    /// <summary>Each law's ℓ in scaled variables.</summary>
    public List<double[]> Normals { get; }

    /// <summary>Each law's level, scaled as its pivot is.</summary>
    public double[] Levels(double[] parameters)
    {
        double[] levels = MovingLevels(start => start.At(parameters));
        for (int k = 0; k < levels.Length; k++)
            levels[k] += Laws[k].FixedLevel / Scale[Laws[k].Pivot];
        return levels;
    }

    /// <summary>The part of each that follows the parameters, or a derivative of that part.</summary>
    public double[] MovingLevels(Func<MovingStart, double[]> part)
    {
        double[]? state = null;
        var levels = new double[Laws.Count];
        for (int k = 0; k < levels.Length; k++)
            levels[k] = Laws[k].Start is { } start ? Laws[k].Total(state ??= part(start)) / Scale[Laws[k].Pivot] : 0;
        return levels;
    }

    public Dynamics Rescaled(double[] scale, double[] leastShares) =>
        new(Field, Pattern, scale, Rate, SlowRate, Laws) { LeastShares = leastShares };

    /// <summary>States, or rows of a series, that are given in other scales.</summary>
    public double[] Import(Dynamics from, double[] states) => from == this ? states : FromModel(from.ToModel(states));

    /// <summary>The same for what is dotted with states.</summary>
    public double[] ImportDual(Dynamics from, double[] rows) => from.Import(this, rows);

    /// <summary>The entries of J, of the symmetry's generator, and of the terms that hold the laws.</summary>
    public static Sparsity PatternOf(VectorField field, List<ConservationLaw> laws)
    {
        int[] rows = [.. field.Kernels.JacobianRows, .. field.Symmetry?.Rows ?? []];
        int[] columns = [.. field.Kernels.JacobianColumns, .. field.Symmetry?.Columns ?? []];
        foreach (var law in laws)
        {
            rows = [.. rows, .. Array.ConvertAll(law.Variables, _ => law.Pivot)];
            columns = [.. columns, .. law.Variables];
        }
        return new(field.Variables.Count, rows, columns);
    }

    /// <summary>The field in a frame that turns at the speed <paramref name="drift"/>.</summary>
    public FieldSample At(double[] parameters, double[] times, double[] states, double drift = 0) =>
        new(this, parameters, times, states, drift);

    public FieldSample At(double[] parameters, double time, double[] state) => At(parameters, [time], state);

    /// <summary>States, or rows of a series, in the model's own units.</summary>
    public double[] ToModel(ReadOnlySpan<double> scaled) => Multiplied(scaled, Scale);

    /// <summary>The variables that results show.</summary>
    public IReadOnlyList<string> ShownVariables => (Field.Original ?? Field).Variables;

    /// <summary>Rows with those alone.</summary>
    public double[] Shown(double[] rows) =>
        Field.Original is null ? rows : Dense.Columns(rows, Dimension, 0, ShownVariables.Count);

    /// <summary>The vector whose dot product with a scaled state is their inner product in the model's units.</summary>
    public double[] InModelMetric(double[] scaled) => ToModel(ToModel(scaled));

    public double[] FromModel(ReadOnlySpan<double> states) => Multiplied(states, InverseScale);

    /// <summary>Each row with its entries multiplied by the factors.</summary>
    public static double[] Multiplied(ReadOnlySpan<double> rows, double[] factors)
    {
        double[] result = rows.ToArray();
        for (int start = 0; start < result.Length; start += factors.Length)
        {
            for (int i = 0; i < factors.Length; i++)
                result[start + i] *= factors[i];
        }
        return result;
    }
}
