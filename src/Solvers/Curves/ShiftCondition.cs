namespace Tori.Solvers.Curves;

/// <summary>Asks that L − iω be singular, through a <see cref="BorderedShift"/>.</summary>
/// <param name="Right">c, near the null vector of L − iω.</param>
/// <param name="Left">b, near that of the adjoint.</param>
internal abstract record ShiftCondition(ComplexField Right, ComplexField Left) : Condition
{
    public override ConditionTest Test(CriticalProblem problem, Sheet sheet, double[] x, ConditionTest? nearby) =>
        new Singularity(this, new(this, sheet.Solution, OmegaAt(x), (nearby as Singularity)?.System));

    public override Condition Anchored(Sheet sheet, double[] x)
    {
        var mesh = sheet.Solution.Mesh;
        ComplexField Unit(ComplexField h) => Border(mesh, h.Times(1 / Math.Sqrt(mesh.Inner(h, h).Real)));
        var system = new BorderedShift(this, sheet.Solution, OmegaAt(x), null);
        return this with { Right = Unit(system.Vector), Left = Unit(system.Adjoint) };
    }

    public override Condition On(BaseProblem problem, BaseProblem from) => this with
    {
        Right = problem.Mesh.ImportValues(from.Mesh, Right).Map(row => problem.Dynamics.ImportDual(from.Dynamics, row)),
        Left = problem.Mesh.ImportValues(from.Mesh, Left).Map(column => problem.Dynamics.Import(from.Dynamics, column)),
    };

    public override int ModesNeeded(Mesh mesh, double tolerance) => Resolution.Needed(mesh, tolerance, Right, Left);

    /// <summary>A null vector as it serves for a border.</summary>
    protected virtual ComplexField Border(Mesh mesh, ComplexField vector) => vector;

    /// <summary>Where ω is free both parts of g must vanish; where it is fixed, g is real.</summary>
    private sealed class Singularity(ShiftCondition condition, BorderedShift system) : ConditionTest
    {
        public BorderedShift System => system;

        public override double[] Value => Parts(system.Value);

        public override double[] Slope(double[] direction) =>
            Parts(system.Slope(direction, condition.Unknowns == 0 ? 0 : condition.OmegaAt(direction)));

        private double[] Parts(Complex g) => condition.Unknowns == 0 ? [g.Real] : [g.Real, g.Imaginary];
    }
}
