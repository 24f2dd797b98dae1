namespace Tori.Solvers.NormalForms;

/// <summary>
/// The equilibrium v and its critical pair q, p as series in s, while λ = λ* + Σ s^j λ_j is being found.
/// At every s, |q|² = 2 in the model's units, ⟨p,q⟩ = 1, and ⟨q(0), q⟩ is real.
/// </summary>
internal sealed class FrameSeries(CriticalMode mode, int order)
{
    private readonly List<double> shifts = [];
    private readonly List<double[]> jacobians = [[]];
    private readonly List<Complex> eigenvalues = [mode.Eigenvalue];
    private readonly List<ComplexField> vectors = [mode.Q];

    public List<double[]> Equilibria { get; } = [mode.Base.Values];

    public List<ComplexField> Adjoints { get; } = [mode.P];

    /// <summary>Takes the next λ_j, and finds the j-th coefficient of each.</summary>
    public void Extend(double shift)
    {
        var (origin, j) = (mode.Base, vectors.Count);
        shifts.Add(shift);
        double[] forcing = origin.Sample.Taylor(origin.Axis.Index, order, Equilibria[1..], [.. shifts]);
        Equilibria.Add(new ShiftedSystem(origin.Operator, 0).Solve(ComplexField.Of(forcing.Times(-1))).Real);
        jacobians.Add(origin.Sample.Taylor(origin.Axis.Index, order, Equilibria[1..], [.. shifts], ofJacobian: true));

        // (J₀ − σ₀) q_j − σ_j q₀ = −Σ_{i≥1} (J_i − σ_i) q_{j−i}, the unknown σ_j aside; and the same for the adjoint.
        ComplexField Right(Sparsity pattern, List<ComplexField> known, Func<Complex, Complex> eigenvalue) => Enumerable.Range(1, j).Aggregate(mode.Q.Times(0), (sum, i) =>
            sum.Plus(-1, known[j - i].Map(part => Product(pattern, jacobians[i], part))).Plus(i < eigenvalues.Count ? eigenvalue(eigenvalues[i]) : 0, known[j - i]));

        double length = Enumerable.Range(1, j - 1).Sum(i => vectors[i].Map(origin.Dynamics.InModelMetric).Dot(vectors[j - i]).Real);
        var next = mode.System.Solve(Right(origin.Dynamics.Pattern, vectors, value => value), [mode.Q], [mode.Q.Map(origin.Dynamics.InModelMetric)], [-length / 2]);
        vectors.Add(next.Solution);
        eigenvalues.Add(-next.Multipliers[0]);

        var overlap = Enumerable.Range(1, j).Aggregate(Complex.Zero, (sum, i) => sum + vectors[i].Dot(Adjoints[j - i]));
        Adjoints.Add(new ShiftedSystem(origin.Operator.Adjoint(), Complex.Conjugate(mode.Eigenvalue))
            .Solve(Right(origin.Dynamics.Pattern.Transposed, Adjoints, Complex.Conjugate), [mode.P], [mode.Q], [-overlap]).Solution);
    }

    private static double[] Product(Sparsity pattern, double[] entries, double[] vector)
    {
        var product = new double[vector.Length];
        pattern.AddProduct(product, entries, vector);
        return product;
    }
}
