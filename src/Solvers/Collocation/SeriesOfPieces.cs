using Tori.Solvers.Continuation;

namespace Tori.Solvers.Collocation;

/// <summary>Turns an orbit in pieces into a Fourier series, which results and normal forms are made of.</summary>
internal static class SeriesOfPieces
{
    /// <summary>A series that is only evaluated may be far longer than one that is solved for.</summary>
    private const int MostModes = 1 << 17;

    /// <summary>The time map has a mode for each piece that this last Legendre coefficient would take.</summary>
    private const double MapTail = 1e-7;

    /// <summary>The error inside a piece, as a share of its last Legendre coefficient.</summary>
    private const double InnerError = 0.01;

    /// <summary>On a stiff piece the last coefficient is mostly error. This share of it is left out of a series.</summary>
    private const double Ripple = 0.3;

    /// <summary>The operations for which Newton's method may try to finish a series.</summary>
    private const long FinishingWork = 600_000_000;

    /// <summary>A series that moves by more than this weighted distance has become another solution.</summary>
    private const double LongestCorrection = 1e-5;

    /// <summary>The periodic part, under a time map that gives each piece an equal share of the circle.</summary>
    public static BaseSolution Of(PiecewiseOrbit orbit)
    {
        // No more digits are asked of the series than the pieces have, spread over all of its modes.
        var curve = orbit.Curve;
        double[] counts = Cutting.Counts(curve, 1);
        double tail = Math.Pow(Vectors.MaxAbs(counts), Element.Degree);
        double tolerance = Math.Max(orbit.Problem.Tolerance, Ripple * tail / Math.Sqrt(curve.Count));

        // The map is as smooth as the orbit allows, however finely it was cut.
        double pieces = Vectors.Sum(counts) * Math.Pow(MapTail, -1.0 / Element.Degree);
        var grid = CircleGrid.AtLeast(8 * curve.Count);
        double Phase(double angle) => curve.TimeAt(angle / Math.Tau * curve.Count) * Math.Tau / curve.Period;
        var map = TimeMap.Through(grid, Array.ConvertAll(grid.Angles(), Phase), (int)Math.Clamp(pieces, 16, 3 * curve.Count));
        for (int modes = 2 * map.Modes; ; modes *= 2)
        {
            var series = On(orbit, new Mesh(modes, map));
            int needed = Needed(series, tolerance);
            if (needed <= series.Mesh.Modes || modes >= MostModes)
                return Truncated(series, needed);
        }
    }

    /// <summary>
    /// The series with the digits that the pieces lack between their ends, by Newton's method at fixed λ. Where that is
    /// too costly or fails, the series stands as it is, and its residual says how good it is.
    /// </summary>
    public static BaseSolution Finished(PiecewiseOrbit orbit)
    {
        var best = Of(orbit);
        if (orbit.Rotates || best.Mesh.Modes > BaseProblem.MostModes / 2)
            return best;
        Work.Within(FinishingWork, () =>
        {
            for (int round = 0; round < 2; round++)
            {
                var problem = round == 0 ? best.Problem : Resolution.ForNextStep(best);
                double[] guess = problem.Import(best.Problem, best.X);
                var goal = Newton.Exact with { LongestStep = LongestCorrection };
                var solved = Outcome.Guarded(() => Corrector.Resolved(problem, guess, Newton.Fixing(BaseProblem.Parameter, guess), goal));
                if (solved.Failed)
                    return;
                best = solved.Value.Problem.At(solved.Value.X);
            }
        });
        return best;
    }

    /// <summary>The series in θ itself, if so many modes give it as well as the pieces do.</summary>
    public static BaseSolution? IfSmooth(PiecewiseOrbit orbit, int modes)
    {
        var series = On(orbit, new Mesh(2 * modes));
        return Needed(series, InnerError * Cutting.TailFor(orbit.Problem.Tolerance)) <= modes ? series : null;
    }

    private static int Needed(BaseSolution series, double tolerance)
    {
        double[] sizes = series.Problem.Magnitudes(series.X, Resolution.SmallestMagnitude);
        return Series.ModesFor(Series.Envelope(series.Coefficients, series.Dimension, sizes), tolerance);
    }

    private static BaseSolution Truncated(BaseSolution series, int modes)
    {
        var problem = series.Problem.On(new Mesh(Math.Min(modes, series.Mesh.Modes), series.Mesh.Map));
        return problem.At(problem.Import(series.Problem, series.X));
    }

    private static BaseSolution On(PiecewiseOrbit orbit, Mesh mesh)
    {
        var from = orbit.Problem;
        var problem = new BaseProblem(from.Dynamics, Motion.Autonomous, mesh, from.Parameters, from.Axes) { Tolerance = from.Tolerance };
        double[] x = problem.Import(from, orbit.X);
        return problem.Anchored(x).At(x);
    }
}
