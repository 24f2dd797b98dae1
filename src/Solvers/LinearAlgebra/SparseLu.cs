namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// The factors of A − σ for a sparse A, in its banded order. Unless they must be exact, a singular matrix is nudged to
/// a regular one.
/// </summary>
internal sealed class SparseLu
{
    /// <summary>
    /// Small enough to touch null directions only, large enough that block elimination keeps five digits.
    /// </summary>
    public const double SmallestPivot = 1e-11;

    /// <summary>The move of the diagonal, relative to its row: above the smallest pivot, but harmless.</summary>
    public const double Nudge = 1e-9;

    /// <summary>Longer work vectors go on the heap.</summary>
    private const int LongestOnStack = 4096;

    private readonly int[] places;
    private readonly BandLu lu;

    public SparseLu(Sparsity pattern, ReadOnlySpan<double> values, double shift = 0, bool exactly = false)
    {
        places = pattern.Places;
        lu = new BandLu(pattern.Order, pattern.Bandwidth);
        var rowSizes = new double[pattern.Order];
        for (int e = 0; e < pattern.Count; e++)
        {
            lu.Add(places[pattern.Rows[e]], places[pattern.Columns[e]], values[e]);
            rowSizes[pattern.Rows[e]] = Math.Max(rowSizes[pattern.Rows[e]], Math.Abs(values[e]));
        }
        // Pivoting need not reveal a singular matrix, so the diagonal is moved too.
        for (int i = 0; i < pattern.Order; i++)
            lu.Add(places[i], places[i], -shift - (exactly ? 0 : Nudge * rowSizes[i]));
        lu.Factor(SmallestPivot);
    }

    public void Solve(Span<double> b)
    {
        int order = places.Length;
        Span<double> ordered = order <= LongestOnStack ? stackalloc double[order] : new double[order];
        for (int i = 0; i < places.Length; i++)
            ordered[places[i]] = b[i];
        lu.Solve(ordered);
        for (int i = 0; i < places.Length; i++)
            b[i] = ordered[places[i]];
    }
}
