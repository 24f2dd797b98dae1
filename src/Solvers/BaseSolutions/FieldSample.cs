using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>The scaled field and its derivatives at a fixed set of points.</summary>
internal sealed class FieldSample
{
    private readonly Dynamics dynamics;
    private readonly double[] parameters, times, states, modelStates;
    private readonly double drift;

    public FieldSample(Dynamics dynamics, double[] parameters, double[] times, double[] states, double drift)
    {
        this.dynamics = dynamics;
        this.parameters = parameters;
        this.times = times;
        this.states = states;
        this.drift = drift;
        modelStates = ForKernel(states);
        Work.Add(1000 + 15L * times.Length * dynamics.Pattern.Count);
    }

    private delegate void Kernel(Span<double> result);

    private GridPoints Points => new(parameters, times, modelStates);

    private FieldKernels Kernels => dynamics.Kernels;

    /// <summary>F − cAx, with the terms that hold the conservation laws.</summary>
    public double[] Field()
    {
        double[] field = Run(result => Kernels.Field(Points, result));
        if (drift != 0)
            Vectors.AddScaled(field, -drift, dynamics.Rotation!.Apply(states));
        double[] levels = dynamics.Laws.Count == 0 ? [] : dynamics.Levels(parameters);
        for (int k = 0, n = dynamics.Dimension; k < levels.Length; k++)
        {
            var law = dynamics.Laws[k];
            for (int start = 0; start < states.Length; start += n)
            {
                double excess = Vectors.Dot(dynamics.Normals[k], states.AsSpan(start)) - levels[k];
                field[start + law.Pivot] -= dynamics.SlowRate * excess;
            }
        }
        return field;
    }

    /// <summary>The entries of the dynamics' pattern, point by point.</summary>
    public double[] Jacobian()
    {
        int entries = Kernels.JacobianRows.Length;
        double[] jacobian = Run(result => Kernels.Jacobian(Points, result), entries, dynamics.EntryScale);
        if (drift != 0)
            dynamics.Rotation!.AddTo(jacobian, dynamics.Pattern.Count, -drift);
        for (int k = 0; k < dynamics.Laws.Count; k++)
        {
            foreach (int variable in dynamics.Laws[k].Variables)
            {
                int entry = dynamics.Pattern.IndexOf(dynamics.Laws[k].Pivot, variable);
                for (int at = entry; at < jacobian.Length; at += dynamics.Pattern.Count)
                    jacobian[at] -= dynamics.SlowRate * dynamics.Normals[k][variable];
            }
        }
        return jacobian;
    }

    /// <summary>The side of each switch that each point is on, point by point.</summary>
    public double[] SwitchSides()
    {
        double[] unscaled = [.. Kernels.SwitchPlaces.Select(_ => 1.0)];
        return Run(result => Kernels.SwitchSides(Points, result), unscaled.Length, unscaled);
    }

    public double[] Second(double[] u, double[] v) =>
        Run(result => Kernels.Second(Points, ForKernel(u), ForKernel(v), result));

    public double[] Third(double[] u, double[] v, double[] w) =>
        Run(result => Kernels.Third(Points, ForKernel(u), ForKernel(v), ForKernel(w), result));

    /// <summary>∂F/∂λ at fixed phase of the forcing.</summary>
    public double[] ByParameter(int parameter) => WithLevels(
        AtFixedPhase(parameter, index => Run(result => Kernels.ByParameter(index, Points, result))),
        start => start.Slope(parameter, parameters));

    /// <summary>(∂J/∂λ) u at fixed phase of the forcing.</summary>
    public double[] Mixed(int parameter, double[] u) =>
        AtFixedPhase(parameter, index => Run(result => Kernels.Mixed(index, Points, ForKernel(u), result)));

    /// <summary>
    /// Taylor coefficient k of F or J along a path. The states have the further coefficients <paramref name="terms"/>,
    /// and the parameter has the k <paramref name="shifts"/>. The linear terms that the solvers add are left out.
    /// </summary>
    public double[] Taylor(
        int parameter, int order, IReadOnlyList<double[]> terms, ReadOnlySpan<double> shifts, bool ofJacobian = false)
    {
        int points = times.Length;
        int n = dynamics.Dimension;
        int k = shifts.Length;

        // Each order has a block of inputs: the n variables and then the parameter, at every point.
        int block = (n + 1) * points;
        double[] inputs = modelStates.Resized((order + 1) * block);
        for (int j = 1; j <= terms.Count; j++)
            ForKernel(terms[j - 1]).CopyTo(inputs, j * block);
        for (int j = 1; j <= k; j++)
            inputs.AsSpan(j * block + n * points, points).Fill(shifts[j - 1]);

        int outputs = ofJacobian ? Kernels.JacobianRows.Length : n;
        double[] factors = ofJacobian ? dynamics.EntryScale : dynamics.OutputScale;
        var all = new double[order * outputs * points];
        Kernels.Taylor(parameter, order, ofJacobian).Run(new GridPoints(parameters, times, inputs), all);
        double[] term = Run(result => all.AsSpan((k - 1) * result.Length, result.Length).CopyTo(result), outputs, factors);
        double[] path = shifts.ToArray();
        return ofJacobian ? term : WithLevels(term, start => start.Taylor(parameter, order, path, parameters));
    }

    /// <summary>Adds to a derivative of F that of the laws' levels, through the terms that hold them.</summary>
    private double[] WithLevels(double[] derivative, Func<MovingStart, double[]> ofStart)
    {
        double[] levels = dynamics.MovingLevels(ofStart);
        for (int k = 0; k < levels.Length; k++)
        {
            for (int at = dynamics.Laws[k].Pivot; at < derivative.Length; at += dynamics.Dimension)
                derivative[at] += dynamics.SlowRate * levels[k];
        }
        return derivative;
    }

    /// <summary>t = θP(λ)/2π, so d/dλ = ∂/∂λ + (t P′/P) ∂/∂t.</summary>
    private double[] AtFixedPhase(int parameter, Func<int, double[]> partial)
    {
        double[] result = partial(parameter);
        double periodRate = dynamics.Field.Forcing is { } period
            ? period.Derivative(parameter, parameters) / period.Value(parameters)
            : 0;
        if (periodRate == 0)
            return result;
        double[] byTime = partial(FieldKernels.Time);
        for (int j = 0, n = dynamics.Dimension; j < times.Length; j++)
            Vectors.AddScaled(result.AsSpan(j * n), periodRate * times[j], byTime.AsSpan(j * n, n));
        return result;
    }

    /// <summary>From scaled and point by point to the kernels' form: model units, variable by variable.</summary>
    private double[] ForKernel(double[] rows)
    {
        var result = new double[rows.Length];
        double[] scale = dynamics.Scale;
        for (int i = 0; i < scale.Length; i++)
        {
            var target = result.AsSpan(i * times.Length, times.Length);
            for (int j = 0, at = i; j < target.Length; j++, at += scale.Length)
                target[j] = rows[at] * scale[i];
        }
        return result;
    }

    private double[] Run(Kernel kernel) => Run(kernel, dynamics.Dimension, dynamics.OutputScale);

    /// <summary>A kernel's outputs, scaled and stored point by point. Any further factors give zeros.</summary>
    private double[] Run(Kernel kernel, int outputs, double[] factors)
    {
        using var lease = new Lease(outputs * times.Length);
        var result = new double[factors.Length * times.Length];
        kernel(lease.Space);
        for (int i = 0; i < outputs; i++)
        {
            var source = lease.Space.Slice(i * times.Length, times.Length);
            for (int j = 0, at = i; j < source.Length; j++, at += factors.Length)
                result[at] = source[j] * factors[i];
        }
        return result;
    }
}
