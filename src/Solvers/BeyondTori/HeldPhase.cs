using Tori.Solvers.Curves;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.BeyondTori;

/// <summary>Keeps the phase of a locked orbit as it was at the last step. The curve runs inside its tongue.</summary>
internal sealed record HeldPhase(Tongue Tongue) : Condition
{
    public override ExponentKind Critical => ExponentKind.Real;

    private BaseSolution? Anchor { get; init; }

    public override ConditionTest Test(CriticalProblem problem, Sheet sheet, double[] x, ConditionTest? nearby) =>
        new Offset(Tongue.PhaseRow(Anchor ?? sheet.Solution), x.Minus(Anchor?.X ?? x));

    public override Condition Anchored(Sheet sheet, double[] x) => this with { Anchor = sheet.Solution };

    public override Condition On(BaseProblem problem, BaseProblem from) =>
        this with { Anchor = Anchor is null ? null : problem.At(problem.Import(from, Anchor.X)) };

    private sealed class Offset(double[] row, double[] moved) : ConditionTest
    {
        public override double[] Value => Slope(moved);

        public override double[] Slope(double[] direction) => [Vectors.Dot(row, direction)];
    }
}
