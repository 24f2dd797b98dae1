namespace Tori.Solvers.Curves;

/// <summary>
/// A fold: the surface of base solutions projects singularly onto the plane of the parameters. With its tangents
/// <code>
///     [ G′    ] t_k = [ 0   ]        g = det( parameters of t₁ and t₂ ),
///     [ plane ]       [ e_k ]
/// </code>
/// which serves for equilibria and orbits alike, and stays regular at a cusp and at a double zero.
/// </summary>
internal sealed record FoldCondition : Condition
{
    public override int Unknowns => 0;

    public override double[] Weights(CriticalProblem problem, double[] x) => [];

    public override ConditionTest Test(CriticalProblem problem, BaseSolution solution, double[] x, ConditionTest? nearby) =>
        new Determinant(problem, solution);

    private sealed class Determinant : ConditionTest
    {
        private const double ValueTolerance = 1e-13;

        /// <summary>A cusp is read from the curve's tangent, and so from these slopes.</summary>
        private const double SlopeTolerance = 1e-11;

        private readonly CriticalProblem problem;
        private readonly BaseSolution solution;
        private readonly double[] nullVector;
        private readonly double[] other;

        public Determinant(CriticalProblem problem, BaseSolution solution)
        {
            this.problem = problem;
            this.solution = solution;

            // The tangents are turned so that the first moves the parameters least. That leaves g as it is.
            double[][] tangents = problem.SurfaceTangents(solution, ValueTolerance);
            double[] a = problem.InPlane(tangents[0]);
            double[] b = problem.InPlane(tangents[1]);
            var (sin, cos) = Math.SinCos(Math.Atan2(2 * Vectors.Dot(a, b), Vectors.Dot(a, a) - Vectors.Dot(b, b)) / 2);
            nullVector = tangents[0].Times(sin).Plus(-cos, tangents[1]);
            other = tangents[0].Times(cos).Plus(sin, tangents[1]);
            Value = [Area(nullVector, other)];
        }

        public override double[] Value { get; }

        /// <summary>
        /// The null vector q changes by dq, where G′ dq = −G″(direction, q). Terms in the parameters of q are left out:
        /// they vanish with g, so Newton's method stays quadratic.
        /// </summary>
        public override double[] Slope(double[] direction)
        {
            var (mesh, size) = (solution.Mesh, solution.Problem.StateSize);
            double[] speeds = [.. nullVector];
            speeds.AsSpan(solution.Problem.AllParameters).Clear();

            double[] second = solution.OperatorSlope(direction, mesh.Values(nullVector.AsSpan(0, size)));
            Vectors.AddScaled(second, 1, solution.TransportSlope(speeds, mesh.Values(direction.AsSpan(0, size))));
            double[] right = mesh.Forcing(second).Times(-1);
            if (solution.Problem.Motion == Motion.Autonomous)
            {
                // The unknown is log c, so c has a second derivative of its own.
                double curvature = solution.FrequencySlope(speeds) * direction[solution.Problem.LogFrequency];
                Series.AddDerivative(right, curvature, solution.Coefficients, solution.Dimension);
            }
            double[] change = solution.Solve(problem.Plane, right, SlopeTolerance)
                ?? throw new SolverException("the base solutions branch here");
            return [Area(change, other)];
        }

        private double Area(double[] first, double[] second)
        {
            double[] a = problem.InPlane(first);
            double[] b = problem.InPlane(second);
            return a[0] * b[1] - a[1] * b[0];
        }
    }
}
