namespace Tori.Solvers.LinearAlgebra;

/// <summary>Work space that each thread reuses, so that a Krylov step allocates none. A lease inside another gets its own.</summary>
internal readonly ref struct Lease
{
    [ThreadStatic]
    private static double[]? spare;

    private readonly double[] buffer;

    public Lease(int length)
    {
        (buffer, spare) = (spare?.Length >= length ? spare : new double[length], null);
        Zeros = buffer.AsSpan(0, length);
        Zeros.Clear();
    }

    public Span<double> Zeros { get; }

    public void Dispose() => spare = buffer;
}
