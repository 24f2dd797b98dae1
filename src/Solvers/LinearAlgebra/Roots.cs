namespace Tori.Solvers.LinearAlgebra;

/// <summary>Zeros of a function of one variable.</summary>
internal static class Roots
{
    /// <summary>Far more steps than bisection needs to reach rounding.</summary>
    private const int MostSteps = 200;

    /// <summary>A small move ends the search only if |f| has just fallen to this share, so it is no stall.</summary>
    private const double FastDecrease = 0.1;

    /// <summary>Brent's safeguards: a move stays in this share of the bracket, and halves in two steps.</summary>
    private const double FarthestMove = 0.75, SlowestShrinking = 0.5;

    /// <summary>
    /// A zero between two points where f has opposite signs: inverse quadratic interpolation, with bisection whenever
    /// that leaves the bracket or stalls. The result is a point at which f was evaluated.
    /// |f| ≤ <paramref name="noise"/> counts as zero.
    /// </summary>
    public static double Bracketed(
        Func<double, double> f, double a, double fa, double b, double fb, double tolerance, double noise = 0)
    {
        // b is the best point, a brackets the zero with it, and c was the best before.
        if (Math.Abs(fa) < Math.Abs(fb))
        {
            (a, b) = (b, a);
            (fa, fb) = (fb, fa);
        }
        double c = a, fc = fa;
        double lastMove = double.PositiveInfinity, moveBefore = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && Math.Abs(fb) > noise && Math.Abs(b - a) > tolerance; step++)
        {
            // The secant step, with the quadratic term if the three values differ.
            double move = -fb * (b - a) / (fb - fa);
            if (fc != fa && fc != fb)
                move += fb * fa * ((c - a) / (fc - fa) - (b - a) / (fb - fa)) / (fc - fb);
            if (Math.Abs(move) <= tolerance && Math.Abs(fb) < FastDecrease * Math.Abs(fc) && step > 1)
                break;
            bool staysInside = move / (a - b) is > 0 and < FarthestMove;
            if (!staysInside || Math.Abs(move) > SlowestShrinking * moveBefore)
                move = (a - b) / 2;
            if (b + move == b)
                break;

            moveBefore = lastMove;
            lastMove = Math.Abs(move);
            (c, fc) = (b, fb);
            b += move;
            fb = f(b);
            if ((fb > 0) == (fa > 0))
                (a, fa) = (c, fc);
            if (Math.Abs(fa) < Math.Abs(fb))
            {
                (a, b) = (b, a);
                (fa, fb) = (fb, fa);
                (c, fc) = (a, fa);
            }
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
