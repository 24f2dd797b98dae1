namespace Tori.Solvers.Collocation;

/// <summary>
/// One piece of an orbit: a polynomial on [0, 1], given by its values at the Lobatto nodes, that meets the equation at
/// the Gauss points. Gauss collocation is symmetric in time, so it keeps growth as growth and decay as decay however
/// long the piece, which a canard needs. Its error is of order 7 inside a piece, and of order 12 at the ends.
/// </summary>
internal static class Element
{
    public const int Degree = 6;

    /// <summary>Both ends included.</summary>
    public static double[] Nodes { get; } = [0, .. Zeros(x => Legendre(Degree + 1, x) - Legendre(Degree - 1, x)), 1];

    public static double[] GaussPoints { get; } = Zeros(x => Legendre(Degree, x));

    public static double[] NodeWeights { get; } =
        Array.ConvertAll(Nodes, x => 1 / (Degree * (Degree + 1) * Math.Pow(Legendre(Degree, x), 2)));

    public static double[] GaussWeights { get; } =
        Array.ConvertAll(GaussPoints, x => 4 * x * (1 - x) / Math.Pow(Degree * Legendre(Degree - 1, x), 2));

    /// <summary>Row k: the derivative at node k, from the values at the nodes.</summary>
    public static double[][] NodeSlopes { get; } = Array.ConvertAll(Vectors.Indices(Degree + 1), SlopeAtNode);

    /// <summary>Row g: the value at Gauss point g.</summary>
    public static double[][] GaussValues { get; } = Array.ConvertAll(GaussPoints, ValueAt);

    /// <summary>Row g: the derivative at Gauss point g.</summary>
    public static double[][] GaussSlopes { get; } = Array.ConvertAll(GaussPoints, SlopeAt);

    /// <summary>The rows that give the last two Legendre coefficients.</summary>
    public static double[][] Tail { get; } = [Coefficient(Degree - 1, 2 * Degree - 1), Coefficient(Degree, Degree)];

    private static double[] Barycentric { get; } = Array.ConvertAll(Nodes, x => 1 / Legendre(Degree, x));

    /// <summary>The weights of the nodes' values in the polynomial at x.</summary>
    public static double[] ValueAt(double x) => Roots.Lagrange(Nodes, x);

    /// <summary>The same by the barycentric formula, into space that is given.</summary>
    public static void ValueAt(double x, Span<double> weights)
    {
        double total = 0;
        for (int k = 0; k <= Degree; k++)
        {
            double offset = x - Nodes[k];
            weights[k] = Barycentric[k] / (offset == 0 ? 1e-300 : offset);
            total += weights[k];
        }
        Vectors.Scale(weights, 1 / total);
    }

    /// <summary>The derivative is a polynomial too, so it is interpolated from the nodes.</summary>
    public static double[] SlopeAt(double x)
    {
        double[] weights = ValueAt(x);
        var row = new double[Degree + 1];
        for (int k = 0; k <= Degree; k++)
            Vectors.AddScaled(row, weights[k], NodeSlopes[k]);
        return row;
    }

    /// <summary>Σ weights_k · (the values at node k), for a piece's n variables.</summary>
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> nodes, Span<double> result)
    {
        int n = result.Length;
        for (int i = 0; i < n; i++)
        {
            double sum = 0;
            for (int k = 0; k <= Degree; k++)
                sum += weights[k] * nodes[k * n + i];
            result[i] = sum;
        }
    }

    /// <summary>The polynomial of this degree, shifted to [0, 1].</summary>
    private static double Legendre(int degree, double x)
    {
        double before = 1;
        double current = 2 * x - 1;
        for (int k = 2; k <= degree; k++)
            (before, current) = (current, ((2 * k - 1) * (2 * x - 1) * current - (k - 1) * before) / k);
        return current;
    }

    /// <summary>The zeros inside (0, 1), which are further apart than these cells.</summary>
    private static double[] Zeros(Func<double, double> polynomial)
    {
        const int Cells = 101;
        List<double> zeros = [];
        for (int cell = 1; cell < Cells - 1; cell++)
        {
            double a = (double)cell / Cells;
            double b = (cell + 1.0) / Cells;
            if (polynomial(a) * polynomial(b) < 0)
                zeros.Add(Roots.Bracketed(polynomial, a, polynomial(a), b, polynomial(b), 0));
        }
        return [.. zeros];
    }

    private static double[] SlopeAtNode(int node)
    {
        var row = new double[Degree + 1];
        for (int k = 0; k <= Degree; k++)
        {
            if (k == node)
                continue;
            row[k] = Legendre(Degree, Nodes[node]) / (Legendre(Degree, Nodes[k]) * (Nodes[node] - Nodes[k]));
            row[node] -= row[k];
        }
        return row;
    }

    /// <summary>The factor is 1 over the square of the polynomial under Lobatto's rule.</summary>
    private static double[] Coefficient(int degree, double factor) =>
        Array.ConvertAll(Vectors.Indices(Degree + 1), k => factor * NodeWeights[k] * Legendre(degree, Nodes[k]));
}
