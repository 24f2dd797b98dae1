using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tori.Solvers.Simulation;

/// <summary>Vectors of one length, side by side and padded to whole registers, so that sums of them are fast.</summary>
internal sealed class Rows(int count, int length)
{
    private readonly int width = Vectors.Padded(length);
    private readonly double[] entries = new double[count * Vectors.Padded(length)];

    public Span<double> this[int row] => entries.AsSpan(row * width, length);

    /// <summary>
    /// Sets a row to factor · Σ_k weights[k] · terms[k], plus the first row of an origin if one is given.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(int row, ReadOnlySpan<double> weights, Rows terms, double factor = 1, Rows? origin = null)
    {
        var target = MemoryMarshal.Cast<double, Vector<double>>(entries.AsSpan(row * width, width));
        var source = MemoryMarshal.Cast<double, Vector<double>>(terms.entries.AsSpan());
        for (int i = 0; i < target.Length; i++)
        {
            var sum = Vector<double>.Zero;
            for (int k = 0, at = i; k < weights.Length; k++, at += target.Length)
                sum += weights[k] * source[at];
            sum *= factor;
            target[i] = origin is null ? sum : sum + new Vector<double>(origin.entries, i * Vector<double>.Count);
        }
    }
}
