namespace Tori.Solvers.NormalForms;

/// <summary>The cycles of a Hopf point as series in ε, with the amplitude of the Galerkin solver: ⟨p(λ), first φ-mode⟩ = ε.</summary>
/// <param name="Lambda">λ*, λ₂, λ₄, …</param>
/// <param name="Omega">ω*, ω₂, ω₄, …</param>
/// <param name="Equilibria">The coefficients of v(λ(ε)) in powers of ε².</param>
/// <param name="Terms">x − v = Σ_p ε^p Σ_m Re(Terms[p][m] e^{imφ}).</param>
internal sealed record CycleSeries(double[] Lambda, double[] Omega, double[][] Equilibria, ComplexField[][] Terms)
{
    public static CycleSeries Of(CriticalMode mode, int order)
    {
        int half = order / 2;
        var (recursion, frame) = (new CycleRecursion(mode, 2 * half + 1), new FrameSeries(mode, half));
        var (terms, speed, drift) = (recursion.Terms, ExactExpansion.AlphaDot(mode), ComplexField.Of(mode.Base.Slope()[..mode.Base.Dimension]));
        double[] lambda = [mode.Base.Value, .. new double[half]], omega = [mode.Eigenvalue.Imaginary, .. new double[half]];
        for (int j = 1; j <= half; j++)
        {
            // λ_2j moves the equilibrium at the even power, and balances the odd one: r + α̇ λ_2j = i ω_2j.
            recursion.Solve(2 * j);
            var unbalanced = recursion.Solve(2 * j + 1);
            lambda[j] = recursion.Shifts[2 * j] = -unbalanced.Real / speed.Real;
            omega[j] = unbalanced.Imaginary + speed.Imaginary * lambda[j];
            (recursion.Rates[2 * j], terms[2 * j][0]) = (new Complex(0, omega[j]), terms[2 * j][0].Plus(lambda[j], drift));
            recursion.Solve(2 * j + 1);

            frame.Extend(lambda[j]);
            for (int i = 1; i <= j; i++)
                terms[2 * j + 1][1] = terms[2 * j + 1][1].Plus(-frame.Adjoints[i].Dot(terms[2 * (j - i) + 1][1]), mode.Q);
        }
        for (int j = 0; j <= half; j++)
            terms[2 * j][0] = ComplexField.Of(terms[2 * j][0].Real.Minus(frame.Equilibria[j]));
        return Vectors.IsFinite([.. lambda, .. omega, terms[^1][1].Norm()])
            ? new(lambda, omega, [.. frame.Equilibria], terms[..(order + 1)])
            : throw new SolverException($"the terms up to order {order} are not all finite; the field may not be so smooth there");
    }
}
