using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>
/// Kernels over a user's own function, one point at a time. The Jacobian is dense, and there are no higher derivatives.
/// </summary>
internal sealed class DelegateKernels(
    Func<double[], double[], double, double[]> function,
    Func<double[], double[], double, double[][]>? jacobian,
    ModelValues typical,
    bool dependsOnTime) : FieldKernels
{
    public override int Dimension => typical.Variables.Count;

    public override int[] JacobianRows =>
        field ??= [.. Enumerable.Range(0, Dimension * Dimension).Select(entry => entry / Dimension)];

    public override int[] JacobianColumns =>
        field ??= [.. Enumerable.Range(0, Dimension * Dimension).Select(entry => entry % Dimension)];

    public override bool DependsOnTime => dependsOnTime;

    public override bool HasHigherDerivatives => false;

    public DelegateKernels Forced() => new(function, jacobian, typical, dependsOnTime: true);

    public override void Field(in GridPoints at, Span<double> result)
    {
        for (int j = 0; j < at.Count; j++)
        {
            Scatter(Evaluate(Gather(at.States, at.Count, j), at.Parameters, at.Times[j]), result, at.Count, j);
        }
    }

    public override void Jacobian(in GridPoints at, Span<double> result)
    {
        for (int j = 0; j < at.Count; j++)
        {
            var matrix = Matrix(at, j);
            for (int row = 0; row < Dimension; row++)
            {
                Scatter(matrix[row], result[(row * Dimension * at.Count)..], at.Count, j);
            }
        }
    }

    public override void JacobianTimes(in GridPoints at, ReadOnlySpan<double> u, Span<double> result)
    {
        for (int j = 0; j < at.Count; j++)
        {
            var direction = Gather(u, at.Count, j);
            Scatter(Array.ConvertAll(Matrix(at, j), row => row.Zip(direction, (a, b) => a * b).Sum()), result, at.Count, j);
        }
    }

    public override void ByParameter(int parameter, in GridPoints at, Span<double> result)
    {
        double[] parameters = [.. at.Parameters];
        for (int j = 0; j < at.Count; j++)
        {
            var state = Gather(at.States, at.Count, j);
            double time = at.Times[j];
            var slope = parameter == Time
                ? CentralDifference.Derivative(t => Evaluate(state, parameters, t), time, 0)
                : CentralDifference.Derivative(p => Evaluate(state, Moved(parameters, parameter, p), time), parameters[parameter], typical.ParameterValues[parameter]);
            Scatter(slope, result, at.Count, j);
        }
    }

    public override void Mixed(int parameter, in GridPoints at, ReadOnlySpan<double> u, Span<double> result) =>
        throw NoHigherDerivatives();

    public override void Second(in GridPoints at, ReadOnlySpan<double> u, ReadOnlySpan<double> v, Span<double> result) => throw NoHigherDerivatives();

    public override void Third(in GridPoints at, ReadOnlySpan<double> u, ReadOnlySpan<double> v, ReadOnlySpan<double> w, Span<double> result) =>
        throw NoHigherDerivatives();

    private static NotSupportedException NoHigherDerivatives() =>
        new("a field given as a delegate has no second or third derivatives");

    private static double[] Moved(double[] values, int index, double value)
    {
        double[] moved = [.. values];
        moved[index] = value;
        return moved;
    }

    private static void Scatter(double[] values, Span<double> grid, int count, int point)
    {
        for (int i = 0; i < values.Length; i++)
        {
            grid[(i * count) + point] = values[i];
        }
    }

    private double[] Gather(ReadOnlySpan<double> grid, int count, int point)
    {
        var values = new double[Dimension];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = grid[(i * count) + point];
        }

        return values;
    }

    // Everything is copied, since the function may change its arguments or reuse its result.
    private double[] Evaluate(double[] state, ReadOnlySpan<double> parameters, double time) =>
        function([.. state], [.. parameters], time) is { } value && value.Length == Dimension
            ? [.. value]
            : throw new InvalidOperationException($"the field's function must return {Dimension} values, one for each variable");

    private double[][] Matrix(in GridPoints at, int point)
    {
        var state = Gather(at.States, at.Count, point);
        double[] parameters = [.. at.Parameters];
        double time = at.Times[point];
        if (jacobian is not null)
        {
            return jacobian(state, parameters, time) is { } matrix && matrix.Length == Dimension && Array.TrueForAll(matrix, row => row?.Length == Dimension)
                ? matrix
                : throw new InvalidOperationException($"the Jacobian's function must return {Dimension} rows of {Dimension} values");
        }

        double[][] columns =
        [
            .. state.Select((value, i) => CentralDifference.Derivative(x => Evaluate(Moved(state, i, x), parameters, time), value, typical.State[i])),
        ];
        return [.. state.Select((_, row) => Array.ConvertAll(columns, column => column[row]))];
    }
}
