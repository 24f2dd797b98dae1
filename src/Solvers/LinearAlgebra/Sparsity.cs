namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Where a matrix can be nonzero, the diagonal included, with an order of the unknowns that keeps its band narrow.
/// </summary>
internal sealed class Sparsity
{
    /// <summary>Longer work vectors go on the heap.</summary>
    private const int LongestOnStack = 512;

    private readonly Dictionary<long, int> indices = [];

    /// <summary>For each entry (i,j), the entry (j,i), or −1.</summary>
    private readonly int[] mirror;
    private Sparsity? doubled, transposed;

    /// <summary>Entries keep the order in which they are first given; missing diagonal ones follow.</summary>
    public Sparsity(int order, int[] rows, int[] columns, int[]? places = null)
    {
        Order = order;
        List<int> keptRows = [], keptColumns = [];
        for (int e = 0; e < rows.Length + order; e++)
        {
            var (row, column) = e < rows.Length ? (rows[e], columns[e]) : (e - rows.Length, e - rows.Length);
            if (!indices.TryAdd((long)row * order + column, keptRows.Count))
                continue;
            keptRows.Add(row);
            keptColumns.Add(column);
        }
        Rows = [.. keptRows];
        Columns = [.. keptColumns];
        Places = places ?? BreadthFirstPlaces();
        Diagonal = new int[order];
        mirror = new int[Count];
        for (int e = 0; e < Count; e++)
        {
            mirror[e] = IndexOf(Columns[e], Rows[e]);
            if (mirror[e] == e)
                Diagonal[Rows[e]] = e;
            Bandwidth = Math.Max(Bandwidth, Math.Abs(Places[Rows[e]] - Places[Columns[e]]));
        }
    }

    public int Order { get; }

    public int Count => Rows.Length;

    public int[] Rows { get; }

    public int[] Columns { get; }

    /// <summary>The entry that holds each diagonal element.</summary>
    public int[] Diagonal { get; }

    /// <summary>The place of each unknown in the banded order.</summary>
    public int[] Places { get; }

    public int Bandwidth { get; }

    /// <summary>The same entries with rows and columns exchanged.</summary>
    public Sparsity Transposed => transposed ??= new Sparsity(Order, Columns, Rows, Places);

    /// <summary>
    /// [A d; d A] with d diagonal, a complex matrix in real form. Its entries are A's, A's again, the upper d and the
    /// lower d.
    /// </summary>
    public Sparsity Doubled => doubled ??= Double();

    /// <summary>−1 where there is no entry.</summary>
    public int IndexOf(int row, int column) =>
        indices.TryGetValue((long)row * Order + column, out int index) ? index : -1;

    /// <summary>
    /// y += A x at each of several points, each with its own A. The points' vectors lie one stride apart, by default
    /// side by side.
    /// </summary>
    public void AddProduct(Span<double> y, ReadOnlySpan<double> values, ReadOnlySpan<double> x, int stride = 0)
    {
        int[] rows = Rows, columns = Columns;
        stride = Math.Max(stride, Order);
        for (int point = 0; point * stride < x.Length; point++)
        {
            var matrix = values.Slice(point * rows.Length, rows.Length);
            var source = x.Slice(point * stride, Order);
            var target = y.Slice(point * stride, Order);
            for (int e = 0; e < matrix.Length; e++)
                target[rows[e]] += matrix[e] * source[columns[e]];
        }
    }

    public double[] ToDense(ReadOnlySpan<double> values)
    {
        var result = new double[Order * Order];
        for (int e = 0; e < Count; e++)
            result[Rows[e] * Order + Columns[e]] = values[e];
        return result;
    }

    /// <summary>
    /// Gershgorin-like estimates of the largest real part and modulus of an eigenvalue. They use √|aᵢⱼ aⱼᵢ| for |aᵢⱼ|,
    /// so that the units of the variables do not matter.
    /// </summary>
    public (double Growth, double Radius) Rates(ReadOnlySpan<double> values)
    {
        Span<double> discs = Order <= LongestOnStack ? stackalloc double[Order] : new double[Order];
        for (int e = 0; e < Count; e++)
        {
            if (mirror[e] <= e)
                continue;
            double coupling = Math.Sqrt(Math.Abs(values[e] * values[mirror[e]]));
            discs[Rows[e]] += coupling;
            discs[Columns[e]] += coupling;
        }
        double growth = 0, radius = 0;
        for (int i = 0; i < Order; i++)
        {
            double centre = values[Diagonal[i]];
            growth = Math.Max(growth, centre + discs[i]);
            radius = Math.Max(radius, Math.Abs(centre) + discs[i]);
        }
        return (growth, radius);
    }

    private Sparsity Double()
    {
        int[] Moved(int[] unknowns) => Array.ConvertAll(unknowns, i => i + Order);
        int[] all = Vectors.Indices(Order);
        int[] rows = [.. Rows, .. Moved(Rows), .. all, .. Moved(all)];
        int[] columns = [.. Columns, .. Moved(Columns), .. Moved(all), .. all];

        // An unknown's real and imaginary parts are neighbours, which keeps the band narrow.
        int[] realPlaces = Array.ConvertAll(Places, place => 2 * place);
        int[] imaginaryPlaces = Array.ConvertAll(Places, place => 2 * place + 1);
        return new Sparsity(2 * Order, rows, columns, [.. realPlaces, .. imaginaryPlaces]);
    }

    /// <summary>The Cuthill–McKee order, begun again from the far end of a first search.</summary>
    private int[] BreadthFirstPlaces()
    {
        var neighbours = new List<int>[Order];
        for (int i = 0; i < Order; i++)
            neighbours[i] = [];
        for (int e = 0; e < Count; e++)
        {
            neighbours[Rows[e]].Add(Columns[e]);
            neighbours[Columns[e]].Add(Rows[e]);
        }
        int ByDegree(int i, int j)
        {
            int difference = neighbours[i].Count - neighbours[j].Count;
            return difference != 0 ? difference : i - j;
        }
        foreach (var list in neighbours)
            list.Sort(ByDegree);

        List<int> Search(int start, bool[] seen)
        {
            List<int> found = [start];
            seen[start] = true;
            for (int k = 0; k < found.Count; k++)
            {
                foreach (int next in neighbours[found[k]])
                {
                    if (!seen[next])
                        found.Add(next);
                    seen[next] = true;
                }
            }
            return found;
        }

        var places = new int[Order];
        bool[] scouted = new bool[Order], placed = new bool[Order];
        for (int i = 0, count = 0; i < Order; i++)
        {
            if (placed[i])
                continue;
            int farEnd = Search(i, scouted)[^1];
            foreach (int unknown in Search(farEnd, placed))
                places[unknown] = count++;
        }
        return places;
    }
}
