namespace Tori.Solvers.BaseSolutions;

/// <summary>Chooses an orbit's mesh from the decay of its Fourier coefficients.</summary>
internal static class Resolution
{
    /// <summary>A variable is measured against its own size, down to this share of its natural one.</summary>
    public const double SmallestMagnitude = 0.01;

    /// <summary>How well a forced orbit's mesh must resolve J, which can be richer than the orbit.</summary>
    private const double JacobianTolerance = 1e-5;

    /// <summary>Null if the orbit is resolved.</summary>
    public static Mesh? Finer(BaseSolution orbit)
    {
        int modes = orbit.Mesh.Modes, needed = Needed(orbit, orbit.Problem.Tolerance);
        if (needed <= modes && orbit.Problem.Motion == Motion.Forced && IsAliased(orbit))
            needed = 2 * modes;
        return needed <= modes ? null : Grown(orbit.Mesh, needed);
    }

    /// <summary>The problem for the next step, with a margin of modes so that the step need not be solved twice.</summary>
    public static BaseProblem ForNextStep(BaseSolution orbit)
    {
        var problem = orbit.Problem;
        int modes = orbit.Mesh.Modes, needed = Math.Clamp(Needed(orbit, 0.3 * problem.Tolerance), BaseProblem.FewestModes, BaseProblem.MostModes);
        if (needed > Math.Max(TimeAdaptation.Threshold, 1.15 * problem.AdaptedModes))
        {
            if (TimeAdaptation.Better(orbit, needed) is { } adapted)
                return problem.On(adapted) with { AdaptedModes = adapted.Modes };
            problem = problem with { AdaptedModes = needed };
        }
        else if (needed < 0.6 * problem.AdaptedModes)
        {
            problem = problem with { AdaptedModes = needed };
        }
        return (needed > modes || needed < 0.7 * modes) && new Mesh(needed, orbit.Mesh.Map) is var mesh && mesh.Modes != modes ? problem.On(mesh) : problem;
    }

    /// <summary>The mesh with more modes; throws at the limit.</summary>
    public static Mesh Grown(Mesh mesh, int modes) => mesh.Modes < BaseProblem.MostModes
        ? new Mesh(Math.Min(modes, BaseProblem.MostModes), mesh.Map)
        : throw new SolverException($"{mesh.Modes} Fourier modes do not resolve the orbit");

    /// <summary>The modes that functions along an orbit need, each measured against its own largest coefficient.</summary>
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

    /// <summary>The largest of |F − dv/dt| between the grid points, over the largest |F|, in the model's units.</summary>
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

    /// <summary>A fast forcing can lie beyond the last mode, or pass for a slow one on the grid; then the equations fail on a shifted grid.</summary>
    private static bool IsAliased(BaseSolution orbit)
    {
        double gain = orbit.Mesh.Modes * orbit.Frequency + Vectors.MaxAbs(orbit.Operator.Values), size = Vectors.MaxAbs(orbit.Problem.Magnitudes(orbit.X, SmallestMagnitude));
        return Vectors.MaxAbs(orbit.Mesh.Weighted(OffGrid(orbit, orbit.Mesh.Grid).Defect)) > 100 * orbit.Problem.Tolerance * gain * size;
    }

    private static (double[] Defect, double[] Field) OffGrid(BaseSolution orbit, CircleGrid grid)
    {
        int n = orbit.Dimension;
        double offset = 0.382 * grid.Angle(1);
        double[] series = Series.Shifted(orbit.Coefficients, n, offset), slope = grid.Synthesise(Series.Derivative(series, n), n);
        double[] field = orbit.SampleAt(orbit.Times(orbit.Mesh.PhasesAt(grid.Angles(offset))), grid.Synthesise(series, n)).Field();
        double[] density = grid.Synthesise(Series.Shifted(orbit.Mesh.Map?.Density ?? [1], 1, offset), 1);
        for (int j = 0; j < grid.Points; j++)
            Vectors.Scale(slope.AsSpan(j * n, n), orbit.Frequency / density[j]);
        return (field.Minus(slope), field);
    }
}
