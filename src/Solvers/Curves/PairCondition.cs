using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>A pair of exponents ±iω. Its one unknown is ω.</summary>
internal sealed record PairCondition(ComplexField Right, ComplexField Left) : ShiftCondition(Right, Left)
{
    /// <summary>ω is measured against five times its distance from a collision, so that no step carries it across.</summary>
    private const double FrequencyWeight = 0.2;

    /// <summary>Where ω is: in θ-time on an orbit, and else in the model's time.</summary>
    public static Index Omega => ^1;

    public override ExponentKind Critical => ExponentKind.Complex;

    public override int Unknowns => 1;

    /// <summary>With borders in no special direction.</summary>
    public static PairCondition Generic(BaseSolution solution)
    {
        var generic = CriticalMode.Generic(solution.Mesh, solution.Dimension, 1);
        return new(generic, generic);
    }

    public override double OmegaAt(double[] x) => x[Omega];

    public override double[] Weights(CriticalProblem problem, double[] x) =>
        [FrequencyWeight / problem.DistanceToCollision(x[Omega])];
}
