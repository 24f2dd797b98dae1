using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>
/// A multiplier −1: the shift is half a turn. The borders are real <see cref="Antiperiodic"/> functions, so g is real.
/// </summary>
internal sealed record DoublingCondition(ComplexField Right, ComplexField Left) : ShiftCondition(Right, Left)
{
    public override ExponentKind Critical => ExponentKind.Antiperiodic;

    /// <summary>With borders in no special direction.</summary>
    public static DoublingCondition Generic(BaseSolution orbit)
    {
        var generic = Antiperiodic.RealPart(orbit.Mesh, CriticalMode.Generic(orbit.Mesh, orbit.Dimension, 1));
        return new(generic, generic);
    }

    public override double OmegaAt(double[] x) => 0.5;

    protected override ComplexField Border(Mesh mesh, ComplexField vector) => Antiperiodic.RealPart(mesh, vector);
}
