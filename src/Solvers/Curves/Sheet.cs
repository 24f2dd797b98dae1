namespace Tori.Solvers.Curves;

/// <summary>
/// The base solutions near one of them, with the rows of a plane as their coordinates. In two parameters they form a
/// surface. With an imperfection b they solve G + μb = 0, and form a solid that is regular where two surfaces cross.
/// </summary>
internal sealed class Sheet(BaseSolution solution, double[][] plane, double[]? imperfection)
{
    private BorderedSystem? imperfect;

    public BaseSolution Solution => solution;

    /// <summary>Solves [G′ (b); plane] δ = right. With an imperfection, μ follows the base problem's unknowns.</summary>
    public double[] Solve(double[] right, double tolerance)
    {
        double[]? step = imperfection is null
            ? solution.Solve(plane, right, tolerance)
            : (imperfect ??= solution.BorderedWith(imperfection)).Solve([.. solution.PhaseRows(), .. plane], right, tolerance);
        return step ?? throw new SolverException("the base solutions branch here");
    }

    /// <summary>The tangent that changes only coordinate k.</summary>
    public double[] Tangent(int k, double tolerance) =>
        Solve(Vectors.Unit(solution.X.Length - 2 + plane.Length, solution.X.Length - 2 + k), tolerance);

    public double[][] Tangents(double tolerance) =>
        Array.ConvertAll(Vectors.Indices(plane.Length), k => Tangent(k, tolerance));

    /// <summary>
    /// The change of a tangent t along a direction d: G′ dt = −G″(d, t). Only what the parameters of t add to G″ is
    /// differenced, since there is no kernel for it.
    /// </summary>
    public double[] Bend(double[] tangent, double[] direction, double tolerance, bool movesParameters)
    {
        var (problem, mesh) = (solution.Problem, solution.Mesh);
        double[] speeds = tangent[..problem.Size];
        speeds.AsSpan(problem.AllParameters).Clear();
        direction = direction[..problem.Size];

        double[] second = solution.OperatorSlope(direction, mesh.Values(tangent.AsSpan(0, problem.StateSize)));
        Vectors.AddScaled(second, 1, solution.TransportSlope(speeds, mesh.Values(direction.AsSpan(0, problem.StateSize))));
        double[] right = mesh.Forcing(second);
        if (problem.Motion == Motion.Autonomous)
        {
            // The unknown is log c, so c has a second derivative of its own.
            double curvature = solution.FrequencySlope(speeds) * direction[problem.LogFrequency];
            Series.AddDerivative(right, -curvature, solution.Coefficients, solution.Dimension);
        }
        if (movesParameters)
            Vectors.AddScaled(right, 1, solution.ParameterColumnSlope(tangent[..problem.Size], direction));
        return Solve(right.Times(-1), tolerance);
    }
}
