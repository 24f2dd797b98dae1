using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>
/// A branch point, by Moore's unfolding: on the solid of solutions of G + μb = 0, μ is stationary where two surfaces
/// μ = 0 cross. The first of the solid's coordinates runs along the curve, and g is the slope of μ in the other two.
/// Where a symmetry or an invariant plane makes the point persist, μ stays zero. Nothing need be known of either.
/// </summary>
/// <param name="Column">b, which must not be in the range of G′.</param>
internal sealed record BranchCondition(double[] Column) : Condition
{
    private const double ValueTolerance = 1e-13;
    private const double SlopeTolerance = 1e-10;
    private const double BorderTolerance = 1e-6;

    /// <summary>The weighted slope of μ that the error of a located branch point can leave.</summary>
    private const double Stationary = 1e-5;

    public override ExponentKind Critical => ExponentKind.Real;

    public override int Unknowns => 1;

    public override double[] Imperfection => Column;

    /// <summary>
    /// At a solution with the exponent 0, if branch points persist there; its null vector is then a coordinate.
    /// </summary>
    public static CriticalProblem? ProblemAt(BaseSolution solution)
    {
        var (problem, x) = (solution.Problem, solution.X);
        double[] weights = problem.Weights(x);
        double[] vector = solution.Mesh.Coefficients(CentreMode.Zero(solution).Vector.Real);
        vector = vector.Times(1 / Newton.Length(vector, weights));
        double[][] plane =
            [Newton.Row(vector.Resized(x.Length), weights), .. solution.FixedParameters().Select((row, k) => row.Times(1 / problem.Axes[k].Scale))];

        // At a double zero the null vector is in the range of G′, but a generic one is not.
        double[] generic = solution.Mesh.Coefficients(CriticalMode.Generic(solution.Mesh, solution.Dimension, 2).Real);
        var condition = new BranchCondition(generic).Towards(new(solution, plane, generic), [vector, generic]);
        double[][] tangents = new Sheet(solution, plane, condition.Column).Tangents(SlopeTolerance);
        bool persists = Array.TrueForAll(tangents, tangent => Math.Abs(tangent[^1]) < Stationary * solution.Dynamics.SlowRate);
        return persists ? new(problem, plane, condition) : null;
    }

    public override double[] Weights(CriticalProblem problem, double[] x) => [1 / problem.Base.Dynamics.SlowRate];

    public override ConditionTest Test(CriticalProblem problem, Sheet sheet, double[] x, ConditionTest? nearby) =>
        new Gradient(sheet);

    public override Condition Anchored(Sheet sheet, double[] x) =>
        Towards(sheet, [Column, .. sheet.Tangents(BorderTolerance).Select(tangent => tangent[..Column.Length])]);

    /// <summary>The curve's direction is the null vector of the Hessian of μ: the largest cross product of two rows.</summary>
    public override double[][] Arranged(Sheet sheet, double[][] tangents)
    {
        var hessian = Array.ConvertAll(tangents, _ => new double[3]);
        for (int i = 0; i < 3; i++)
        {
            for (int j = 0; j <= i; j++)
                hessian[i][j] = hessian[j][i] = sheet.Bend(tangents[i], tangents[j], BorderTolerance, movesParameters: true)[^1];
        }
        static double[] Cross(double[] a, double[] b) =>
            [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
        double[] shares = Array.ConvertAll(Vectors.Indices(3), i => Cross(hessian[i], hessian[(i + 1) % 3])).MaxBy(each => Vectors.Norm(each))!;
        shares = shares.Times(1 / Vectors.Norm(shares));
        int nearest = Array.IndexOf(shares, shares.MaxBy(Math.Abs));
        if (nearest < 0 || !Vectors.IsFinite(shares))
            throw new SolverException("the two branches do not cross transversally");
        double[] along = tangents[0].Times(shares[0]).Plus(shares[1], tangents[1]).Plus(shares[2], tangents[2]);
        return [along, tangents[(nearest + 1) % 3], tangents[(nearest + 2) % 3]];
    }

    public override Condition On(BaseProblem problem, BaseProblem from) =>
        new BranchCondition(problem.Dynamics.Import(from.Dynamics, problem.Mesh.Import(from.Mesh, Column)));

    /// <summary>
    /// With b the left null vector's projection on some candidates. The μ that each one calls for is its part along it.
    /// </summary>
    private BranchCondition Towards(Sheet sheet, double[][] candidates)
    {
        var column = new double[Column.Length];
        foreach (double[] candidate in Vectors.Orthonormal(candidates))
            Vectors.AddScaled(column, sheet.Solve(candidate, BorderTolerance)[^1], candidate);
        return new(column.Times(1 / Vectors.Norm(column)));
    }

    private sealed class Gradient(Sheet sheet) : ConditionTest
    {
        private readonly double[][] across = [sheet.Tangent(1, ValueTolerance), sheet.Tangent(2, ValueTolerance)];

        public override double[] Value => [across[0][^1], across[1][^1]];

        public override double[] Slope(double[] direction) => Vectors.MaxAbs(direction.AsSpan(..^1)) == 0
            ? [0, 0]
            : Array.ConvertAll(across, tangent => sheet.Bend(tangent, direction, SlopeTolerance, movesParameters: true)[^1]);
    }
}
