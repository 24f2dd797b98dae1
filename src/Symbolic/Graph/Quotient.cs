namespace Tori.Symbolic;

/// <summary>g(u)/u and its derivatives, for a g that vanishes at 0. They are as accurate at and near 0 as elsewhere.</summary>
internal sealed class Quotient
{
    /// <summary>(eᵘ − 1)/u.</summary>
    public static readonly Quotient Exponential = new((u, k) => Math.Exp(u) - (k == 0 ? 1 : 0), k => 1 + (0.5 * k));

    /// <summary>sin(u)/u.</summary>
    public static readonly Quotient Sine = new((u, k) => (k % 2 == 0 ? Math.Sin(u) : Math.Cos(u)) * (k % 4 < 2 ? 1 : -1), k => 1 + (0.5 * k));

    /// <summary>ln(1 + u)/u.</summary>
    public static readonly Quotient Logarithm = new((u, k) => k == 0 ? Math.Log(1 + u) : -Factorial(k - 1) / Math.Pow(-1 - u, k), _ => 0.5);

    private readonly Func<double, int, double> derivative;
    private readonly Func<int, double> seriesRadius;

    private Quotient(Func<double, int, double> derivative, Func<int, double> seriesRadius)
    {
        (this.derivative, this.seriesRadius) = (derivative, seriesRadius);
        Operation = new(Value, (_, u, order, d) => u.Apply(Operation!, 1 + order) * d, (_, _, _, d) => d.Constant(0));
    }

    /// <summary>Takes u and the order of the derivative.</summary>
    public Operation Operation { get; }

    public Term Of(Term u) => u.Apply(Operation, u.Constant(0));

    /// <summary>The coefficient of uʲ in the derivative of that order.</summary>
    public double Coefficient(int order, int j) => derivative(0, j + order + 1) / ((j + order + 1) * Factorial(j));

    private static double Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    private double Value(double u, double orderOfDerivative)
    {
        int order = (int)orderOfDerivative;
        double sum = 0;
        if (Math.Abs(u) < seriesRadius(order))
        {
            for (int j = 0, small = 0; j < 140 && small < 2; j++)
            {
                double term = Coefficient(order, j) * Math.Pow(u, j);
                sum += term;
                small = Math.Abs(term) <= 1e-17 * Math.Abs(sum) ? small + 1 : 0;
            }

            return sum;
        }

        // From g = u Q: Q⁽ᵏ⁾ = (g⁽ᵏ⁾ − k Q⁽ᵏ⁻¹⁾)/u.
        for (int k = 0; k <= order && double.IsFinite(sum); k++)
        {
            sum = (derivative(u, k) - (k * sum)) / u;
        }

        return sum;
    }
}
