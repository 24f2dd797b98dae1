using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>
/// The place where a curve's pair of exponents collides on the real axis. The equations are singular there, so it is
/// extrapolated. As a rule the pair splits, the solution is even in the distance r of ω from its limit, and the curve
/// ends: beyond it lie only neutral saddles. With a symmetry the two can pass through each other, and it goes on.
/// </summary>
/// <param name="Zero">The solution there, with its errors.</param>
/// <param name="Beyond">If the pair passes, a guess on the other side.</param>
internal sealed record Collision(Zero<CriticalProblem> Zero, CriticalSolution? Beyond)
{
    /// <summary>How much extrapolation from these shares of r magnifies the noise in the solutions.</summary>
    private const double Magnification = 5;

    /// <summary>The solution is even in r if two extrapolations in r² differ by less than this share of the way.</summary>
    private const double Even = 1e-3;

    private static readonly double[] Shares = [0.4, 0.6, 0.8, 1];

    private static Index Omega => PairCondition.Omega;

    /// <summary>The weighted distance to it if the solution is even in r; infinite if ω is not heading for it.</summary>
    public static double DistanceFrom(Node<CriticalProblem> node)
    {
        double run = RunTo(node);
        return run > 0 ? run / 2 * LengthOfBase(node.Tangent, node) : double.PositiveInfinity;
    }

    /// <summary>On an orbit it is found again with more modes, and how far it moves is part of its error.</summary>
    public static Outcome<Collision> Near(Node<CriticalProblem> node)
    {
        var found = Extrapolated(node);
        if (found.Failed || node.Problem.Finer(1) is not { } finer)
            return found;
        var better = Extrapolated(node.In(finer));
        if (better.Failed)
            return better;
        var zero = better.Value.Zero;
        double[] moved = zero.Probe.Node.X.Minus(found.Value.Zero.Probe.Node.In(finer).X);
        return better.Value with { Zero = zero with { Errors = zero.Errors.Plus(1, Array.ConvertAll(moved, Math.Abs)) } };
    }

    /// <summary>For when rounding keeps Newton's method from coming nearer. All of the way left counts as error.</summary>
    public static Collision AlongTangent(Node<CriticalProblem> node)
    {
        double[] rest = node.Tangent.Times(RunTo(node) / 2);
        return new(AtLimit(node, node.X.Plus(1, rest), Array.ConvertAll(rest.Times(2), Math.Abs)), null);
    }

    /// <summary>How far along the tangent ω reaches its limit.</summary>
    private static double RunTo(Node<CriticalProblem> node) =>
        (node.Problem.CollisionFrequency(node.X[Omega]) - node.X[Omega]) / node.Tangent[Omega];

    private static double LengthOfBase(double[] vector, Node<CriticalProblem> node) =>
        Newton.Length(vector[..node.Problem.Base.Size], node.Weights);

    private static Zero<CriticalProblem> AtLimit(Node<CriticalProblem> node, double[] x, double[] errors)
    {
        x[Omega] = node.Problem.CollisionFrequency(node.X[Omega]);
        return new(new(0, node with { X = x }), errors);
    }

    private static Outcome<Collision> Extrapolated(Node<CriticalProblem> node)
    {
        var problem = node.Problem;
        double[] fixedOmega = Newton.Fixing(Omega, node.X);
        var solutions = new double[Shares.Length][];
        double noise = 0;
        for (int k = 0; k < Shares.Length; k++)
        {
            double[] guess = node.X.Plus((1 - Shares[k]) * RunTo(node), node.Tangent);
            var result = Newton.Solve(problem, guess, [fixedOmega], problem.Goal);

            // The step of a second solve shows the noise.
            if (!result.Failed)
                result = Newton.Solve(problem, result.Value.X, [fixedOmega], problem.Goal, result.Value.Last);
            if (result.Failed)
                return result.Failure;
            solutions[k] = result.Value.X;
            noise = Math.Max(noise, result.Value.FirstStep);
        }

        // The polynomial in a power of r through so many of the solutions.
        double[] Fit(int power, int count, double at)
        {
            double[] shares = Roots.Lagrange(Array.ConvertAll(Shares[..count], share => Math.Pow(share, power)), at);
            var sum = new double[node.X.Length];
            for (int k = 0; k < count; k++)
                Vectors.AddScaled(sum, shares[k], solutions[k]);
            return sum;
        }

        double[] units = Array.ConvertAll(node.Weights, weight => 1 / weight);
        double distance = DistanceFrom(node);
        double[] error = Fit(2, 4, 0).Minus(Fit(2, 3, 0));
        if (LengthOfBase(error, node) < Even * distance)
        {
            double[] errors = Array.ConvertAll(error.Times(2), Math.Abs).Plus(Magnification * noise, units);
            return new Collision(AtLimit(node, Fit(2, 4, 0), errors), null);
        }

        // A gap of width w between two ends, too narrow to be seen, would bend the path by w²/distance.
        double hidden = 3 * Math.Sqrt(LengthOfBase(Fit(1, 4, 0).Minus(Fit(1, 3, 0)), node) * distance);
        double[] beyond = Fit(1, 2, -1);
        beyond[Omega] = node.X[Omega];
        return new Collision(AtLimit(node, Fit(1, 4, 0), units.Times(hidden)), new(problem, beyond));
    }
}
