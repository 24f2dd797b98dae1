using Tori.Solvers.Collocation;

namespace Tori.Solvers.BaseSolutions;

/// <summary>Lets the scales of the variables and of the parameters follow a branch.</summary>
internal static class Rescaling
{
    /// <summary>A scale is renewed once it is off by this factor.</summary>
    private const double Drift = 16;

    /// <summary>
    /// A variable falls gradually, and is looked at after every step. One that is suddenly this far below its scale is
    /// zero by a symmetry or in an invariant plane, and keeps the scale that it has.
    /// </summary>
    private const double Vanished = 1024;

    /// <summary>The problem in which to go on from a solution with this tangent.</summary>
    public static BaseProblem Along(BaseProblem problem, double[] x, double[] tangent)
    {
        var solution = problem.At(x);
        var rescaled = WithAxesAt(solution);
        return Renewed(solution, tangent) is { } dynamics ? rescaled.In(dynamics) : rescaled;
    }

    /// <summary>A first guess, in scales that none of its variables has outgrown.</summary>
    public static BaseSolution ToFit(BaseSolution guess)
    {
        var (problem, dynamics) = (guess.Problem, guess.Dynamics);
        double[] magnitudes = problem.Magnitudes(guess.X, floor: 1);
        if (Vectors.MaxAbs(magnitudes) <= Drift)
            return guess;
        var fitted = problem.In(dynamics.Rescaled(Array.ConvertAll(dynamics.ToModel(magnitudes), NaturalScale.PowerOfTwo), dynamics.LeastShares));
        return fitted.At(fitted.Import(problem, guess.X));
    }

    /// <summary>The problem with the parameters' scales at a solution.</summary>
    public static BaseProblem WithAxesAt(BaseSolution solution)
    {
        var problem = solution.Problem;
        var axes = Array.ConvertAll(problem.Axes, axis => axis.At(solution.Parameters[axis.Index], () => Sensitivity(solution, axis)));
        for (int k = 0; k < axes.Length; k++)
        {
            if (!ReferenceEquals(axes[k], problem.Axes[k]))
                return problem with { Axes = axes };
        }
        return problem;
    }

    /// <summary>The change of a parameter that moves some equation as much as a large change of state does.</summary>
    private static double Sensitivity(BaseSolution solution, Axis axis)
    {
        var (pattern, n) = (solution.Dynamics.Pattern, solution.Dimension);
        double[] sizes = solution.Problem.Magnitudes(solution.X, floor: 1);
        double[] jacobians = solution.Sample.Jacobian();
        double[] byState = sizes.Times(solution.Dynamics.SlowRate);
        for (int at = 0; at < jacobians.Length; at++)
        {
            int e = at % pattern.Count;
            byState[pattern.Rows[e]] = Math.Max(byState[pattern.Rows[e]], Math.Abs(jacobians[at]) * sizes[pattern.Columns[e]]);
        }

        // A change of twice that is still in proportion.
        double[] byParameter = solution.Sample.ByParameter(axis.Index);
        double least = double.PositiveInfinity;
        for (int at = 0; at < byParameter.Length; at++)
            least = Math.Min(least, 4 * byState[at % n] / Math.Abs(byParameter[at]));
        return least;
    }

    /// <summary>Null if the scales still fit.</summary>
    private static Dynamics? Renewed(BaseSolution solution, double[] tangent)
    {
        var (problem, dynamics) = (solution.Problem, solution.Dynamics);
        double[] magnitudes = problem.Magnitudes(solution.X, floor: 0);
        double[] reach = Reach(solution, tangent, magnitudes);
        int[] all = Vectors.Indices(solution.Dimension);
        int[] grown = Array.FindAll(all, i => magnitudes[i] > Drift);
        int[] fallen = Array.FindAll(all, i => HasFallen(reach[i] / dynamics.LeastShares[i]) && IsFalling(solution, tangent, i));
        if (grown.Length + fallen.Length == 0)
            return null;

        double[] least = problem.Magnitudes(solution.X, floor: 1);
        foreach (int i in fallen)
            least[i] = reach[i];
        double[] sizes = dynamics.ToModel(least);
        double[] natural = NaturalScale.At(solution, sizes);

        // Variables that a symmetry turns into each other grow together.
        if (dynamics.Rotation is not null)
            return dynamics.Rescaled(natural, dynamics.LeastShares);

        int headroom = grown.Length > 0 ? NaturalScale.Headroom(solution, sizes, grown) : 0;
        double[] scale = [.. dynamics.Scale];
        double[] leastShares = [.. dynamics.LeastShares];
        foreach (int i in grown)
        {
            scale[i] = Math.ScaleB(NaturalScale.PowerOfTwo(sizes[i]), headroom);
            leastShares[i] = 1;
        }
        foreach (int i in fallen)
        {
            scale[i] = Math.Min(scale[i], natural[i]);
            leastShares[i] = Math.Min(1, sizes[i] / scale[i]);
        }
        return dynamics.Rescaled(scale, leastShares);
    }

    private static bool HasFallen(double share) => share is < 1 / Drift and > 1 / Vanished;

    /// <summary>The modes of a field with a symmetry keep their scales, which its rotation ties together.</summary>
    private static bool IsFalling(BaseSolution solution, double[] tangent, int variable)
    {
        double slope = 0;
        for (int at = variable; at < ((solution.Problem as PiecewiseProblem)?.ValueCount ?? solution.Problem.StateSize); at += solution.Dimension)
            slope += solution.X[at] * tangent[at];
        return slope < 0 && solution.Dynamics.Rotation is null;
    }

    /// <summary>
    /// The size of each variable, or how far it moves while the other unknowns make a large change. So a variable that
    /// is about to pass through zero keeps its scale.
    /// </summary>
    private static double[] Reach(BaseSolution solution, double[] tangent, double[] magnitudes)
    {
        double[] weights = solution.Problem.Weights(solution.X);
        double[] moves = solution.Problem.Magnitudes(tangent, floor: 0);
        double whole = Continuation.Newton.Length(tangent[..weights.Length], weights);
        var reach = new double[moves.Length];
        for (int i = 0; i < moves.Length; i++)
        {
            double others = Math.Sqrt(Math.Max(0, whole * whole - Math.Pow(moves[i] * weights[i], 2)));
            reach[i] = Math.Max(magnitudes[i], moves[i] / (4 * others));
        }
        return reach;
    }
}
