namespace Tori.Solvers.Floquet;

/// <summary>Radau IIA collocation for y′ = A(s) y: of order 2·stages − 1, and damping what is too stiff to resolve.</summary>
internal sealed class RadauRule
{
    private RadauRule(int stages)
    {
        // The nodes are the zeros of P_s(2x − 1) − P_{s−1}(2x − 1); the last is 1.
        double Polynomial(double x)
        {
            double before = 1, current = 2 * x - 1;
            for (int k = 2; k <= stages; k++)
                (before, current) = (current, ((2 * k - 1) * (2 * x - 1) * current - (k - 1) * before) / k);
            return current - before;
        }
        List<double> points = [0];
        for (double x = 0; x < 0.97; x += 1.0 / 64)
        {
            if (Polynomial(x) * Polynomial(x + 1.0 / 64) < 0)
                points.Add(Roots.Bracketed(Polynomial, x, Polynomial(x), x + 1.0 / 64, Polynomial(x + 1.0 / 64), 0));
        }
        points.Add(1);
        Nodes = [.. points[1..]];

        var products = new double[stages + 1];
        for (int i = 0; i <= stages; i++)
        {
            products[i] = 1;
            for (int k = 0; k <= stages; k++)
                products[i] *= k == i ? 1 : points[i] - points[k];
        }
        Derivative = new double[stages][];
        for (int i = 1; i <= stages; i++)
        {
            double[] row = Derivative[i - 1] = new double[stages + 1];
            for (int k = 0; k <= stages; k++)
            {
                if (k != i)
                    row[i] -= row[k] = products[i] / (products[k] * (points[i] - points[k]));
            }
        }
    }

    public static RadauRule FifthOrder { get; } = new(3);

    public static RadauRule NinthOrder { get; } = new(5);

    public double[] Nodes { get; }

    /// <summary>Row i: the derivative at node i of the polynomial through the start (column 0) and the nodes.</summary>
    public double[][] Derivative { get; }

    /// <summary>Row i: the weights that integrate from the start of a unit step to node i.</summary>
    public double[] Quadrature() => Dense.Solve([.. Derivative.SelectMany(row => row.Skip(1))], Nodes.Length, Dense.Identity(Nodes.Length));

    /// <summary>Factors one step's equations, given A at its nodes and the step's length as seen at each node.</summary>
    public BandLu Factor(Sparsity pattern, ReadOnlySpan<double> values, ReadOnlySpan<double> lengths, BandLu? spare = null)
    {
        int stages = Nodes.Length;
        spare?.Clear();
        var lu = spare ?? new BandLu(stages * pattern.Order, Math.Max(stages * pattern.Bandwidth, stages - 1));
        for (int stage = 0; stage < stages; stage++)
        {
            for (int e = 0; e < pattern.Count; e++)
                lu.Add(pattern.Places[pattern.Rows[e]] * stages + stage, pattern.Places[pattern.Columns[e]] * stages + stage, -lengths[stage] * values[stage * pattern.Count + e]);
            for (int first = 0; first < stages * pattern.Order; first += stages)
            {
                for (int k = 0; k < stages; k++)
                    lu.Add(first + stage, first + k, Derivative[stage][k + 1]);
            }
        }
        return lu.Factor();
    }

    /// <summary>Carries vectors over the step, in place. The work space holds stages × order × vectors numbers.</summary>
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
}
