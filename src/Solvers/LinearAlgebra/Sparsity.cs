namespace Tori.Solvers.LinearAlgebra;

/// <summary>Where a matrix can be nonzero, the diagonal included, with an order of the unknowns that keeps its band narrow.</summary>
internal sealed class Sparsity
{
    private readonly Dictionary<long, int> indices = [];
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
        (Rows, Columns) = ([.. keptRows], [.. keptColumns]);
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

    /// <summary>[A d; d A] with d diagonal, a complex matrix in real form. Its entries are A's, A's again, the upper d and the lower d.</summary>
    public Sparsity Doubled => doubled ??= Double();

    /// <summary>−1 where there is no entry.</summary>
    public int IndexOf(int row, int column) => indices.TryGetValue((long)row * Order + column, out int index) ? index : -1;

    /// <summary>y += A x at each of several points, each with its own A. The points' vectors lie one stride apart, by default side by side.</summary>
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
        Span<double> discs = Order <= 512 ? stackalloc double[Order] : new double[Order];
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
            (growth, radius) = (Math.Max(growth, values[Diagonal[i]] + discs[i]), Math.Max(radius, Math.Abs(values[Diagonal[i]]) + discs[i]));
        return (growth, radius);
    }

    private Sparsity Double()
    {
        int[] Moved(int[] unknowns) => Array.ConvertAll(unknowns, i => i + Order);
        int[] all = Vectors.Indices(Order);
        return new Sparsity(2 * Order, [.. Rows, .. Moved(Rows), .. all, .. Moved(all)], [.. Columns, .. Moved(Columns), .. Moved(all), .. all],
            [.. Array.ConvertAll(Places, place => 2 * place), .. Array.ConvertAll(Places, place => 2 * place + 1)]);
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
        foreach (var list in neighbours)
            list.Sort((i, j) => neighbours[i].Count != neighbours[j].Count ? neighbours[i].Count - neighbours[j].Count : i - j);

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
            foreach (int unknown in Search(Search(i, scouted)[^1], placed))
                places[unknown] = count++;
        }
        return places;
    }
}
