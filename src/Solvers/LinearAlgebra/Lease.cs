namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Work space that each thread reuses, so that a Krylov step allocates none. Leases nest, and each depth keeps its own
/// buffer.
/// </summary>
internal readonly ref struct Lease
{
    [ThreadStatic]
    private static Stack<double[]>? spares;

    private readonly double[] buffer;

    public Lease(int length)
    {
        spares ??= [];
        buffer = spares.TryPop(out double[]? spare) && spare.Length >= length ? spare : new double[length];
        Space = buffer.AsSpan(0, length);
    }

    /// <summary>Holds whatever its last user left.</summary>
    public Span<double> Space { get; }

    public Span<double> Cleared()
    {
        Space.Clear();
        return Space;
    }

    public void Dispose() => spares!.Push(buffer);
}
