using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>A node at u along a segment of a curve, with its other exponents and its β, each found when it is first needed.</summary>
internal sealed class CurveProbe(double u, Node<CriticalProblem> node, int level = 0)
{
    private Spectrum? spectrum, others;
    private (Coefficients? Terms, double Error)? expansion;

    public double U { get; set; } = u;

    public Node<CriticalProblem> Node => node;

    public BaseSolution Solution { get; } = node.System.BaseAt(node.X);

    /// <summary>As an unknown: in θ-time on an orbit, and else in the model's time. Zero at a fold.</summary>
    public double Omega => node.System.Oscillates ? node.X[^1] : 0;

    /// <summary>The exponents without the critical ones.</summary>
    public Spectrum Others => others ??= new(node.System.Oscillates ? Without(Without(Spectrum.Exponents, new(0, Omega)), new(0, -Omega)) : WithoutZero(), Spectrum.OfOrbit, Spectrum.Noise);

    /// <summary>Null at a fold, and where β has a pole or cannot be computed.</summary>
    public Coefficients? Terms => (expansion ??= Expand()).Terms;

    public Estimate? Growth => Terms is { } terms ? new(terms.Beta.Real, expansion!.Value.Error) : null;

    /// <summary>The tangent's part in the plane of the parameters, in shares of their ranges.</summary>
    public double[] Heading => [.. Solution.Problem.Axes.Select((axis, k) => node.Tangent[Solution.X.Length - 2 + k] / axis.Width)];

    private Spectrum Spectrum => spectrum ??= Spectrum.Of(Solution, level);

    private static Complex[] Without(Complex[] exponents, Complex value) => [.. exponents.OrderBy(exponent => (exponent - value).Magnitude).Skip(1)];

    /// <summary>Two exponents that are both near zero are each uncertain, but their sum is not.</summary>
    private Complex[] WithoutZero()
    {
        var rest = Without(Spectrum.Exponents, 0);
        if (rest.Length > 0 && rest[0] + Spectrum.Nearest(0) is { Imaginary: 0 } sum)
            rest[0] = sum;
        return rest;
    }

    private (Coefficients?, double) Expand()
    {
        if (!node.System.Oscillates)
            return (null, 0);
        if (!Solution.Dynamics.Kernels.HasHigherDerivatives)
        {
            var analysis = new OnsetAnalysis(new Crossing(CrossingKind.Oscillation, U, Solution, [], Spectrum, Array.IndexOf(Spectrum.Exponents, Spectrum.Nearest(new(0, Omega))), 0));
            return (analysis.Best, analysis.BetaError);
        }
        try
        {
            var terms = ExactExpansion.Of(CriticalMode.Find(Solution, CriticalProblem.Eigenvalue(Solution, Omega)), withThirdHarmonic: false);
            return Complex.IsFinite(terms.Beta) ? (terms, terms.BetaRounding(Spectrum.Noise) + (Solution.IsSteady ? 1e-13 * terms.BetaTerms : 0)) : (null, 0);
        }
        catch (SolverException)
        {
            return (null, 0);
        }
    }
}
