namespace Tori.Solvers.Continuation;

/// <summary>A solution, and the problem that resolves it.</summary>
internal sealed record Corrected<T>(T Problem, NewtonResult Result)
{
    public double[] X => Result.X;
}

/// <summary>Puts guesses on a branch.</summary>
internal static class Corrector
{
    /// <summary>A tangent that only predicts needs few digits.</summary>
    private const double PredictorAccuracy = 1e-6;

    private static readonly Failure NoTangent = new("the branch has no single direction there");

    /// <summary>The solution on the plane row·(x − guess) = 0, on as fine a discretisation as it needs.</summary>
    public static Outcome<Corrected<T>> Resolved<T>(T problem, double[] guess, double[] row, NewtonGoal goal)
        where T : class, IAdaptive<T>
    {
        var first = Newton.Solve(problem, guess, [row], goal);
        if (first.Failed)
            return first.Failure;

        var result = first.Value;
        while (problem.Refined(result.X) is { } finer)
        {
            row = finer.ImportRow(problem, result.X, row);
            var again = Newton.Solve(finer, finer.Import(problem, result.X), [row], goal);
            if (again.Failed)
                return again.Failure.In("on a finer mesh");
            problem = finer;
            result = again.Value with { FirstStep = result.FirstStep, Iterations = result.Iterations };
        }
        return new Corrected<T>(problem, result);
    }

    /// <summary>The node at x, with the tangent t of G′t = 0 and row·t &gt; 0.</summary>
    public static Outcome<Node<T>> NodeAt<T>(
        T problem, double[] x, double[] row, ILinearisation? nearby = null, double accuracy = PredictorAccuracy)
        where T : class, IProblem<T> => NodeOf(problem, x, problem.Linearise(x, nearby), row, accuracy);

    /// <summary>The same, given the linearisation at x.</summary>
    public static Outcome<Node<T>> NodeOf<T>(T problem, double[] x, ILinearisation at, double[] row, double accuracy)
        where T : class, IProblem<T>
    {
        double[] lastEquation = Vectors.Unit(x.Length, x.Length - 1);
        double[]? tangent = at.Solve([row], lastEquation, accuracy);
        if (tangent is null || !Vectors.IsFinite(tangent))
            return NoTangent;
        return new Node<T>(problem, x, tangent.Times(1 / Newton.Length(tangent, problem.Weights(x))));
    }

    /// <summary>The first node of a branch: a resolved solution near the guess, heading in the direction.</summary>
    public static Outcome<Node<T>> Start<T>(T problem, double[] guess, double[] direction, NewtonGoal goal)
        where T : class, IProblem<T>
    {
        double[] row = Newton.Row(direction, problem.Weights(guess));
        var corrected = Resolved(problem.Anchored(guess), guess, row, goal);
        if (corrected.Failed)
            return corrected.Failure;

        var (fine, result) = corrected.Value;
        return NodeAt(fine.Anchored(result.X), result.X, fine.ImportRow(problem, guess, row), result.Last);
    }
}
