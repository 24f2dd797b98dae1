namespace Tori.Solvers.Floquet;

/// <summary>
/// Radau IIA collocation for y′ = A(s) y. It is of order 2·stages − 1, and damps what is too stiff to resolve.
/// </summary>
internal sealed class RadauRule
{
    /// <summary>The nodes are bracketed in steps finer than their spacing, stopping short of the node at 1.</summary>
    private const double ScanStep = 1.0 / 64, ScanEnd = 0.97;

    /// <summary>The operations that one step costs beside its arithmetic.</summary>
    private const long StepOverhead = 400;

    private RadauRule(int stages)
    {
        Nodes = FindNodes(stages);
        Derivative = DifferentiationMatrix([0, .. Nodes]);
    }

    public static RadauRule FifthOrder { get; } = new(3);

    public static RadauRule NinthOrder { get; } = new(5);

    public double[] Nodes { get; }

    /// <summary>Row i: the derivative at node i of the polynomial through the start (column 0) and the nodes.</summary>
    public double[][] Derivative { get; }

    /// <summary>Row i: the weights that integrate from the start of a unit step to node i.</summary>
    public double[] Quadrature() =>
        Dense.Solve([.. Derivative.SelectMany(row => row.Skip(1))], Nodes.Length, Dense.Identity(Nodes.Length));

    /// <summary>The bandwidth of one step's equations.</summary>
    public int Band(Sparsity pattern) => Math.Max(Nodes.Length * pattern.Bandwidth, Nodes.Length - 1);

    /// <summary>The operations of solving a step for so many right-hand sides. Factoring it is like a band of them.</summary>
    public long StepWork(Sparsity pattern, int columns) =>
        StepOverhead + (long)Nodes.Length * pattern.Order * Math.Min(Band(pattern), 2 * pattern.Order) * (3 + columns);

    /// <summary>Σ_k D_ik Y_k − h F_i at each node, from the states at the start and the nodes.</summary>
    public void Defect(ReadOnlySpan<double> states, double length, ReadOnlySpan<double> field, Span<double> result)
    {
        int n = result.Length / Nodes.Length;
        for (int stage = 0; stage < Nodes.Length; stage++)
        {
            double[] row = Derivative[stage];
            for (int i = 0; i < n; i++)
            {
                // Each row of D sums to zero, so the start is taken out, and its rounding with it.
                double sum = -length * field[stage * n + i];
                for (int k = 1; k < row.Length; k++)
                    sum += row[k] * (states[k * n + i] - states[i]);
                result[stage * n + i] = sum;
            }
        }
    }

    /// <summary>
    /// Factors one step's equations Σ_k D_ik Y_k − h_i A_i Y_i = −D_i0 y, given A and the step's length h at each node.
    /// The stages of a variable are neighbours among the unknowns, which keeps the band narrow.
    /// </summary>
    public BandLu Factor(
        Sparsity pattern, ReadOnlySpan<double> values, ReadOnlySpan<double> lengths, BandLu? spare = null)
    {
        int stages = Nodes.Length;
        spare?.Clear();
        var lu = spare ?? new BandLu(stages * pattern.Order, Band(pattern));
        for (int stage = 0; stage < stages; stage++)
        {
            for (int e = 0; e < pattern.Count; e++)
            {
                int row = pattern.Places[pattern.Rows[e]] * stages + stage;
                int column = pattern.Places[pattern.Columns[e]] * stages + stage;
                lu.Add(row, column, -lengths[stage] * values[stage * pattern.Count + e]);
            }
            for (int first = 0; first < stages * pattern.Order; first += stages)
            {
                for (int k = 0; k < stages; k++)
                    lu.Add(first + stage, first + k, Derivative[stage][k + 1]);
            }
        }
        return lu.Factor();
    }

    /// <summary>Carries vectors over the step, in place. The work space is stages × order × vectors long.</summary>
    public void Advance(Sparsity pattern, BandLu step, IReadOnlyList<double[]> vectors, Span<double> work)
    {
        int stages = Nodes.Length, count = vectors.Count;
        for (int v = 0; v < count; v++)
        {
            double[] vector = vectors[v];
            for (int i = 0; i < vector.Length; i++)
            {
                for (int stage = 0; stage < stages; stage++)
                    work[(pattern.Places[i] * stages + stage) * count + v] = -Derivative[stage][0] * vector[i];
            }
        }
        step.Solve(work, count);
        for (int v = 0; v < count; v++)
        {
            double[] vector = vectors[v];
            for (int i = 0; i < vector.Length; i++)
                vector[i] = work[(pattern.Places[i] * stages + stages - 1) * count + v];
        }
    }

    /// <summary>The zeros of P_s(2x − 1) − P_{s−1}(2x − 1), for Legendre's P. The last is 1.</summary>
    private static double[] FindNodes(int stages)
    {
        double Polynomial(double x)
        {
            double previous = 1, current = 2 * x - 1;
            for (int k = 2; k <= stages; k++)
            {
                double next = ((2 * k - 1) * (2 * x - 1) * current - (k - 1) * previous) / k;
                previous = current;
                current = next;
            }
            return current - previous;
        }

        List<double> nodes = [];
        for (double x = 0; x < ScanEnd; x += ScanStep)
        {
            double left = Polynomial(x), right = Polynomial(x + ScanStep);
            if (left * right < 0)
                nodes.Add(Roots.Bracketed(Polynomial, x, left, x + ScanStep, right, 0));
        }
        nodes.Add(1);
        return [.. nodes];
    }

    /// <summary>
    /// D_ik = p_i / (p_k (x_i − x_k)) with p_i = Π_{k≠i} (x_i − x_k), and each row sums to 0. Row 0 is left out.
    /// </summary>
    private static double[][] DifferentiationMatrix(double[] points)
    {
        var products = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            products[i] = 1;
            for (int k = 0; k < points.Length; k++)
                products[i] *= k == i ? 1 : points[i] - points[k];
        }
        var rows = new double[points.Length - 1][];
        for (int i = 1; i < points.Length; i++)
        {
            var row = new double[points.Length];
            for (int k = 0; k < points.Length; k++)
            {
                if (k == i)
                    continue;
                row[k] = products[i] / (products[k] * (points[i] - points[k]));
                row[i] -= row[k];
            }
            rows[i - 1] = row;
        }
        return rows;
    }
}
