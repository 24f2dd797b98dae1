namespace Tori.Compile;

/// <summary>The sparse constant matrix A of a rotation symmetry: F(e^{sA}x) = e^{sA}F(x), and e^{2πA} = I.</summary>
internal sealed record Generator(int[] Rows, int[] Columns, double[] Values)
{
    /// <summary>The largest whole frequency of A.</summary>
    internal int Harmonics { get; init; }

    /// <summary>The entries that are not zero.</summary>
    internal static Generator Of(IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var kept = entries.Where(entry => entry.Value != 0).ToArray();
        return new([.. kept.Select(entry => entry.Row)], [.. kept.Select(entry => entry.Column)], [.. kept.Select(entry => entry.Value)]);
    }

    /// <exception cref="ArgumentException">The matrix has another size, or an entry that is not finite.</exception>
    internal static Generator Of(double[][] matrix, int dimension) =>
        matrix.Length == dimension && Array.TrueForAll(matrix, row => row?.Length == dimension && Array.TrueForAll(row, double.IsFinite))
            ? Of(matrix.SelectMany((values, row) => values.Select((value, column) => (row, column, value))))
            : throw new ArgumentException($"the generator needs {dimension} rows of {dimension} finite numbers");
}
