using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>
/// Newton's equations of a <see cref="CriticalProblem"/>, by block elimination:
/// <code>
///     [ G′      ] δ = [ r_G ]        δ = back + Σ s_k free_k,
///     [ g′      ]     [ r_g ]
///     [ closing ]     [ r_c ]
/// </code>
/// where G′ back = r_G leads back to the surface of base solutions, and the free directions are its two tangents and
/// the condition's own unknowns. That leaves a system of order 2 or 3 for the s_k.
/// </summary>
internal sealed class CriticalLinearisation : ILinearisation
{
    private const double TangentTolerance = 1e-10;

    /// <summary>Convergence to an exact zero leaves residuals whose squares underflow.</summary>
    private const double SmallestResidual = 1e-100;

    private readonly CriticalProblem problem;
    private readonly double[] x;
    private readonly Sheet sheet;
    private readonly Outcome<ConditionTest> test;
    private double[][]? free;
    private double[][] freeSlopes = [];

    public CriticalLinearisation(CriticalProblem problem, double[] x, CriticalLinearisation? nearby)
    {
        this.problem = problem;
        this.x = x;
        var solution = (BaseSolution)problem.Base.Linearise(x[..problem.Base.Size], nearby?.sheet.Solution);
        sheet = problem.SheetAt(solution);
        var before = nearby is { test.Failed: false } ? nearby.test.Value : null;
        bool isDefined = Vectors.IsFinite(solution.Residual);
        test = isDefined
            ? Outcome.Of(() => problem.Condition.Test(problem, sheet, x, before))
            : new Failure("the model is not defined there");
        Residual = test.Failed ? solution.Residual : [.. solution.Residual, .. test.Value.Value];
        if (!test.Failed && problem.Condition.Imperfection is { } column)
            Vectors.AddScaled(Residual, x[^1], column);
    }

    public double[] Residual { get; }

    /// <summary>Null if any of the blocks is singular.</summary>
    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        var step = test.Failed ? test.Failure : Outcome.Of(() => Eliminate(closing[0], right, tolerance));
        return step.Failed ? null : step.Value;
    }

    private double[] Eliminate(double[] closing, double[] right, double tolerance)
    {
        int equations = problem.Base.Size - 2;
        double[] goal = right.Resized(x.Length)[equations..];
        var step = new double[x.Length];
        if (Vectors.MaxAbs(right.AsSpan(0, equations)) > SmallestResidual)
        {
            step = sheet.Solve(right[..equations], tolerance).Resized(x.Length);
            goal = goal.Minus([.. test.Value.Slope(step), Vectors.Dot(closing, step)]);
        }

        if (free is null)
        {
            double[][] directions = FreeDirections();
            freeSlopes = Array.ConvertAll(directions, test.Value.Slope);
            free = directions;
        }
        double[] columns = [];
        for (int k = 0; k < free.Length; k++)
            columns = [.. columns, .. freeSlopes[k], Vectors.Dot(closing, free[k])];
        double[] shares = Dense.Solve(Dense.Transpose(columns, free.Length), free.Length, goal);
        for (int k = 0; k < free.Length; k++)
            Vectors.AddScaled(step, shares[k], free[k]);
        return step;
    }

    private double[][] FreeDirections()
    {
        List<double[]> directions = [];
        foreach (double[] tangent in sheet.Tangents(TangentTolerance))
            directions.Add(tangent.Resized(x.Length));
        double[] weights = problem.Condition.Weights(problem, x);
        for (int k = 0; problem.Condition.Imperfection is null && k < weights.Length; k++)
            directions.Add(Vectors.Unit(x.Length, problem.Base.Size + k).Times(1 / weights[k]));
        return [.. directions];
    }
}
