using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;

namespace Tori.Solvers.BeyondTori;

/// <summary>A step of a branch of tori only interpolates, unless it is asked for more.</summary>
internal static class TorusSteps
{
    /// <summary>The torus across the step's chord at u.</summary>
    public static CircleSolution Solved(this Segment<CircleProblem> step, double u, double tolerance)
    {
        var problem = step.Problem with { Tolerance = tolerance, Ceiling = null };
        double[] chord = Newton.Row(step.End.X.Minus(step.Start.X), step.End.Weights);
        var (fine, result) = Corrector.Resolved(problem, step.Guess(u), chord, problem.Goal).Value;
        return new(fine, result.X);
    }
}
