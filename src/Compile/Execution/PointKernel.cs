using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Tori.Compile;

/// <summary>
/// A compiled tape of the time and the state, at fixed parameters and one point at a time. An integrator makes millions
/// of such calls, each shorter than the checks and copies that a grid needs. For one thread.
/// </summary>
internal sealed class PointKernel
{
    private const int Line = Scratch.Line;

    private readonly CompiledTape code;
    private readonly double[] invariants, inputs, results, spill;

    public PointKernel(Tape tape, CompiledTape code, double[] parameters)
    {
        this.code = code;

        // Chunks take a reference to the first invariant even if there is none.
        invariants = new double[tape.Invariants.Size + 1];
        tape.Invariants.Evaluate(parameters, invariants);
        inputs = new double[(1 + tape.Dimension) * Line];
        results = new double[tape.Outputs * Line];
        spill = new double[code.WorkLength];
    }

    /// <summary>The outputs at the state times the scale. The point fills a whole line of each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> scale, Span<double> outputs)
    {
        Vector512.Create(time).CopyTo(inputs);
        for (int i = 0; i < state.Length; i++)
        {
            Vector512.Create(state[i] * scale[i]).CopyTo(inputs, (i + 1) * Line);
        }

        ref double states = ref inputs[Line];
        foreach (var chunk in code.Chunks)
        {
            chunk(
                ref inputs[0], ref states, ref states, ref states, ref states, ref results[0],
                ref invariants[0], ref spill[0], stride: Line, first: 0, end: 1);
        }

        for (int i = 0; i * Line < results.Length; i++)
        {
            outputs[i] = results[i * Line];
        }
    }
}
