using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>The period of a forced field as a function of its parameters.</summary>
internal sealed class ForcingPeriod
{
    private readonly ScalarProgram program;
    private readonly int valueIndex;
    private readonly int[] derivativeIndices;

    /// <summary>The period is the size of the expression, so a negative frequency is as good as a positive one.</summary>
    public ForcingPeriod(ExpressionGraph graph, Node period, int parameterCount)
    {
        var derivatives = new Node[parameterCount];
        for (int i = 0; i < parameterCount; i++)
        {
            derivatives[i] = Differentiator.By(graph, [period], graph.Input(Inputs.Parameter, i))[0];
        }

        program = new ScalarProgram([period, .. derivatives]);
        valueIndex = program.IndexOf(period);
        derivativeIndices = Array.ConvertAll(derivatives, program.IndexOf);
    }

    /// <summary>The period, which is infinite where the frequency is zero.</summary>
    public double Value(ReadOnlySpan<double> parameters) => Math.Abs(Evaluate(parameters)[valueIndex]);

    public double Derivative(int parameter, ReadOnlySpan<double> parameters)
    {
        var values = Evaluate(parameters);
        double slope = parameter == FieldKernels.Time ? 0 : values[derivativeIndices[parameter]];
        return values[valueIndex] < 0 ? -slope : slope;
    }

    private Span<double> Evaluate(ReadOnlySpan<double> parameters)
    {
        var values = Scratch.Take(program.Size);
        program.Evaluate(parameters, values);
        return values;
    }
}
