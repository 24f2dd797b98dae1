namespace Tori.Solvers.BaseSolutions;

/// <summary>Chooses an orbit's mesh from the decay of its Fourier coefficients.</summary>
internal static class Resolution
{
    /// <summary>A variable is measured against its own size, down to this share of its natural one.</summary>
    public const double SmallestMagnitude = 0.01;

    /// <summary>How well a forced orbit's mesh must resolve J, which can be richer than the orbit.</summary>
    private const double JacobianTolerance = 1e-5;

    /// <summary>The next step's mesh is chosen for this share of the tolerance, to leave it a margin.</summary>
    private const double NextStepShare = 0.3;

    /// <summary>Finding a time map is costly, so it is tried again only when the need has grown this much.</summary>
    private const double ReadaptGrowth = 1.15;

    /// <summary>When the need falls to this share, later growth is measured from there.</summary>
    private const double ReadaptDecline = 0.6;

    /// <summary>Modes are given up only when this share would do, so that the mesh does not flicker.</summary>
    private const double CoarsenShare = 0.7;

    /// <summary>A defect this many times larger than truncation could cause is aliasing.</summary>
    private const double AliasingMargin = 100;

    /// <summary>The golden section of a grid step, so that no harmonic looks the same on the shifted grid.</summary>
    private const double GridOffset = 0.382;

    /// <summary>Null if the orbit is resolved.</summary>
    public static Mesh? Finer(BaseSolution orbit)
    {
        int modes = orbit.Mesh.Modes;
        int needed = Needed(orbit, orbit.Problem.Tolerance);
        if (needed <= modes && orbit.Problem.Motion == Motion.Forced && IsAliased(orbit))
            needed = 2 * modes;
        return needed <= modes ? null : Grown(orbit.Mesh, needed);
    }

    /// <summary>
    /// The problem for the next step, with a margin of modes so that the step need not be solved twice.
    /// </summary>
    public static BaseProblem ForNextStep(BaseSolution orbit)
    {
        var problem = orbit.Problem;
        int needed = Needed(orbit, NextStepShare * problem.Tolerance);
        needed = Math.Clamp(needed, BaseProblem.FewestModes, BaseProblem.MostModes);
        if (needed > Math.Max(TimeAdaptation.Threshold, ReadaptGrowth * problem.AdaptedModes))
        {
            if (TimeAdaptation.Better(orbit, needed) is { } adapted)
                return problem.On(adapted) with { AdaptedModes = adapted.Modes };
            problem = problem with { AdaptedModes = needed };
        }
        else if (needed < ReadaptDecline * problem.AdaptedModes)
        {
            problem = problem with { AdaptedModes = needed };
        }

        int modes = orbit.Mesh.Modes;
        if (needed <= modes && needed >= CoarsenShare * modes)
            return problem;
        var mesh = new Mesh(needed, orbit.Mesh.Map);
        return mesh.Modes == modes ? problem : problem.On(mesh);
    }

    /// <summary>The mesh with more modes; throws at the limit.</summary>
    public static Mesh Grown(Mesh mesh, int modes) => mesh.Modes < BaseProblem.MostModes
        ? new Mesh(Math.Min(modes, BaseProblem.MostModes), mesh.Map)
        : throw new SolverException($"{mesh.Modes} Fourier modes do not resolve the orbit");

    /// <summary>
    /// The modes that functions along an orbit need, each measured against its own largest coefficient.
    /// </summary>
    public static int Needed(Mesh mesh, double tolerance, params ComplexField?[] functions)
    {
        int needed = 0;
        foreach (var function in functions)
        {
            if (function is null || mesh.Modes == 0)
                continue;
            int width = function.Real.Length / mesh.Points;
            double[] envelope = Series.Envelope(mesh.Coefficients(function.Pack(width)), 2 * width);
            needed = Math.Max(needed, Series.ModesFor(envelope, tolerance * Vectors.MaxAbs(envelope)));
        }
        return needed;
    }

    /// <summary>
    /// The largest of |F − dv/dt| between the grid points, over the largest |F|, in the model's units.
    /// </summary>
    public static double Residual(BaseSolution orbit)
    {
        var (defect, field) = OffGrid(orbit, CircleGrid.AtLeast(2 * orbit.Mesh.Points));
        double size = Vectors.MaxAbs(orbit.Dynamics.ToModel(field));
        return size == 0 ? 0 : Vectors.MaxAbs(orbit.Dynamics.ToModel(defect)) / size;
    }

    private static int Needed(BaseSolution orbit, double tolerance)
    {
        double[] sizes = orbit.Problem.Magnitudes(orbit.X, SmallestMagnitude);
        int needed = Series.ModesFor(Series.Envelope(orbit.Coefficients, orbit.Dimension, sizes), tolerance);
        return orbit.Problem.Motion == Motion.Forced
            ? Math.Max(needed, Needed(orbit.Mesh, JacobianTolerance, ComplexField.Of(orbit.Operator.Values)))
            : needed;
    }

    /// <summary>
    /// A fast forcing can lie beyond the last mode, or pass for a slow one on the grid; then the equations fail on a
    /// shifted grid.
    /// </summary>
    private static bool IsAliased(BaseSolution orbit)
    {
        // A truncated mode leaves a defect of about (Kc + |J|) times its size.
        double gain = orbit.Mesh.Modes * orbit.Frequency + Vectors.MaxAbs(orbit.Operator.Values);
        double size = Vectors.MaxAbs(orbit.Problem.Magnitudes(orbit.X, SmallestMagnitude));
        double defect = Vectors.MaxAbs(orbit.Mesh.Weighted(OffGrid(orbit, orbit.Mesh.Grid).Defect));
        return defect > AliasingMargin * orbit.Problem.Tolerance * gain * size;
    }

    /// <summary>F − dv/dt and F, on a grid that is shifted by part of a step.</summary>
    private static (double[] Defect, double[] Field) OffGrid(BaseSolution orbit, CircleGrid grid)
    {
        int n = orbit.Dimension;
        double offset = GridOffset * grid.Angle(1);
        double[] series = Series.Shifted(orbit.Coefficients, n, offset);
        double[] times = orbit.Times(orbit.Mesh.PhasesAt(grid.Angles(offset)));
        double[] field = orbit.SampleAt(times, grid.Synthesise(series, n)).Field();
        double[] slope = grid.Synthesise(Series.Derivative(series, n), n);
        double[] density = grid.Synthesise(Series.Shifted(orbit.Mesh.Map?.Density ?? [1], 1, offset), 1);
        for (int j = 0; j < grid.Points; j++)
            Vectors.Scale(slope.AsSpan(j * n, n), orbit.Frequency / density[j]);
        return (field.Minus(slope), field);
    }
}
