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
        int j = vectors.Count;
        shifts.Add(shift);
        ExtendEquilibrium();
        ExtendVector(j);
        ExtendAdjoint(j);
    }

    /// <summary>J₀ v_j = −(the rest of the j-th coefficient of F). With v_j, J_j is known too.</summary>
    private void ExtendEquilibrium()
    {
        var origin = mode.Base;
        double[] forcing = origin.Sample.Taylor(origin.Axis.Index, order, Equilibria[1..], [.. shifts]);
        Equilibria.Add(new ShiftedSystem(origin.Operator, 0).Solve(ComplexField.Of(forcing.Times(-1))).Real);
        jacobians.Add(origin.Sample.Taylor(origin.Axis.Index, order, Equilibria[1..], [.. shifts], ofJacobian: true));
    }

    /// <summary>(J₀ − σ₀) q_j − σ_j q₀ = the right side, and |q|² has no term in s^j.</summary>
    private void ExtendVector(int j)
    {
        var dynamics = mode.Base.Dynamics;
        double length = 0;
        for (int i = 1; i < j; i++)
            length += vectors[i].Map(dynamics.InModelMetric).Dot(vectors[j - i]).Real;

        var right = RightSide(j, dynamics.Pattern, vectors, value => value);
        var next = mode.System.Solve(right, [mode.Q], [mode.Q.Map(dynamics.InModelMetric)], [-length / 2]);
        vectors.Add(next.Solution);
        eigenvalues.Add(-next.Multipliers[0]);
    }

    /// <summary>The same with Jᵀ and conj(σ), and ⟨p,q⟩ has no term in s^j.</summary>
    private void ExtendAdjoint(int j)
    {
        var overlap = Complex.Zero;
        for (int i = 1; i <= j; i++)
            overlap += vectors[i].Dot(Adjoints[j - i]);

        var system = new ShiftedSystem(mode.Base.Operator.Adjoint(), Complex.Conjugate(mode.Eigenvalue));
        var right = RightSide(j, mode.Base.Dynamics.Pattern.Transposed, Adjoints, Complex.Conjugate);
        Adjoints.Add(system.Solve(right, [mode.P], [mode.Q], [-overlap]).Solution);
    }

    /// <summary>−Σ_{i≥1} (J_i − σ_i) q_{j−i}, without σ_j while that is unknown.</summary>
    private ComplexField RightSide(int j, Sparsity pattern, List<ComplexField> known, Func<Complex, Complex> eigenvalue)
    {
        var sum = mode.Q.Times(0);
        for (int i = 1; i <= j; i++)
        {
            double[] jacobian = jacobians[i];
            Complex sigma = i < eigenvalues.Count ? eigenvalue(eigenvalues[i]) : 0;
            var product = known[j - i].Map(part => Product(pattern, jacobian, part));
            sum = sum.Plus(-1, product).Plus(sigma, known[j - i]);
        }
        return sum;
    }

    private static double[] Product(Sparsity pattern, double[] entries, double[] vector)
    {
        var product = new double[vector.Length];
        pattern.AddProduct(product, entries, vector);
        return product;
    }
}
