using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>Finds the natural size of each variable from the field alone, so that no answer depends on the model's units.</summary>
internal sealed class NaturalScale
{
    /// <summary>Sizes are sought within this many powers of two either way.</summary>
    private const int Widest = 100;

    private const int MostGroups = 20;

    private readonly VectorField field;
    private readonly Sparsity pattern;
    private readonly double[] state, sizes, rowRates;
    private readonly double[][] parameterSets, jacobians;

    private NaturalScale(VectorField field, Sparsity pattern, double[] state, Axis axis)
    {
        (this.field, this.pattern, this.state) = (field, pattern, state);
        sizes = Array.ConvertAll(state, Math.Abs);
        rowRates = new double[state.Length];

        // A coupling that vanishes at the starting value may be the one that matters, so the middle of the range is looked at too.
        double[] middle = [.. field.ParameterValues];
        middle[axis.Index] = axis.From + 0.4 * axis.Width;
        parameterSets = Vectors.IsFinite(Jacobian(middle, state)) ? [field.ParameterValues, middle] : [field.ParameterValues];
        jacobians = Array.ConvertAll(parameterSets, parameters => Array.ConvertAll(Jacobian(parameters, state), entry => double.IsFinite(entry) ? entry : 0));
        foreach (double[] jacobian in jacobians)
        {
            for (int e = 0; e < pattern.Count; e++)
            {
                if (pattern.IndexOf(pattern.Columns[e], pattern.Rows[e]) is >= 0 and int mirror)
                    rowRates[pattern.Rows[e]] = Math.Max(rowRates[pattern.Rows[e]], Math.Sqrt(Math.Abs(jacobian[e] * jacobian[mirror])));
            }
        }
        Rate = Vectors.MaxAbs(rowRates) is > 0 and var fastest ? fastest : 1;
        for (int i = 0; i < rowRates.Length; i++)
            rowRates[i] = rowRates[i] > 1e-8 * Rate ? rowRates[i] : Rate;
    }

    private double Rate { get; }

    public static Dynamics Of(VectorField field, Sparsity pattern, double[] state, Axis axis, List<ConservationLaw> laws)
    {
        var scale = new NaturalScale(field, pattern, state, axis);
        scale.Spread(overwrite: true);
        scale.FromForces(axis);
        if (Vectors.Least(scale.sizes) == 0)
            scale.SeedTheRest();
        scale.Stretch(Vectors.Indices(state.Length), least: 0, allowed: 0.1);
        for (int e = 0; field.Symmetry is { } generator && e < generator.Rows.Length; e++)
            scale.sizes[generator.Rows[e]] = Math.Max(scale.sizes[generator.Rows[e]], Math.Abs(generator.Values[e]) * scale.sizes[generator.Columns[e]] / generator.Harmonics);
        return new Dynamics(field, pattern, Array.ConvertAll(scale.sizes, size => Math.ScaleB(1, Math.ILogB(1.41 * size))), scale.Rate, Vectors.Least(scale.rowRates), laws);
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
            }
        }
        return Vectors.MaxAbs(known.Minus(sizes)) > 0;
    }

    private void SpreadToAll()
    {
        while (Spread(overwrite: false))
            continue;
    }

    /// <summary>A variable that starts at zero takes the size to which the field, or a sweep of the parameter, would push it.</summary>
    private void FromForces(Axis axis)
    {
        SpreadToAll();
        double[] force = new double[state.Length], slope = new double[state.Length];
        var at = new GridPoints(field.ParameterValues, [0.0], state);
        field.Kernels.Field(at, force);
        field.Kernels.ByParameter(axis.Index, at, slope);
        for (int i = 0; i < sizes.Length; i++)
        {
            double push = (Math.Abs(force[i]) + Math.Abs(slope[i]) * axis.Width) / rowRates[i];
            if (sizes[i] == 0 && double.IsFinite(push))
                sizes[i] = push;
        }
        SpreadToAll();
    }

    /// <summary>What nothing pushes gets relative sizes from its linear couplings, and each coupled group a common one from the nonlinearity.</summary>
    private void SeedTheRest()
    {
        List<int[]> groups = [];
        for (int seed; (seed = Array.IndexOf(sizes, 0)) >= 0;)
        {
            double[] before = [.. sizes];
            sizes[seed] = 1;
            SpreadToAll();
            groups.Add(Array.FindAll(Vectors.Indices(sizes.Length), i => sizes[i] != before[i]));
        }
        Stretch([.. groups.SelectMany(group => group)], least: -Widest, allowed: 1);
        if (groups.Count is < 2 or > MostGroups)
            return;

        // A group on which J does not depend must not hold the others back. It is made huge, and afterwards as large as its response to them.
        var passive = groups.FindAll(group => IsGentle(group, Widest, 1));
        passive.ForEach(group => Multiply(group, Widest));
        for (int round = 0; round < 2; round++)
            groups.FindAll(group => !passive.Contains(group)).ForEach(group => Stretch(group, least: 0, allowed: 1));
        double[] force = new double[state.Length], rest = new double[state.Length];
        passive.ForEach(group => Multiply(group, -Widest));
        field.Kernels.Field(new GridPoints(parameterSets[0], [0.0], state), rest);
        field.Kernels.Field(new GridPoints(parameterSets[0], [0.0], Moved([.. groups.Except(passive).SelectMany(group => group)], sizes)), force);
        foreach (int[] group in passive)
        {
            if (group.Max(i => Math.Abs(force[i] - rest[i]) / (rowRates[i] * sizes[i])) is > 0 and < double.MaxValue and var response)
                Multiply(group, Math.ILogB(response));
        }
    }

    /// <summary>Multiplies a group's sizes by the largest power of two that is gentle.</summary>
    private void Stretch(int[] group, int least, double allowed)
    {
        int low = least, high = Widest;
        if (!IsGentle(group, low, allowed) || IsGentle(group, high, allowed))
            return;
        while (high - low > 1)
            (low, high) = IsGentle(group, (low + high) / 2, allowed) ? ((low + high) / 2, high) : (low, (low + high) / 2);
        Multiply(group, low);
    }

    private void Multiply(int[] group, int power)
    {
        foreach (int i in group)
            sizes[i] = Math.ScaleB(sizes[i], power);
    }

    /// <summary>Whether J changes by no more than the allowed share when the group, its sizes times 2^power, moves by its size.</summary>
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
                if (!(Math.Abs(jacobian[e] - jacobians[set][e]) * trial[pattern.Columns[e]] <= allowed * rowRates[pattern.Rows[e]] * trial[pattern.Rows[e]]))
                    return false;
            }
        }
        return true;
    }

    private double[] Moved(int[] group, double[] by)
    {
        double[] direction = Vectors.Generic(state.Length), moved = [.. state];
        foreach (int i in group)
            moved[i] += by[i] * (0.75 + 0.25 * direction[i]);
        return moved;
    }

    private double[] Jacobian(double[] parameters, double[] at)
    {
        var values = new double[pattern.Count];
        field.Kernels.Jacobian(new GridPoints(parameters, [0.0], at), values.AsSpan(0, field.Kernels.JacobianRows.Length));
        return values;
    }
}
