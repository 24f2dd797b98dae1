using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>
/// Newton's equations of a <see cref="CriticalProblem"/>. A step goes back to the surface of base solutions and then along it,
/// so the test function is needed along four directions only, where differences serve: no second derivative of F enters.
/// </summary>
internal sealed class CriticalLinearisation : ILinearisation
{
    private readonly CriticalProblem problem;
    private readonly double[] x, weights;
    private readonly BaseSolution solution;
    private ShiftedSystem? shifted;
    private double[]? test;
    private (double[] Direction, double[] Slope)[]? free;

    public CriticalLinearisation(CriticalProblem problem, double[] x, CriticalLinearisation? nearby)
    {
        (this.problem, this.x, weights) = (problem, x, problem.Weights(x));
        solution = (BaseSolution)problem.Base.Linearise(x[..problem.Base.Size], nearby?.solution);
    }

    public double[] Residual
    {
        get
        {
            try
            {
                return Vectors.IsFinite(solution.Residual) ? [.. solution.Residual, .. Test] : [double.NaN];
            }
            catch (SolverException)
            {
                return [double.NaN];
            }
        }
    }

    private double[] Test => test ??= TestAt(solution, x);

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        try
        {
            int equations = problem.Base.Size - 2, count = x.Length - equations;
            double[] goal = right.Resized(x.Length)[equations..], back = new double[x.Length];

            // Convergence to an exact zero leaves residuals whose squares underflow.
            if (Vectors.MaxAbs(right.AsSpan(0, equations)) > 1e-100)
            {
                if (solution.Solve(problem.Plane, right[..equations], tolerance) is not { } step)
                    return null;
                back = step.Resized(x.Length);
                goal = goal.Minus([.. Slope(back, 1e-6, central: false), Vectors.Dot(closing[0], back)]);
            }
            free ??= FreeDirections();
            double[] columns = [.. free.SelectMany(each => (double[])[.. each.Slope, Vectors.Dot(closing[0], each.Direction)])];
            double[] shares = Dense.Solve(Dense.Transpose(columns, count), count, goal);
            for (int k = 0; k < count; k++)
                Vectors.AddScaled(back, shares[k], free[k].Direction);
            return back;
        }
        catch (SolverException)
        {
            return null;
        }
    }

    /// <summary>A cusp is read from the tangent of a fold curve, so there the differences are central.</summary>
    private (double[], double[])[] FreeDirections()
    {
        var directions = problem.Directions(solution, 1e-10).Select(direction => direction.Resized(x.Length));
        if (!problem.Oscillates)
            return [.. directions.Select(direction => (direction, Slope(direction, 1e-5, central: true)))];
        double[] turning = Vectors.Unit(x.Length, x.Length - 1).Times(1 / weights[^1]);
        return [.. directions.Select(direction => (direction, Slope(direction, 1e-6, central: problem.IsSteady))), (turning, Slope(turning, 1e-4, central: true))];
    }

    private double[] Slope(double[] direction, double length, bool central)
    {
        double step = length / Newton.Length(direction, weights);
        double[] Moved(double by)
        {
            double[] moved = x.Plus(by, direction);
            return TestAt((BaseSolution)problem.Base.Linearise(moved[..problem.Base.Size], solution), moved);
        }

        // Taken first, so that the moved systems borrow its factors.
        double[] here = Test;
        return central ? Moved(step).Minus(Moved(-step)).Times(0.5 / step) : Moved(step).Minus(here).Times(1 / step);
    }

    /// <summary>For a pair, the two parts of g. For a fold, the area that the surface's tangents span in the plane of the parameters.</summary>
    private double[] TestAt(BaseSolution at, double[] unknowns)
    {
        if (!problem.Oscillates)
            return problem.Directions(at, 1e-13) is [var a, var b] ? [(a[^1] * b[^2] - a[^2] * b[^1]) * weights[^1] * weights[^2]] : [];
        var system = new ShiftedSystem(at.Operator, CriticalProblem.Eigenvalue(at, unknowns[^1]), shifted);
        var g = problem.Bordered(system).Multipliers[0];
        shifted ??= system;
        return [g.Real, g.Imaginary];
    }
}
