using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>Chooses the number of laps from the decay of the series in ψ, and their steps from the error of each.</summary>
internal static class CircleResolution
{
    public const int FewestModes = 7, MostModes = 511;

    public const int FewestSteps = 6;

    private const int MostSteps = 1000;

    /// <summary>
    /// Along the laps the tail may be this power of the tolerance. The circle does not depend on it: it only lets a lap
    /// be guessed from its neighbours.
    /// </summary>
    private const double LapTailPower = 0.5;

    /// <summary>A step's error is about the square of its polynomial's leading coefficient over this.</summary>
    private const double ErrorConstant = 100;

    /// <summary>New steps are this share of the longest that would do, so that they last a while.</summary>
    private const double StepMargin = 0.75;

    /// <summary>The next step of the branch gets new ones if any is beyond this share.</summary>
    private const double NearlyTooLong = 0.92;

    /// <summary>A step is at most so many times as long as its neighbour.</summary>
    private const double Grading = 2;

    /// <summary>
    /// A step may let a neighbouring trajectory grow or turn by so much, whether or not the torus moves that way. The
    /// bound on the rates is generous, so it asks for no more than so many steps.
    /// </summary>
    private const double LargestGrowth = 2.5, MostStepsForGrowth = 64;

    /// <summary>The next step's laps aim at this share of the tolerance, so that they seldom need refining.</summary>
    private const double NextStepShare = 0.3;

    /// <summary>A mesh is thinned only when less than this share is needed, so that it does not flicker.</summary>
    private const double ShrinkShare = 0.7;

    /// <summary>The weights that give the leading coefficient of a step's polynomial.</summary>
    private static readonly double[] Leading = Array.ConvertAll(Laps.StepPoints, point =>
        1 / Laps.StepPoints.Where(other => other != point).Aggregate(1.0, (product, other) => product * (point - other)));

    /// <summary>Null if the laps resolve the torus already.</summary>
    public static Laps? Finer(CircleProblem problem, double[] x)
    {
        var laps = problem.Laps;
        double[] paths = problem.Paths(x);
        int modes = ModesFor(problem, x, paths, problem.Tolerance);
        double[] parts = Parts(problem, x, paths);
        bool stepsServe = Vectors.MaxAbs(parts) <= 1;
        if (modes <= laps.Modes && stepsServe)
            return null;
        if (modes > laps.Modes && laps.Modes >= problem.MostModes)
            throw new ResolutionException($"it needs more than {laps.Modes} modes in φ, which is the limit");
        if (modes > laps.Modes && laps.Modes >= problem.Ceiling?.Modes)
            throw problem.Ceiling!.Refusal();
        int most = Math.Min(problem.MostModes, problem.Ceiling?.Modes ?? int.MaxValue);
        return laps with
        {
            Starts = Laps.StartsFor(Math.Max(laps.Modes, Math.Min(modes, most))),
            Knots = stepsServe ? laps.Knots : Knots(laps, parts, fewest: laps.Steps + 1),
        };
    }

    /// <summary>Null to keep the laps.</summary>
    public static Laps? ForNextStep(CircleProblem problem, double[] x)
    {
        var laps = problem.Laps;
        double[] paths = problem.Paths(x);
        int modes = Math.Clamp(ModesFor(problem, x, paths, NextStepShare * problem.Tolerance), FewestModes, problem.MostModes);
        double[] parts = Parts(problem, x, paths);
        double[] knots = Knots(laps, parts, FewestSteps);
        var next = laps with
        {
            Starts = modes > laps.Modes || modes < ShrinkShare * laps.Modes ? Laps.StartsFor(modes) : laps.Starts,
            Knots = Vectors.MaxAbs(parts) > NearlyTooLong || knots.Length < ShrinkShare * laps.Steps ? knots : laps.Knots,
        };
        return next == laps ? null : next;
    }

    /// <summary>Steps that suit a guess; null if it has such.</summary>
    public static double[]? BetterKnots(CircleProblem problem, double[] x)
    {
        double[] parts = Parts(problem, x, problem.Paths(x));
        return Vectors.MaxAbs(parts) <= 1 ? null : Knots(problem.Laps, parts, problem.Laps.Steps);
    }

    /// <summary>The modes that the curve alone needs.</summary>
    public static int CurveModes(CircleProblem problem, double[] x, double tolerance)
    {
        double[] sizes = problem.Magnitudes(x, Resolution.SmallestMagnitude);
        return Series.ModesFor(Series.Envelope(x.AsSpan(problem.Curve), problem.Dimension, sizes), Tail(problem, x, tolerance));
    }

    /// <summary>The tail that is negligible on this torus.</summary>
    public static double Tail(CircleProblem problem, double[] x, double tolerance) =>
        TorusResolution.Tail(tolerance, problem.Thickness(x));

    private static int ModesFor(CircleProblem problem, double[] x, double[] paths, double tolerance)
    {
        var laps = problem.Laps;
        double[] sizes = problem.Magnitudes(x, Resolution.SmallestMagnitude);
        double[] atKnots = laps.Starts.Analyse(laps.Interpolate(paths, laps.Knots), laps.Modes);
        double[] envelope = Series.Envelope(atKnots, laps.Knots.Length * laps.Dimension, sizes);
        double lapTolerance = problem.ResolvesLaps ? tolerance : Math.Pow(tolerance, LapTailPower);
        int alongLaps = Series.ModesFor(envelope, Tail(problem, x, lapTolerance));
        return Math.Max(CurveModes(problem, x, tolerance), alongLaps);
    }

    /// <summary>
    /// Into how many parts each step should be cut. What the laps have in common is measured against the variables'
    /// sizes, and what tells them apart against the tube's thickness.
    /// </summary>
    private static double[] Parts(CircleProblem problem, double[] x, double[] paths)
    {
        var laps = problem.Laps;
        int n = laps.Dimension;
        double[] sizes = problem.Magnitudes(x, Resolution.SmallestMagnitude);
        double thinness = Tail(problem, x, 1);
        double allowed = Math.Sqrt(ErrorConstant * problem.Tolerance);
        double[] parts = GrowthParts(problem, x, paths);
        for (int step = 0; step < laps.Steps; step++)
        {
            var leading = new double[laps.Count * n];
            var mean = new double[n];
            for (int lap = 0; lap < laps.Count; lap++)
            {
                var states = laps.StepOf(paths.AsSpan(lap * (n + laps.Width)), step);
                for (int k = 0; k < Leading.Length; k++)
                    Vectors.AddScaledInline(leading.AsSpan(lap * n, n), Leading[k], states.Slice(k * n, n));
                Vectors.AddScaledInline(mean, 1.0 / laps.Count, leading.AsSpan(lap * n, n));
            }
            double largest = 0;
            for (int at = 0; at < leading.Length; at++)
            {
                double size = Math.Max(Math.Abs(leading[at]), Math.Abs(leading[at] - mean[at % n]) / thinness);
                largest = Math.Max(largest, size / sizes[at % n]);
            }
            parts[step] = Math.Max(parts[step], Math.Pow(largest / allowed, 1.0 / Laps.Stages));
        }
        return parts;
    }

    /// <summary>The parts that the rates of J ask for, along the first lap.</summary>
    private static double[] GrowthParts(CircleProblem problem, double[] x, double[] paths)
    {
        var (laps, dynamics) = (problem.Laps, problem.Orbit.Dynamics);
        double duration = problem.MapOf(x)[ReturnMap.Time];
        double[] shares = laps.Knots[..^1];
        double[] states = laps.Interpolate(paths.AsSpan(0, laps.Dimension + laps.Width), shares);
        double[] parameters = problem.Orbit.ParametersAt(x[CircleProblem.Parameter]);
        double[] jacobians = dynamics.At(parameters, shares.Times(duration), states).Jacobian();
        return Array.ConvertAll(Vectors.Indices(laps.Steps), step =>
        {
            double growth = dynamics.Pattern.Rates(jacobians.AsSpan(step * dynamics.Pattern.Count)).Growth;
            return laps.Length(step) * Math.Min(MostStepsForGrowth, duration * growth / LargestGrowth);
        });
    }

    /// <summary>Steps that share the parts equally.</summary>
    private static double[] Knots(Laps laps, double[] parts, int fewest)
    {
        double[] density = Array.ConvertAll(Vectors.Indices(laps.Steps), step => parts[step] / laps.Length(step));
        double[] mass = Array.ConvertAll(Vectors.Indices(laps.Steps), step =>
        {
            double beside = Math.Max(density[Math.Max(0, step - 1)], density[Math.Min(laps.Steps - 1, step + 1)]);
            return laps.Length(step) * Math.Max(Math.Max(density[step], beside / Grading), StepMargin * FewestSteps);
        });
        double total = Vectors.Sum(mass);
        if (!(total / StepMargin < MostSteps) || fewest > MostSteps)
            throw new ResolutionException($"it needs more than {MostSteps} steps in θ, which is the limit");

        int count = Math.Max(fewest, (int)Math.Round(total / StepMargin));
        var knots = new double[count + 1];
        double before = 0;
        for (int k = 1, step = 0; k < count; k++)
        {
            for (; before + mass[step] < k * total / count; step++)
                before += mass[step];
            knots[k] = laps.Knots[step] + laps.Length(step) * (k * total / count - before) / mass[step];
        }
        knots[count] = 1;
        return knots;
    }
}
