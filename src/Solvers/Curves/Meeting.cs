using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>
/// The place where a curve's pair of exponents meets on the real axis. The equations are singular there, so it is extrapolated.
/// As a rule the pair splits, the solution is even in the distance r of ω from its limit, and the curve ends: beyond it lie
/// only neutral saddles. With a symmetry the two can pass through each other, and the curve goes on.
/// </summary>
/// <param name="Probe">The solution there.</param>
/// <param name="Errors">Those of its parameters.</param>
/// <param name="Beyond">If the pair passes, a guess on the other side.</param>
internal sealed record Meeting(CurveProbe Probe, double[] Errors, CurveProbe? Beyond)
{
    private const double Magnification = 5;

    private static readonly double[] Shares = [0.4, 0.6, 0.8, 1];

    /// <summary>How far off the meeting is if the solution is even in r; infinite if ω is not heading for it.</summary>
    public static double DistanceFrom(Node<CriticalProblem> node)
    {
        double gap = node.System.Meeting(node.X[^1]) - node.X[^1];
        return node.System.Oscillates && gap / node.Tangent[^1] is > 0 and var run ? run / 2 * Newton.Length(node.Tangent[..^1], node.System.Weights(node.X)) : double.PositiveInfinity;
    }

    /// <summary>Null if Newton's method does not come nearer.</summary>
    public static Meeting? Near(Node<CriticalProblem> node)
    {
        var problem = node.System;
        var found = Extrapolated(node);
        if (found is null || problem.IsSteady)
            return found;
        var finer = problem.Finer();
        if (Extrapolated(node.In(finer)) is not { } better)
            return null;
        double[] moved = CurvePoint.ErrorsOf(better.Probe.Solution, better.Probe.Node.X.Minus(found.Probe.Node.In(finer).X));
        return better with { Errors = better.Errors.Plus(1, moved) };
    }

    /// <summary>For when rounding keeps Newton's method from coming nearer. All of the remaining way counts as error.</summary>
    public static Meeting AlongTangent(Node<CriticalProblem> node)
    {
        double limit = node.System.Meeting(node.X[^1]);
        double[] rest = node.Tangent.Times((limit - node.X[^1]) / node.Tangent[^1] / 2);
        var end = new CurveProbe(0, node with { X = [.. node.X.Plus(1, rest)[..^1], limit] });
        return new(end, CurvePoint.ErrorsOf(end.Solution, rest.Times(2)), null);
    }

    private static Meeting? Extrapolated(Node<CriticalProblem> node)
    {
        var problem = node.System;
        double limit = problem.Meeting(node.X[^1]), distance = DistanceFrom(node);
        double[] weights = problem.Weights(node.X), fixedOmega = Vectors.Unit(node.X.Length, node.X.Length - 1);
        var solutions = new double[Shares.Length][];

        // The step of a second solve shows the noise, which extrapolation magnifies.
        double noise = 0;
        for (int k = 0; k < Shares.Length; k++)
        {
            double[] guess = node.X.Plus((1 - Shares[k]) * (limit - node.X[^1]) / node.Tangent[^1], node.Tangent);
            if (Newton.Solve(problem, guess, [fixedOmega], problem.Goal) is not { } rough || Newton.Solve(problem, rough.X, [fixedOmega], problem.Goal, rough.Last) is not { } result)
                return null;
            (solutions[k], noise) = (result.X, Math.Max(noise, result.FirstStep));
        }

        double[] Fit(int power, int count, double at)
        {
            double[] shares = Roots.Lagrange([.. Shares.Take(count).Select(share => Math.Pow(share, power))], at);
            return shares.Select((share, k) => solutions[k].Times(share)).Aggregate((sum, term) => sum.Plus(1, term));
        }
        CurveProbe At(double[] x, double omega) => new(0, node with { X = [.. x[..^1], omega] });
        double[] error = Fit(2, 4, 0).Minus(Fit(2, 3, 0));
        if (Newton.Length(error[..^1], weights) < 1e-3 * distance)
        {
            var end = At(Fit(2, 4, 0), limit);
            return new(end, CurvePoint.ErrorsOf(end.Solution, [.. error.Zip(weights, (miss, weight) => 2 * Math.Abs(miss) + Magnification * noise / weight)]), null);
        }

        // A gap of width w between two ends, too narrow to be seen, would bend the path by w²/distance.
        error = Fit(1, 4, 0).Minus(Fit(1, 3, 0));
        var passing = At(Fit(1, 4, 0), limit);
        double hidden = 3 * Math.Sqrt(Newton.Length(error[..^1], weights) * distance);
        return new(passing, CurvePoint.ErrorsOf(passing.Solution, Array.ConvertAll(weights, weight => hidden / weight)), At(Fit(1, 2, -1), node.X[^1]));
    }
}
