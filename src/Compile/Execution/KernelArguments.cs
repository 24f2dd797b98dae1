using System.Runtime.CompilerServices;
using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>The grids that one call reads and writes. Each row has one value for each time.</summary>
internal readonly ref struct KernelArguments(
    ReadOnlySpan<double> times, ReadOnlySpan<double> states, ReadOnlySpan<double> u, ReadOnlySpan<double> v, ReadOnlySpan<double> w, Span<double> result)
{
    public readonly ReadOnlySpan<double> Times = times;
    public readonly ReadOnlySpan<double> States = states;
    public readonly ReadOnlySpan<double> U = u;
    public readonly ReadOnlySpan<double> V = v;
    public readonly ReadOnlySpan<double> W = w;
    public readonly Span<double> Result = result;

    public int Count => Times.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Input(Inputs kind) => kind switch
    {
        Inputs.State => States,
        Inputs.U => U,
        Inputs.V => V,
        Inputs.W => W,
        _ => Times,
    };

    /// <summary>Compiled code checks no bounds and computes some points twice, so both back ends rely on this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Validate(Tape tape)
    {
        bool valid = Result.Length >= (long)tape.Outputs * Count;
        for (var kind = Inputs.Time; kind <= tape.Reads; kind = (Inputs)((int)kind << 1))
        {
            if ((tape.Reads & kind) != 0)
            {
                var input = Input(kind);
                valid &= (kind == Inputs.Time || input.Length >= (long)tape.Dimension * Count) && !input.Overlaps(Result);
            }
        }

        if (!valid)
        {
            throw new ArgumentException("a kernel needs a full row for each input and output, and its result must not overlap an input");
        }
    }
}
