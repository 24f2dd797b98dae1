namespace Tori.Solvers.Continuation;

/// <summary>A solution on a branch, and the branch's direction there, of unit weighted length.</summary>
internal sealed record Node<T>(T System, double[] X, double[] Tangent)
    where T : class, IBranchSystem<T>
{
    public Node<T> Reversed() => this with { Tangent = Tangent.Times(-1) };

    public Node<T> In(T other) => ReferenceEquals(other, System) ? this : new(other, other.Import(System, X), other.Import(System, Tangent));
}

/// <summary>Puts guesses on a branch.</summary>
internal static class Corrector
{
    /// <summary>The solution on the plane row·(x − guess) = 0, on as fine a discretisation as it needs. Null if Newton fails.</summary>
    public static (T System, NewtonResult Result)? Resolved<T>(T system, double[] guess, double[] row, NewtonGoal goal)
        where T : class, IBranchSystem<T>
    {
        var result = Newton.Solve(system, guess, [row], goal);
        while (result is not null && system.Refined(result.X) is { } finer)
        {
            var again = Newton.Solve(finer, finer.Import(system, result.X), [row = finer.Import(system, row)], goal);
            (system, result) = (finer, again is null ? null : again with { FirstStep = result.FirstStep, Iterations = result.Iterations });
        }
        return result is null ? null : (system, result);
    }

    /// <summary>The node at x, directed to the side on which row·tangent is positive.</summary>
    public static Node<T>? NodeAt<T>(T system, double[] x, double[] row, ILinearisation? nearby = null, double accuracy = 1e-6)
        where T : class, IBranchSystem<T>
    {
        double[]? tangent = system.Linearise(x, nearby).Solve([row], Vectors.Unit(x.Length, x.Length - 1), accuracy);
        return tangent is null || !Vectors.IsFinite(tangent) ? null : new(system, x, tangent.Times(1 / Newton.Length(tangent, system.Weights(x))));
    }

    /// <summary>The first node of a branch: a resolved solution near the guess, directed along <paramref name="direction"/>.</summary>
    public static Node<T>? Start<T>(T system, double[] guess, double[] direction, NewtonGoal goal)
        where T : class, IBranchSystem<T>
    {
        double[] row = Newton.Row(direction, system.Weights(guess));
        return Resolved(system.Anchored(guess), guess, row, goal) is var (fine, result)
            ? NodeAt(fine.Anchored(result.X), result.X, fine.Import(system, row), result.Last)
            : null;
    }
}
