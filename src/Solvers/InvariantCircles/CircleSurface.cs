namespace Tori.Solvers.InvariantCircles;

/// <summary>A torus as a double series, made from its laps.</summary>
/// <param name="Grid">Its modes.</param>
/// <param name="Coefficients">Its series.</param>
/// <param name="Twist">The whole turns that φ gives up in each turn of θ, which shorten the series.</param>
internal sealed record CircleSurface(TorusGrid Grid, double[] Coefficients, int Twist)
{
    private const int MostThetaModes = 2047;

    /// <summary>The first slices for each step of a lap; as a rule one doubling follows.</summary>
    private const int SlicesPerStep = 2;

    /// <summary>The twist leaves that of the strongest motion only if this share of the modes then serves.</summary>
    private const double WorthwhileTwist = 0.85;

    /// <summary>The arrays of the surface's values that its check and its results take.</summary>
    private const int Copies = 12;

    public static CircleSurface Of(CircleProblem problem, double[] x)
    {
        var slices = new CircleSlices(problem, x);
        int n = problem.Dimension;
        int width = Series.Length(slices.Modes, n);
        double[] sizes = problem.Magnitudes(x, Resolution.SmallestMagnitude);
        double tail = CircleResolution.Tail(problem, x, problem.Tolerance);
        double[] rows = [];
        for (var theta = CircleGrid.AtLeast(SlicesPerStep * problem.Laps.Steps); ; theta = CircleGrid.AtLeast(2 * theta.Points))
        {
            int modes = theta.Points / 2 - 1;
            Memory.Require((double)Copies * sizeof(double) * theta.Points * width, $"{modes} × {slices.Modes} modes in {n} variables");
            rows = Doubled(rows, theta, slices, width);

            Candidate Twisted(int twist)
            {
                double[] turned = [.. rows];
                TorusGrid.Twist(turned, n, theta.Angles().Times(twist));
                double[] series = theta.Analyse(turned, modes);
                return new(twist, series, Series.ModesFor(Series.Envelope(series, width, sizes), tail));
            }

            // Under a second forcing, φ is its phase: the twist with which the variables that carry it do not depend on θ.
            int shown = problem.Orbit.Dynamics.ShownVariables.Count;
            var best = shown < n
                ? Twisted(StrongestTwist(theta, Dense.Columns(rows, n, shown, n - shown), n - shown))
                : Shortest(Twisted(StrongestTwist(theta, rows, n)), Twisted);
            if (best.Modes < modes)
                return Cut(best, slices.Modes, sizes, tail);
            if (modes >= MostThetaModes)
                throw new ResolutionException($"it needs more than {modes} modes in θ, which is the limit");
        }
    }

    /// <summary>The slices on a grid. Every second one is known if there was a grid of half the size.</summary>
    private static double[] Doubled(double[] known, CircleGrid theta, CircleSlices slices, int width)
    {
        var rows = new double[theta.Points * width];
        for (int j = 0; j < theta.Points; j++)
        {
            var slice = known.Length > 0 && j % 2 == 0 ? known.AsSpan(j / 2 * width, width) : slices.At(j / (double)theta.Points);
            slice.CopyTo(rows.AsSpan(j * width));
        }
        return rows;
    }

    /// <summary>The k for which ∂θx + k ∂φx is least.</summary>
    private static int StrongestTwist(CircleGrid theta, double[] rows, int n)
    {
        int width = rows.Length / theta.Points;
        double[] byTheta = theta.Synthesise(Series.Derivative(theta.Analyse(rows, theta.Points / 2 - 1), width), width);
        var byPhi = new double[rows.Length];
        for (int start = 0; start < rows.Length; start += width)
            Series.AddDerivative(byPhi.AsSpan(start), 1, rows.AsSpan(start, width), n);
        return (int)Math.Round(-Vectors.Dot(byTheta, byPhi) / Vectors.Dot(byPhi, byPhi));
    }

    private static Candidate Shortest(Candidate first, Func<int, Candidate> twisted)
    {
        var best = first;
        foreach (int direction in (int[])[1, -1])
        {
            while (twisted(best.Twist + direction) is var next && next.Modes < WorthwhileTwist * best.Modes)
                best = next;
            if (best != first)
                break;
        }
        return best;
    }

    /// <summary>The series on the smallest grid that holds all but its tail.</summary>
    private static CircleSurface Cut(Candidate whole, int phiModes, double[] sizes, double tail)
    {
        int n = sizes.Length;
        int width = Series.Length(phiModes, n);
        var envelope = new double[phiModes + 1];
        for (int start = 0; start < whole.Coefficients.Length; start += width)
        {
            double[] ofRow = Series.Envelope(whole.Coefficients.AsSpan(start, width), n, sizes);
            envelope = Array.ConvertAll(Vectors.Indices(envelope.Length), m => Math.Max(envelope[m], ofRow[m]));
        }

        var grid = new TorusGrid(new Mesh(whole.Modes), Math.Min(phiModes, Series.ModesFor(envelope, tail)));
        int length = Series.Length(grid.PhiModes, n);
        var series = new double[grid.Terms * n];
        for (int row = 0; row * length < series.Length && row * width < whole.Coefficients.Length; row++)
            whole.Coefficients.AsSpan(row * width, Math.Min(width, length)).CopyTo(series.AsSpan(row * length));
        return new(grid, series, whole.Twist);
    }

    private sealed record Candidate(int Twist, double[] Coefficients, int Modes);
}
