namespace Tori.Solvers.NormalForms;

/// <summary>The normal form of one type of point.</summary>
/// <param name="Equations">The equations, as they are shown.</param>
/// <param name="Modes">The critical modes, given the frequencies of the pairs among them, the largest first.</param>
/// <param name="Order">The highest degree that is needed.</param>
/// <param name="Names">The names of the coefficients.</param>
/// <param name="Read">Their values.</param>
internal sealed record PointForm(
    string Equations,
    Func<BaseSolution, double[], CentreMode[]> Modes,
    int Order,
    string[] Names,
    Func<CentreManifold, BaseSolution, double[]> Read)
{
    /// <summary>The terms are resolved to this share of their size. A finer mesh shows what that leaves.</summary>
    private const double TermTolerance = 1e-8;

    /// <summary>A second value is a small sample of the error, so its distance is widened by this.</summary>
    private const double Margin = 4;

    /// <summary>No solution is better than this weighted distance.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The relative error of the differences that stand in for a delegate's derivatives.</summary>
    public const double Differencing = 1e-5;

    /// <summary>The coefficients whose product gives the sign s.</summary>
    public string[] SignOf { get; init; } = [];

    /// <summary>What lies nearby, given the coefficients, when s is not 0.</summary>
    public Func<LocalForm, string> Nearby { get; init; } = _ => "";

    /// <summary>
    /// The coefficients are found again at a solution that is off by its errors and on a finer mesh. How far they move
    /// gives their errors.
    /// </summary>
    public LocalForm At(BaseSolution solution, double[] frequencies, double[] errors)
    {
        var moved = solution.Problem.At(solution.X.Plus(1, Disturbance(solution, errors)));
        var manifold = Manifold(solution, frequencies);
        while (manifold.ModesNeeded(TermTolerance) is var needed && needed > solution.Mesh.Modes)
        {
            solution = Carried(solution, Resolution.Grown(solution.Mesh, needed));
            manifold = Manifold(solution, frequencies);
        }
        moved = solution.IsSteady ? moved : Carried(moved, solution.Mesh.Finer());
        double[] values = Read(manifold, solution);
        double[] others = Read(Manifold(moved, frequencies), moved);
        if (!Vectors.IsFinite([.. values, .. others]))
            throw new SolverException("a coefficient is not finite");

        double share = solution.Dynamics.Kernels.HasHigherDerivatives ? Rounding : Differencing;
        List<Coefficient> terms = [];
        for (int k = 0; k < values.Length; k++)
            terms.Add(new(Names[k], new(values[k], Margin * Math.Abs(others[k] - values[k]) + share * Math.Abs(values[k]))));
        if (SignOf.Length == 0)
            return new(Equations, terms);

        int sign = 1;
        foreach (var (_, factor) in terms.FindAll(term => SignOf.Contains(term.Name)))
            sign *= factor.HasSign ? Math.Sign(factor.Value) : 0;
        return new(Equations, [new("s", new(sign, 0)), .. terms]);
    }

    public CentreManifold Manifold(BaseSolution solution, double[] frequencies) =>
        new(solution, Modes(solution, frequencies), Order);

    private static BaseSolution Carried(BaseSolution solution, Mesh mesh)
    {
        var problem = solution.Problem.On(mesh);
        return problem.At(problem.Import(solution.Problem, solution.X));
    }

    /// <summary>The errors of the unknowns with mixed signs, and a smooth change as large as the solution's defect.</summary>
    private static double[] Disturbance(BaseSolution solution, double[] errors)
    {
        var mesh = solution.Mesh;
        double defect = Rounding + (solution.IsSteady ? 0 : Resolution.Residual(solution));
        double[] smooth = mesh.Coefficients(CriticalMode.Generic(mesh, solution.Dimension, 2).Real);
        double[] generic = Vectors.Generic(solution.X.Length, 3);
        double[] weights = solution.Problem.Weights(solution.X);
        return Array.ConvertAll(Vectors.Indices(generic.Length), i =>
            Math.CopySign(errors[i], generic[i]) + defect / weights[i] * (i < smooth.Length ? smooth[i] : generic[i]));
    }
}
