using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// Finds the natural size of each variable from the field alone, so that no answer depends on the model's units.
/// A variable is at least as large as its value and as its response to the others, and may be as large as leaves the
/// Jacobian nearly unchanged.
/// </summary>
internal sealed class NaturalScale
{
    /// <summary>Sizes are sought within this many powers of two either way.</summary>
    private const int Widest = 100;

    /// <summary>More groups than this, as the modes of a field are, share one size.</summary>
    private const int MostGroups = 20;

    /// <summary>The change of J, as a share of the rates, up to which a move is gentle.</summary>
    private const double Gentle = 0.1;

    /// <summary>A row whose rate is below this share of the fastest has none of its own.</summary>
    private const double NoRate = 1e-8;

    /// <summary>Couplings that agree both ways within this factor exchange one quantity between two places.</summary>
    private const double Exchange = 2;

    /// <summary>Near the middle of a range, but not on it, where models tend to be degenerate.</summary>
    private const double Middle = 0.4;

    private readonly VectorField field;
    private readonly Sparsity pattern;
    private readonly double[] state;
    private readonly double[] sizes;
    private readonly double[] rowRates;
    private readonly double[][] parameterSets;
    private readonly double[][] jacobians;
    private readonly double rate;
    private bool[]? growing;

    private NaturalScale(VectorField field, Sparsity pattern, double[] state, double[] sizes, double[][] parameterSets)
    {
        this.field = field;
        this.pattern = pattern;
        this.state = state;
        this.sizes = sizes;
        this.parameterSets = parameterSets.Length > 1 && !Vectors.IsFinite(Jacobian(parameterSets[1], state))
            ? parameterSets[..1]
            : parameterSets;
        jacobians = Array.ConvertAll(
            this.parameterSets, set => Array.ConvertAll(Jacobian(set, state), entry => double.IsFinite(entry) ? entry : 0));

        // The rate of a row is its largest √|J_ij J_ji|, which no unit changes.
        rowRates = new double[state.Length];
        foreach (double[] jacobian in jacobians)
        {
            for (int e = 0; e < pattern.Count; e++)
            {
                int row = pattern.Rows[e];
                if (pattern.IndexOf(pattern.Columns[e], row) is >= 0 and int mirror)
                    rowRates[row] = Math.Max(rowRates[row], Math.Sqrt(Math.Abs(jacobian[e] * jacobian[mirror])));
            }
        }
        rate = Vectors.MaxAbs(rowRates) is > 0 and var fastest ? fastest : 1;
        for (int i = 0; i < rowRates.Length; i++)
            rowRates[i] = rowRates[i] > NoRate * rate ? rowRates[i] : rate;
    }

    /// <summary>The scales at the start of a study.</summary>
    public static Dynamics Of(VectorField field, Sparsity pattern, double[] state, Axis axis, List<ConservationLaw> laws)
    {
        // A coupling that vanishes at the starting value may be the one that matters.
        double[] middle = field.ParameterValues;
        middle[axis.Index] = axis.From + Middle * axis.Width;
        var scale = new NaturalScale(field, pattern, state, Array.ConvertAll(state, Math.Abs), [field.ParameterValues, middle]);
        scale.Spread(overwrite: true);
        scale.FromForces(axis);
        if (Vectors.Least(scale.sizes) == 0)
            scale.SeedTheRest();
        scale.Stretch(Vectors.Indices(state.Length), least: 0, Gentle);
        scale.ShareAlongSymmetry();
        return new(field, pattern, Array.ConvertAll(scale.sizes, PowerOfTwo), scale.rate, Vectors.Least(scale.rowRates), laws);
    }

    /// <summary>The scales at a solution along a branch, none below the least sizes given.</summary>
    public static double[] At(BaseSolution solution, double[] least)
    {
        var scale = Along(solution, least);
        scale.Spread(overwrite: true);
        scale.Stretch(Vectors.Indices(least.Length), least: 0, Gentle);
        scale.ShareAlongSymmetry();
        return Array.ConvertAll(scale.sizes, PowerOfTwo);
    }

    /// <summary>
    /// The power of two by which a group of variables can grow before the field feels it. Zero if it already does,
    /// or never will.
    /// </summary>
    public static int Headroom(BaseSolution solution, double[] sizes, int[] group)
    {
        // The group's response to the others grows in step with it, and so sets no bound. Nor does its own rate, which
        // is nearly zero where it grows at a standstill of the parameter.
        var scale = Along(solution, sizes);
        scale.growing = new bool[sizes.Length];
        foreach (int i in group)
        {
            scale.growing[i] = true;
            scale.rowRates[i] = Math.Max(scale.rowRates[i], solution.Dynamics.SlowRate);
        }
        return scale.LargestGentlePower(group, least: 0, Gentle) ?? 0;
    }

    /// <summary>The nearest one, so that scaling is exact.</summary>
    public static double PowerOfTwo(double size) => Math.ScaleB(1, Math.ILogB(1.41 * size));

    private static NaturalScale Along(BaseSolution solution, double[] sizes)
    {
        var dynamics = solution.Dynamics;
        return new(dynamics.Field, dynamics.Pattern, dynamics.ToModel(solution.Start), [.. sizes], [solution.Parameters]);
    }

    /// <summary>Variables that the symmetry turns into each other are of one size.</summary>
    private void ShareAlongSymmetry()
    {
        for (int e = 0; field.Symmetry is { } generator && e < generator.Rows.Length; e++)
        {
            double turned = Math.Abs(generator.Values[e]) * sizes[generator.Columns[e]] / generator.Harmonics;
            sizes[generator.Rows[e]] = Math.Max(sizes[generator.Rows[e]], turned);
        }
    }

    /// <summary>A variable is at least as large as its response to the others: s_i ≥ |J_ij| s_j / (its own rate).</summary>
    private bool Spread(bool overwrite)
    {
        double[] known = [.. sizes];
        foreach (double[] jacobian in jacobians)
        {
            for (int e = 0; e < pattern.Count; e++)
            {
                int i = pattern.Rows[e];
                if (overwrite || known[i] == 0)
                    sizes[i] = Math.Max(sizes[i], Math.Abs(jacobian[e]) * known[pattern.Columns[e]] / rowRates[i]);
                if (!overwrite && known[i] == 0 && IsExchange(jacobian, e))
                    sizes[i] = Math.Max(sizes[i], known[pattern.Columns[e]]);
            }
        }
        return Vectors.MaxAbs(known.Minus(sizes)) > 0;
    }

    /// <summary>
    /// Such neighbours, as the cells of a cable are, have one size. Their responses alone would fall geometrically
    /// along the chain.
    /// </summary>
    private bool IsExchange(double[] jacobian, int entry) =>
        pattern.IndexOf(pattern.Columns[entry], pattern.Rows[entry]) is >= 0 and int mirror
        && jacobian[entry] / jacobian[mirror] is > 1 / Exchange and < Exchange;

    private void SpreadToAll()
    {
        while (Spread(overwrite: false))
            continue;
    }

    /// <summary>A variable that starts at zero takes the size to which the field, or the parameter, would push it.</summary>
    private void FromForces(Axis axis)
    {
        SpreadToAll();
        double[] force = Field(state);
        var slope = new double[state.Length];
        field.Kernels.ByParameter(axis.Index, new GridPoints(parameterSets[0], [0.0], state), slope);
        for (int i = 0; i < sizes.Length; i++)
        {
            double push = (Math.Abs(force[i]) + Math.Abs(slope[i]) * axis.Width) / rowRates[i];
            if (sizes[i] == 0 && double.IsFinite(push))
                sizes[i] = push;
        }
        SpreadToAll();
    }

    /// <summary>
    /// What nothing pushes gets relative sizes from its linear couplings, and each coupled group a common one from the
    /// nonlinearity.
    /// </summary>
    private void SeedTheRest()
    {
        List<int[]> groups = [];
        while (Array.IndexOf(sizes, 0) is >= 0 and int seed)
        {
            double[] before = [.. sizes];
            sizes[seed] = 1;
            SpreadToAll();
            groups.Add(Array.FindAll(Vectors.Indices(sizes.Length), i => sizes[i] != before[i]));
        }
        Stretch([.. groups.SelectMany(group => group)], least: -Widest, allowed: 1);
        if (groups.Count is < 2 or > MostGroups)
            return;

        // A group on which J does not depend must not hold the others back. It is made huge for the while.
        var passive = groups.FindAll(group => IsGentle(group, Widest, 1));
        var active = groups.FindAll(group => !passive.Contains(group));
        passive.ForEach(group => Multiply(group, Widest));
        for (int round = 0; round < 2; round++)
            active.ForEach(group => Stretch(group, least: 0, allowed: 1));
        passive.ForEach(group => Multiply(group, -Widest));

        // It is then as large as its response to them.
        double[] force = Field(Moved([.. active.SelectMany(group => group)], sizes)).Minus(Field(state));
        foreach (int[] group in passive)
        {
            if (group.Max(i => Math.Abs(force[i]) / (rowRates[i] * sizes[i])) is > 0 and < double.MaxValue and var response)
                Multiply(group, Math.ILogB(response));
        }
    }

    private void Stretch(int[] group, int least, double allowed) =>
        Multiply(group, LargestGentlePower(group, least, allowed) ?? 0);

    /// <summary>By bisection; null if no power is gentle, or all are.</summary>
    private int? LargestGentlePower(int[] group, int least, double allowed)
    {
        int low = least;
        int high = Widest;
        if (!IsGentle(group, low, allowed) || IsGentle(group, high, allowed))
            return null;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (IsGentle(group, middle, allowed))
                low = middle;
            else
                high = middle;
        }
        return low;
    }

    private void Multiply(int[] group, int power)
    {
        foreach (int i in group)
            sizes[i] = Math.ScaleB(sizes[i], power);
    }

    /// <summary>Whether J changes by no more than the allowed share when the group moves by its sizes times 2^power.</summary>
    private bool IsGentle(int[] group, int power, double allowed)
    {
        double[] trial = [.. sizes];
        foreach (int i in group)
            trial[i] = Math.ScaleB(sizes[i], power);
        double[] moved = Moved(group, trial);
        for (int set = 0; set < parameterSets.Length; set++)
        {
            double[] jacobian = Jacobian(parameterSets[set], moved);
            for (int e = 0; e < pattern.Count; e++)
            {
                int row = pattern.Rows[e];
                if (growing is not null && growing[row] && !growing[pattern.Columns[e]])
                    continue;
                double change = Math.Abs(jacobian[e] - jacobians[set][e]) * trial[pattern.Columns[e]];
                if (!(change <= allowed * rowRates[row] * trial[row]))
                    return false;
            }
        }
        return true;
    }

    /// <summary>Each variable moves up by between half its size and all of it, so that no symmetry hides the change.</summary>
    private double[] Moved(int[] group, double[] by)
    {
        double[] direction = Vectors.Generic(state.Length);
        double[] moved = [.. state];
        foreach (int i in group)
            moved[i] += by[i] * (0.75 + 0.25 * direction[i]);
        return moved;
    }

    private double[] Field(double[] at)
    {
        var values = new double[at.Length];
        field.Kernels.Field(new GridPoints(parameterSets[0], [0.0], at), values);
        return values;
    }

    private double[] Jacobian(double[] parameters, double[] at)
    {
        var values = new double[pattern.Count];
        field.Kernels.Jacobian(new GridPoints(parameters, [0.0], at), values.AsSpan(0, field.Kernels.JacobianRows.Length));
        return values;
    }
}
