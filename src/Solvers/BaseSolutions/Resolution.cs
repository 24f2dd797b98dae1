namespace Tori.Solvers.BaseSolutions;

/// <summary>Chooses an orbit's mesh from the decay of its Fourier coefficients.</summary>
internal static class Resolution
{
    /// <summary>A variable is measured against its own size, down to this share of its natural one.</summary>
    private const double SmallestMagnitude = 0.01;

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

    /// <summary>The mesh for the next step, with a margin so that the step need not be solved twice; null to keep this one.</summary>
    public static Mesh? Cheaper(BaseSolution orbit)
    {
        int modes = orbit.Mesh.Modes, needed = Math.Clamp(Needed(orbit, 0.3 * orbit.Problem.Tolerance), BaseProblem.FewestModes, BaseProblem.MostModes);
        return needed > modes || needed < 0.7 * modes ? new Mesh(needed, orbit.Mesh.Map) : null;
    }

    /// <summary>The mesh with more modes; throws at the limit.</summary>
    public static Mesh Grown(Mesh mesh, int modes) => mesh.Modes < BaseProblem.MostModes
        ? new Mesh(Math.Min(modes, BaseProblem.MostModes), mesh.Map)
        : throw new SolverException($"{mesh.Modes} Fourier modes do not resolve the orbit");

    /// <summary>The modes that functions along an orbit need, each measured against its own largest coefficient.</summary>
    public static int Needed(Mesh mesh, double tolerance, params ReadOnlySpan<ComplexField?> functions)
    {
        int needed = 0;
        foreach (var function in functions)
        {
            if (function is null || mesh.Modes == 0)
                continue;
            int width = function.Real.Length / mesh.Points;
            double[] envelope = Series.Envelope(mesh.Coefficients(function.Pack(width)), 2 * width);
            needed = Math.Max(needed, Series.ModesFor(envelope, tolerance * envelope.Max()));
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

    /// <summary>A fast forcing can pass for a slow one on the grid; then the equations fail on a shifted grid.</summary>
    private static bool IsAliased(BaseSolution orbit)
    {
        var (defect, field) = OffGrid(orbit, orbit.Mesh.Grid);
        double floor = 1e-6 * Vectors.MaxAbs(orbit.Operator.Values);
        return Vectors.MaxAbs(orbit.Mesh.Coefficients(defect)) > Math.Max(1e-5, 1e3 * orbit.Problem.Tolerance) * (Vectors.MaxAbs(field) + floor);
    }

    private static (double[] Defect, double[] Field) OffGrid(BaseSolution orbit, CircleGrid grid)
    {
        int n = orbit.Dimension;
        double offset = 0.382 * grid.Angle(1);
        double[] series = Series.Shifted(orbit.Coefficients, n, offset), slope = grid.Synthesise(Series.Derivative(series, n), n);
        double[] field = orbit.SampleAt(orbit.Times(orbit.Mesh.PhasesAt(grid.Angles(offset))), grid.Synthesise(series, n)).Field();
        double[] logDensity = orbit.Mesh.Map is { } map ? grid.Synthesise(Series.Shifted(map.LogDensity, 1, offset), 1) : new double[grid.Points];
        for (int j = 0; j < grid.Points; j++)
            Vectors.Scale(slope.AsSpan(j * n, n), orbit.Frequency * Math.Exp(-logDensity[j]));
        return (field.Minus(slope), field);
    }
}
