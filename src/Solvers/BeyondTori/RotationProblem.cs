using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.BeyondTori;

/// <summary>
/// The tori of one irrational rotation number, in two parameters. Their return map is a rigid turn by 2πρ, which exists
/// as far as they are smooth. The unknowns are those of the circle, with the second parameter μ before λ.
/// </summary>
/// <param name="Circle">The problem at any one μ.</param>
/// <param name="Second">The axis of μ.</param>
/// <param name="Rotation">ρ.</param>
internal sealed record RotationProblem(CircleProblem Circle, Axis Second, double Rotation) : IPlaneProblem<RotationProblem>
{
    /// <summary>As a share of its scale. The derivative by μ only steers Newton's method, so a difference serves.</summary>
    private const double DifferenceStep = 1e-7;

    public Index Parameter => ^1;

    public Index ParameterOf(int axis) => ^(2 - axis);

    /// <summary>A vector of the circle's, with a value for μ.</summary>
    public static double[] With(double[] ofCircle, double second) => [.. ofCircle.AsSpan(..^1), second, ofCircle[^1]];

    public static double[] OfCircle(double[] vector) => [.. vector.AsSpan(..^2), vector[^1]];

    public CircleSolution TorusAt(double[] x) => new(At(x[^2]), OfCircle(x));

    public ISolution SolutionAt(double[] x) =>
        new Solution(TorusAt(x), Second.Describe(x[^2]), new([x[^2]], [Second.Scale]));

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) =>
        new Linearisation(this, x, nearby as Linearisation);

    public double[] Weights(double[] x) => With(Circle.Weights(OfCircle(x)), 1 / Second.Scale);

    public RotationProblem Anchored(double[] x) => this;

    public RotationProblem? Refined(double[] x) =>
        At(x[^2]).Refined(OfCircle(x)) is { } finer ? this with { Circle = finer } : null;

    public RotationProblem Prepared(double[] x, double[] tangent) =>
        this with { Circle = At(x[^2]).Prepared(OfCircle(x), OfCircle(tangent)) };

    public RotationProblem? Finer(int level) => null;

    public double[] Import(RotationProblem from, double[] vector) =>
        With(Circle.Import(from.Circle, OfCircle(vector)), vector[^2]);

    private CircleProblem At(double second)
    {
        double[] parameters = [.. Circle.Orbit.Parameters];
        parameters[Second.Index] = second;
        return Circle with { Orbit = Circle.Orbit with { Parameters = parameters } };
    }

    /// <summary>
    /// The tori of any rotation form a surface. Its two tangents leave a system of order 2 for ρ and the closing row.
    /// </summary>
    private sealed class Linearisation : ILinearisation
    {
        private const double TangentAccuracy = 1e-6;

        private readonly CircleLinearisation circle;
        private readonly double[] bySecond, thickness;
        private readonly int advance;
        private double[][]? tangents;

        public Linearisation(RotationProblem problem, double[] x, Linearisation? nearby)
        {
            double[] own = OfCircle(x);
            double step = DifferenceStep * problem.Second.Scale;
            var moved = new CircleLinearisation(problem.At(x[^2] + step), own, nearby?.circle);
            circle = new(problem.At(x[^2]), own, moved);
            bySecond = moved.Residual.Minus(circle.Residual).Times(1 / step);
            thickness = circle.Problem.ThicknessRow(own);
            advance = circle.Problem.Map.Start.Value + ReturnMap.Advance;
            Residual = [.. circle.Residual, x[advance] - Math.Tau * problem.Rotation];
        }

        public double[] Residual { get; }

        public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance) => Outcome.Of(() =>
        {
            int size = circle.Problem.Size;
            right = right.Resized(size + 1);
            double[] Solved(double[] ofCircle, double second, double accuracy) =>
                With(circle.Solve([thickness], ofCircle, accuracy) ?? throw new SolverException("the tori branch here"), second);
            tangents ??= [Solved(Vectors.Unit(size, size - 1), 0, TangentAccuracy), Solved(bySecond.Times(-1), 1, TangentAccuracy)];
            double[] step = Vectors.MaxAbs(right.AsSpan(..^2)) > 0 ? Solved(right[..^2], 0, tolerance) : new double[size + 1];

            double[] matrix = [tangents[0][advance], tangents[1][advance], Vectors.Dot(closing[0], tangents[0]), Vectors.Dot(closing[0], tangents[1])];
            double[] shares = Dense.Solve(matrix, 2, [right[^2] - step[advance], right[^1] - Vectors.Dot(closing[0], step)]);
            return step.Plus(shares[0], tangents[0]).Plus(shares[1], tangents[1]);
        }) is { Failed: false } found ? found.Value : null;
    }

    private sealed class Solution(CircleSolution torus, string second, Measures ofSecond) : ISolution
    {
        public string Place => $"{torus.Place}, {second}";

        public Signature Signature
        {
            get
            {
                var own = torus.Signature;
                return own with { Place = own.Place.With(ofSecond.Numbers, ofSecond.Sizes) };
            }
        }

        public Spectrum SpectrumAt(int level, Spectrum? nearby) => torus.SpectrumAt(level, nearby);
    }
}
