namespace Tori.Solvers.Continuation;

internal sealed partial class Locator<T>
{
    /// <summary>The weighted half-width of the first stencil, and the most that it may be in u.</summary>
    private const double FirstRadius = 0.01;
    private const double WidestRadius = 0.4;

    /// <summary>The goal for the weighted error where there is no mesh.</summary>
    private const double ExactGoal = 1e-13;

    private const int MostStencils = 12;

    /// <summary>The first stencils may reach where there is no solution; later ones that fail end the search.</summary>
    private const int TrialStencils = 3;

    /// <summary>Within this factor of the goal, a narrower stencil that is no better has met rounding.</summary>
    private const double NearGoal = 1e4;

    /// <summary>Offsets from the centre. The first six give a rougher interpolant, and the last two are the ends.</summary>
    private static readonly double[] Stencil = [-0.25, 0.25, -0.55, 0.55, -0.8, 0.8, -1, 1];

    /// <summary>
    /// A zero at a branch point, where Newton's method is singular. The test function and the solution are smooth
    /// through it, so both are interpolated from points at a safe distance on either side.
    /// </summary>
    public Outcome<Zero<T>> Singular(Interval<T> interval, Func<Probe<T>, double> test) =>
        Outcome.Guarded(() => Interpolated(interval, test));

    private Outcome<Zero<T>> Interpolated(Interval<T> interval, Func<Probe<T>, double> test)
    {
        var (a, b) = interval;
        var finer = segment.Problem.Finer(1);
        var on = finer is null ? segment : segment.In(finer);
        int level = finer is null ? 0 : 1;
        double goal = finer is null ? ExactGoal : MeshGoal;

        double centre = a.U + test(a) / (test(a) - test(b)) * interval.Width;
        double radius = Math.Min(WidestRadius, FirstRadius / segment.Length);
        Interpolant? best = null;
        var failure = new Failure("its neighbourhood is not smooth");
        for (int round = 0, setbacks = 0; round < MostStencils && setbacks < 2 && !(best?.Miss <= goal); round++)
        {
            var stencil = StencilAt(on, centre, radius, a, level);
            if (stencil.Failed)
            {
                failure = stencil.Failure;
                if (best is null && round >= TrialStencils)
                    break;
                radius *= 0.6;
                setbacks += best is null ? 0 : 1;
                continue;
            }

            double[] values = Array.ConvertAll(stencil.Value, probe => test(probe));
            double left = values[^2];
            double right = values[^1];
            if (left > 0 == right > 0)
            {
                // Either a second zero lies within the stencil, or the zero lies beside it.
                bool coversInterval = centre - radius < a.U && centre + radius > b.U;
                if (coversInterval || Array.Exists(values, value => value > 0 != left > 0))
                    radius /= 3;
                else
                    centre = Math.Clamp(centre - radius * (right + left) / (right - left), a.U, b.U);
                continue;
            }

            var found = Interpolate(stencil.Value, values, test, level);
            if (best is not null && found.Miss > best.Miss / 2 && best.Miss < NearGoal * goal)
                setbacks++;
            if (best is null || found.Miss < best.Miss)
                best = found;
            centre = Math.Clamp(found.Zero.Probe.U, a.U, b.U);
            radius /= 3;
        }
        return best is null ? failure : best.Zero with { IsRough = best.Miss > goal };
    }

    private static Outcome<Probe<T>[]> StencilAt(Segment<T> on, double centre, double radius, Probe<T> near, int level)
    {
        var probes = new Probe<T>[Stencil.Length];
        for (int k = 0; k < probes.Length; k++)
        {
            var probe = ProbeOn(on, centre + radius * Stencil[k], near, level, needsTangent: true);
            if (probe.Failed)
                return probe.Failure;
            probes[k] = probe.Value;
        }
        return probes;
    }

    private static Interpolant Interpolate(Probe<T>[] probes, double[] values, Func<Probe<T>, double> test, int level)
    {
        // The Lagrange weights of so many probes at the zero of their interpolant.
        double[] WeightsAtZero(int count)
        {
            double[] Weights(double at) => Roots.Lagrange(Stencil.AsSpan(0, count), at);
            double Polynomial(double at) => Vectors.Dot(Weights(at), values);
            return Weights(Roots.Bracketed(Polynomial, -1, values[^2], 1, values[^1], Rounding));
        }

        double[] Blend(double[] weights, Func<Probe<T>, double[]> part)
        {
            var sum = new double[part(probes[0]).Length];
            for (int k = 0; k < weights.Length; k++)
                Vectors.AddScaled(sum, weights[k], part(probes[k]));
            return sum;
        }

        double[] fine = WeightsAtZero(Stencil.Length);
        double[] x = Blend(fine, probe => probe.Node.X);
        var node = new Node<T>(probes[0].Node.Problem, x, Blend(fine, probe => probe.Node.Tangent));
        var point = new Probe<T>(Blend(fine, probe => [probe.U])[0], node, probes[0], level);
        double[] byDegree = x.Minus(Blend(WeightsAtZero(Stencil.Length - 2), probe => probe.Node.X));

        // What is left of the test function checks the interpolation, which a corner inside the stencil would spoil.
        double[] byResidual = probes[^1].Node.X.Minus(probes[^2].Node.X).Times(test(point) / (values[^1] - values[^2]));
        double[] weights = node.Weights;
        double miss = Newton.Length(byDegree, weights) + Newton.Length(byResidual, weights);
        return new(new(point, Sizes(byDegree).Plus(2, Sizes(byResidual))), miss);
    }

    private sealed record Interpolant(Zero<T> Zero, double Miss);
}
