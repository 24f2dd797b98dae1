using Tori.Solvers.Continuation;

namespace Tori.Solvers.Searching;

/// <summary>
/// The equations of equilibria at one value of the parameter, with known roots divided out (Farrell, Birkisson and
/// Funke, Deflation techniques for finding distinct solutions of nonlinear partial differential equations):
/// <code>
///     m(x) F(x) = 0,     m = Π_k (1 + 1/|x − x_k|²).
/// </code>
/// </summary>
internal sealed class Deflation(BaseProblem problem, List<double[]> roots) : INonlinearSystem
{
    /// <summary>A start is used again until it gives no new root, at most so many times.</summary>
    private const int MostRootsPerStart = 4;

    private static readonly NewtonGoal Goal = new(1e-10, 1e-8, 40, Damped: true);

    /// <summary>The equilibria that Newton's method finds from the starts.</summary>
    public static IEnumerable<BaseSolution> Roots(BaseProblem problem, IEnumerable<double[]> starts)
    {
        List<double[]> roots = [];
        var deflated = new Deflation(problem, roots);
        foreach (double[] start in starts)
        {
            var guess = problem.At([.. start, problem.Parameters[problem.Axis.Index]]);
            for (int round = 0; round < MostRootsPerStart; round++)
            {
                // Most starts lead nowhere, which says nothing of the model.
                var found = Outcome.Guarded(() => Newton.Solve(deflated, guess.X, guess.FixedParameters(), Goal));
                if (found.Failed || guess.Corrected(found.Value.X) is not { Failed: false, Value: var root })
                    break;
                roots.Add(root.Values);
                yield return root;
            }
        }
    }

    public double[] Weights(double[] x) => problem.Weights(x);

    public ILinearisation Linearise(double[] x, ILinearisation? nearby)
    {
        double factor = 1;
        var gradient = new double[x.Length];
        foreach (double[] root in roots)
        {
            double[] weights = problem.Weights([.. root, 0]);
            double[] offset = x[..root.Length].Minus(root);
            double square = Math.Pow(Newton.Length(offset, weights), 2);
            factor *= 1 + 1 / square;
            Vectors.AddScaled(gradient, -2 / (square * (1 + square)), Newton.Row(offset, weights));
        }
        return new Linearisation(problem.At(x), factor, gradient);
    }

    /// <summary>m (J + F gᵀ), with g the gradient of log m, is inverted by Sherman and Morrison's formula.</summary>
    private sealed class Linearisation(BaseSolution plain, double factor, double[] gradient) : ILinearisation
    {
        private double[]? newtonStep;

        public double[] Residual { get; } = plain.Residual.Times(factor);

        public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
        {
            newtonStep ??= plain.Solve(closing, plain.Residual, tolerance);
            if (newtonStep is null || plain.Solve(closing, right.Times(1 / factor), tolerance) is not { } step)
                return null;
            return step.Plus(-Vectors.Dot(gradient, step) / (1 + Vectors.Dot(gradient, newtonStep)), newtonStep);
        }
    }
}
