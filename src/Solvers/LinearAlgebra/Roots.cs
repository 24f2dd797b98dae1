namespace Tori.Solvers.LinearAlgebra;

/// <summary>Zeros of a function of one variable.</summary>
internal static class Roots
{
    /// <summary>
    /// A zero between two points where f has opposite signs: inverse quadratic interpolation, with bisection whenever that
    /// leaves the bracket or stalls. The result is a point at which f was evaluated; |f| ≤ <paramref name="noise"/> counts as zero.
    /// </summary>
    public static double Bracketed(Func<double, double> f, double a, double fa, double b, double fb, double tolerance, double noise = 0)
    {
        if (Math.Abs(fa) < Math.Abs(fb))
            (a, fa, b, fb) = (b, fb, a, fa);
        // b is the best point, a brackets the zero with it, and c was the best before.
        double c = a, fc = fa, lastMove = double.PositiveInfinity, moveBefore = lastMove;
        for (int step = 0; step < 200 && Math.Abs(fb) > noise && Math.Abs(b - a) > tolerance; step++)
        {
            double move = -fb * (b - a) / (fb - fa);
            if (fc != fa && fc != fb)
                move += fb * fa * ((c - a) / (fc - fa) - (b - a) / (fb - fa)) / (fc - fb);
            if (Math.Abs(move) <= tolerance && Math.Abs(fb) < 0.1 * Math.Abs(fc) && step > 1)
                break;
            if (!(move / (a - b) is > 0 and < 0.75) || Math.Abs(move) > 0.5 * moveBefore)
                move = (a - b) / 2;
            if (b + move == b)
                break;
            (moveBefore, lastMove) = (lastMove, Math.Abs(move));
            (c, fc, b) = (b, fb, b + move);
            fb = f(b);
            if (fb > 0 == fa > 0)
                (a, fa) = (c, fc);
            if (Math.Abs(fa) < Math.Abs(fb))
                (a, fa, b, fb, c, fc) = (b, fb, a, fa, b, fb);
        }
        return b;
    }

    /// <summary>The weights that give, from values at the nodes, their interpolating polynomial at x.</summary>
    public static double[] Lagrange(ReadOnlySpan<double> nodes, double x)
    {
        var weights = new double[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            weights[i] = 1;
            for (int k = 0; k < nodes.Length; k++)
                weights[i] *= k == i ? 1 : (x - nodes[k]) / (nodes[i] - nodes[k]);
        }
        return weights;
    }
}
