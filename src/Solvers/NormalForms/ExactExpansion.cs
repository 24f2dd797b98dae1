namespace Tori.Solvers.NormalForms;

/// <summary>
/// The ε-expansion from the second and third derivatives B and C. One code serves every kind of base solution.
/// </summary>
internal static class ExactExpansion
{
    /// <summary>A term that symmetry makes zero is all rounding, so this share of q sets a floor under each.</summary>
    private const double FloorShare = 1e-3;

    /// <summary>The terms come from the orbit, so their tails are allowed this multiple of its tolerance.</summary>
    private const double TailFactor = 10;

    /// <summary>
    /// Refines the mesh until every term is resolved. At a 1:4 resonance h₃ does not exist and must be left out.
    /// </summary>
    public static Coefficients Of(CriticalMode mode, bool withThirdHarmonic = true)
    {
        while (true)
        {
            var result = OnMesh(mode, withThirdHarmonic);
            var padded = Array.ConvertAll(result.Terms, term => term?.Plus(FloorShare * mode.Size(mode.Q), mode.Q));
            int needed = Resolution.Needed(mode.Mesh, TailFactor * mode.Base.Problem.Tolerance, padded);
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
        Complex sigmaDot = EigenvalueSlope(mode, slope);
        return (sigmaDot - mode.Eigenvalue * solution.RateUnitSlope(slope) / solution.RateUnit) / solution.RateUnit;
    }

    /// <summary>dσ along a direction in the base problem's unknowns.</summary>
    public static Complex EigenvalueSlope(CriticalMode mode, double[] direction) =>
        mode.Mesh.Inner(mode.P, mode.Q.Map(part => mode.Base.OperatorSlope(direction, part)));

    private static Coefficients OnMesh(CriticalMode mode, bool withThirdHarmonic)
    {
        var solution = mode.Base;
        var q = mode.Q;
        ComplexField B(ComplexField u, ComplexField v) => SecondDerivative(solution.Sample, u, v);
        var third = ThirdDerivatives.Along(solution.Sample, q);

        // (2iω − L) h₂ = B(q,q)/4
        var h2 = Shifted(mode, harmonic: 2).Solve(B(q, q).Times(-0.25));

        // L h₀ − Σ δc_k D_k v = −B(q,q̄)/4, with no part of h₀ along the D_k v
        var mean = Shifted(mode, harmonic: 0).Solve(
            B(q, q.Conjugate()).Times(-0.25), mode.Neutral, mode.NeutralAdjoints, new Complex[mode.Neutral.Count]);
        var h0 = ComplexField.Of(mean.Solution.Real);
        double[] speedChanges = Array.ConvertAll(mean.Multipliers, multiplier => -multiplier.Real);

        // β = ⟨p, C(q,q,q̄)/8 + B(q,h₀) + B(q̄,h₂)/2 − Σ δc_k D_k q⟩
        ComplexField[] cubic =
        [
            third.FirstHarmonic().Times(0.125),
            B(q, h0),
            B(q.Conjugate(), h2).Times(0.5),
            .. solution.FreeMotions().Select((motion, k) => q.Map(motion).Times(-speedChanges[k])),
        ];
        var total = cubic.Aggregate((sum, term) => sum.Plus(1, term));
        Complex beta = mode.Mesh.Inner(mode.P, total);
        double termSizes = Vectors.Sum(Array.ConvertAll(cubic, term => term.Norm()));

        // (iω − L) h₁ = (those terms) − βq with ⟨p,h₁⟩ = 0
        var h1 = mode.System.Solve(total.Times(-1), [q], [mode.P], [0]).Solution;

        // (3iω − L) h₃ = C(q,q,q)/24 + B(q,h₂)/2
        var h3 = withThirdHarmonic
            ? Shifted(mode, harmonic: 3).Solve(third.ThirdHarmonic().Times(-1.0 / 24).Plus(-0.5, B(q, h2)))
            : null;

        return new(mode, AlphaDot(mode), beta / solution.RateUnit, speedChanges, [h0, h1, h2, h3])
        {
            BetaTerms = mode.P.Norm() * termSizes / mode.Mesh.Points / solution.RateUnit,
        };
    }

    /// <summary>L − imω, for the harmonic m.</summary>
    private static ShiftedSystem Shifted(CriticalMode mode, int harmonic) =>
        new(mode.Base.Operator, new Complex(0, harmonic * mode.Eigenvalue.Imaginary));

    /// <summary>B(u,v) = B(u, Re v) + i B(u, Im v).</summary>
    private static ComplexField SecondDerivative(FieldSample sample, ComplexField u, ComplexField v)
    {
        var byReal = u.Map(part => sample.Second(part, v.Real));
        var byImaginary = u.Map(part => sample.Second(part, v.Imaginary));
        return byReal.Plus(Complex.ImaginaryOne, byImaginary);
    }

    /// <summary>C along the two parts of q = a + ib.</summary>
    private sealed class ThirdDerivatives(double[] aaa, double[] aab, double[] abb, double[] bbb)
    {
        public static ThirdDerivatives Along(FieldSample sample, ComplexField q)
        {
            var (a, b) = q;
            return new(sample.Third(a, a, a), sample.Third(a, a, b), sample.Third(a, b, b), sample.Third(b, b, b));
        }

        /// <summary>C(q,q,q̄) = aaa + abb + i(aab + bbb).</summary>
        public ComplexField FirstHarmonic() => new(aaa.Plus(1, abb), aab.Plus(1, bbb));

        /// <summary>C(q,q,q) = aaa − 3abb + i(3aab − bbb).</summary>
        public ComplexField ThirdHarmonic() => new(aaa.Plus(-3, abb), aab.Times(3).Minus(bbb));
    }
}
