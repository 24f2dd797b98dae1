namespace Tori.Solvers.NormalForms;

/// <summary>The ε-expansion from the second and third derivatives B and C. One code serves every kind of base solution.</summary>
internal static class ExactExpansion
{
    /// <summary>Refines the mesh until every term is resolved. At a 1:4 resonance h₃ does not exist and must be left out.</summary>
    public static Coefficients Of(CriticalMode mode, bool withThirdHarmonic = true)
    {
        while (true)
        {
            var result = OnMesh(mode, withThirdHarmonic);
            // A term that symmetry makes zero is all rounding, so q sets a floor under each.
            var padded = Array.ConvertAll(result.Terms, term => term?.Plus(1e-3 * mode.Size(mode.Q), mode.Q));
            int needed = Resolution.Needed(mode.Mesh, 10 * mode.Base.Problem.Tolerance, padded);
            if (needed <= mode.Mesh.Modes)
                return result;
            mode = mode.At(mode.Base.On(Resolution.Grown(mode.Mesh, needed)));
        }
    }

    /// <summary>α̇ = d/dλ of the exponent σ/c, where σ̇ = ⟨p, B(q, v̇) + J_λ q − ċ q′⟩.</summary>
    public static Complex AlphaDot(CriticalMode mode)
    {
        var solution = mode.Base;
        double[] slope = solution.Slope();
        return (EigenvalueSlope(mode, slope) - mode.Eigenvalue * solution.RateUnitSlope(slope) / solution.RateUnit) / solution.RateUnit;
    }

    /// <summary>dσ along a direction in the base problem's unknowns.</summary>
    public static Complex EigenvalueSlope(CriticalMode mode, double[] direction)
    {
        var solution = mode.Base;
        double[] moved = mode.Mesh.Values(direction.AsSpan(0, solution.Problem.StateSize));
        return mode.Mesh.Inner(mode.P, mode.Q.Map(part =>
        {
            double[] change = solution.Sample.Second(part, moved).Plus(1, solution.TransportSlope(direction, part));
            for (int k = 1; k <= solution.Problem.Axes.Length; k++)
                Vectors.AddScaled(change, direction[^k], solution.Sample.Mixed(solution.Problem.Axes[^k].Index, part));
            return change;
        }));
    }

    private static Coefficients OnMesh(CriticalMode mode, bool withThirdHarmonic)
    {
        var (solution, q, sample) = (mode.Base, mode.Q, mode.Base.Sample);
        ShiftedSystem At(int harmonic) => new(solution.Operator, new Complex(0, harmonic * mode.Eigenvalue.Imaginary));
        ComplexField B(ComplexField u, ComplexField v) =>
            u.Map(part => sample.Second(part, v.Real)).Plus(Complex.ImaginaryOne, u.Map(part => sample.Second(part, v.Imaginary)));

        // With q = a + ib: C(q,q,q̄) = aaa + abb + i(aab + bbb), and C(q,q,q) = aaa − 3abb + i(3aab − bbb).
        var (a, b) = q;
        double[] aaa = sample.Third(a, a, a), aab = sample.Third(a, a, b), abb = sample.Third(a, b, b), bbb = sample.Third(b, b, b);

        // (2iω − L) h₂ = B(q,q)/4
        var h2 = At(2).Solve(B(q, q).Times(-0.25));

        // L h₀ − Σ δc_k D_k v = −B(q,q̄)/4, with no part of h₀ along the D_k v
        var (h0, speeds) = At(0).Solve(B(q, q.Conjugate()).Times(-0.25), mode.Neutral, mode.NeutralAdjoints, new Complex[mode.Neutral.Count]);
        h0 = ComplexField.Of(h0.Real);
        double[] speedChanges = Array.ConvertAll(speeds, speed => -speed.Real);

        // β = ⟨p, C(q,q,q̄)/8 + B(q,h₀) + B(q̄,h₂)/2 − Σ δc_k D_k q⟩
        List<ComplexField> cubic = [new ComplexField(aaa.Plus(1, abb), aab.Plus(1, bbb)).Times(0.125), B(q, h0), B(q.Conjugate(), h2).Times(0.5)];
        cubic.AddRange(solution.FreeMotions().Select((motion, k) => q.Map(motion).Times(-speedChanges[k])));
        var total = cubic.Aggregate((sum, term) => sum.Plus(1, term));
        Complex beta = mode.Mesh.Inner(mode.P, total);

        // (iω − L) h₁ = (those terms) − βq with ⟨p,h₁⟩ = 0, and (3iω − L) h₃ = C(q,q,q)/24 + B(q,h₂)/2
        var h1 = mode.System.Solve(total.Times(-1), [q], [mode.P], [0]).Solution;
        var h3 = withThirdHarmonic ? At(3).Solve(new ComplexField(aaa.Plus(-3, abb), aab.Times(3).Minus(bbb)).Times(-1.0 / 24).Plus(-0.5, B(q, h2))) : null;

        return new(mode, AlphaDot(mode), beta / solution.RateUnit, speedChanges, [h0, h1, h2, h3])
        {
            BetaTerms = mode.P.Norm() * Vectors.Sum(Array.ConvertAll([.. cubic], term => term.Norm())) / mode.Mesh.Points / solution.RateUnit,
        };
    }
}
