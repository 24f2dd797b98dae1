using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>The initial values that are formulas of the parameters, in the model's units; the others count as 0.</summary>
internal sealed class MovingStart(VectorField field)
{
    private readonly FieldKernels kernels = field.StartKernels();

    public double[] At(double[] parameters)
    {
        var start = new double[kernels.Dimension];
        kernels.Field(new(parameters, [0], new double[start.Length]), start);
        return start;
    }

    public double[] Slope(int parameter, double[] parameters)
    {
        var slope = new double[kernels.Dimension];
        kernels.ByParameter(parameter, new(parameters, [0], new double[slope.Length]), slope);
        return slope;
    }

    /// <summary>Taylor coefficient k, where the parameter has the k <paramref name="shifts"/>.</summary>
    public double[] Taylor(int parameter, int order, double[] shifts, double[] parameters)
    {
        // Each order has a block of inputs: the variables, which are not read, and then the parameter.
        int n = kernels.Dimension;
        var inputs = new double[(order + 1) * (n + 1)];
        for (int j = 1; j <= shifts.Length; j++)
            inputs[j * (n + 1) + n] = shifts[j - 1];
        var all = new double[order * n];
        kernels.Taylor(parameter, order, ofJacobian: false).Run(new GridPoints(parameters, [0], inputs), all);
        return all[((shifts.Length - 1) * n)..(shifts.Length * n)];
    }

    /// <summary>Whether a law's level differs between the middle of a range and either of its ends.</summary>
    public bool Changes(ConservationLaw law, Axis axis, double[] parameters)
    {
        double Level(double share)
        {
            double[] moved = [.. parameters];
            moved[axis.Index] = axis.From + share * axis.Width;
            return law.Total(At(moved));
        }

        return Level(0) != Level(0.5) || Level(1) != Level(0.5);
    }
}
