namespace Tori.Solvers.NormalForms;

/// <summary>
/// The cycles of a Hopf point as series in ε, with the amplitude of the Galerkin solver: ⟨p(λ), first φ-mode⟩ = ε.
/// </summary>
/// <param name="Lambda">λ*, λ₂, λ₄, …</param>
/// <param name="Omega">ω*, ω₂, ω₄, …</param>
/// <param name="Equilibria">The coefficients of v(λ(ε)) in powers of ε².</param>
/// <param name="Terms">x − v = Σ_p ε^p Σ_m Re(Terms[p][m] e^{imφ}).</param>
internal sealed record CycleSeries(double[] Lambda, double[] Omega, double[][] Equilibria, ComplexField[][] Terms)
{
    public static CycleSeries Of(CriticalMode mode, int order)
    {
        int half = order / 2;
        var recursion = new CycleRecursion(mode, 2 * half + 1);
        var frame = new FrameSeries(mode, half);
        var terms = recursion.Terms;
        Complex alphaDot = ExactExpansion.AlphaDot(mode);
        var equilibriumSlope = ComplexField.Of(mode.Base.Slope()[..mode.Base.Dimension]);
        double[] lambda = [mode.Base.Value, .. new double[half]];
        double[] omega = [mode.Eigenvalue.Imaginary, .. new double[half]];
        for (int j = 1; j <= half; j++)
        {
            int even = 2 * j, odd = even + 1;

            // λ_2j balances the odd power: r + α̇ λ_2j = i ω_2j.
            recursion.Solve(even);
            var unbalanced = recursion.Solve(odd);
            lambda[j] = -unbalanced.Real / alphaDot.Real;
            omega[j] = unbalanced.Imaginary + alphaDot.Imaginary * lambda[j];

            // It also moves the equilibrium at the even power, so the odd one is solved again.
            recursion.Shifts[even] = lambda[j];
            recursion.Frequencies[even] = omega[j];
            terms[even][0] = terms[even][0].Plus(lambda[j], equilibriumSlope);
            recursion.Solve(odd);

            // A multiple of q keeps ⟨p(λ), first φ-mode⟩ = ε at this power.
            frame.Extend(lambda[j]);
            for (int i = 1; i <= j; i++)
                terms[odd][1] = terms[odd][1].Plus(-frame.Adjoints[i].Dot(terms[odd - 2 * i][1]), mode.Q);
        }

        // From x to x − v(λ)
        for (int j = 0; j <= half; j++)
            terms[2 * j][0] = ComplexField.Of(terms[2 * j][0].Real.Minus(frame.Equilibria[j]));

        var highestTerm = terms[2 * half + 1][1];
        if (!Vectors.IsFinite([.. lambda, .. omega, highestTerm.Norm()]))
        {
            throw new SolverException(
                $"the terms up to order {order} are not all finite; the field may not be so smooth there");
        }
        return new(lambda, omega, [.. frame.Equilibria], terms[..(order + 1)]);
    }
}
