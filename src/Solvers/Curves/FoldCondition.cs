using Tori.Solvers.Floquet;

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
    public override ExponentKind Critical => ExponentKind.Real;

    public override ConditionTest Test(CriticalProblem problem, Sheet sheet, double[] x, ConditionTest? nearby) =>
        new Determinant(problem, sheet);

    private sealed class Determinant : ConditionTest
    {
        private const double ValueTolerance = 1e-13;

        /// <summary>A cusp is read from the curve's tangent, and so from these slopes.</summary>
        private const double SlopeTolerance = 1e-11;

        private readonly CriticalProblem problem;
        private readonly Sheet sheet;
        private readonly double[] nullVector;
        private readonly double[] other;

        public Determinant(CriticalProblem problem, Sheet sheet)
        {
            this.problem = problem;
            this.sheet = sheet;

            // The tangents are turned so that the first moves the parameters least. That leaves g as it is.
            double[][] tangents = sheet.Tangents(ValueTolerance);
            double[] a = problem.InPlane(tangents[0]);
            double[] b = problem.InPlane(tangents[1]);
            var (sin, cos) = Math.SinCos(Math.Atan2(2 * Vectors.Dot(a, b), Vectors.Dot(a, a) - Vectors.Dot(b, b)) / 2);
            nullVector = tangents[0].Times(sin).Plus(-cos, tangents[1]);
            other = tangents[0].Times(cos).Plus(sin, tangents[1]);
            Value = [Area(nullVector, other)];
        }

        public override double[] Value { get; }

        /// <summary>The parameters of the null vector vanish with g, so Newton's method stays quadratic without them.</summary>
        public override double[] Slope(double[] direction) =>
            [Area(sheet.Bend(nullVector, direction, SlopeTolerance, movesParameters: false), other)];

        private double Area(double[] first, double[] second)
        {
            double[] a = problem.InPlane(first);
            double[] b = problem.InPlane(second);
            return a[0] * b[1] - a[1] * b[0];
        }
    }
}
