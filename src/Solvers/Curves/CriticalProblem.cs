using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>
/// The base solutions in two parameters that meet a condition. They form a curve on the surface of all base solutions.
/// The unknowns are those of the base problem, and then the condition's.
/// </summary>
/// <param name="Base">The problem with both parameters free.</param>
/// <param name="Plane">The rows that serve as coordinates on that <see cref="Sheet"/>.</param>
/// <param name="Condition">What singles out the curve.</param>
internal sealed record CriticalProblem(BaseProblem Base, double[][] Plane, Condition Condition) : IPlaneProblem<CriticalProblem>
{
    /// <summary>The surface's coordinates need only be roughly orthonormal.</summary>
    private const double PlaneTolerance = 1e-6;

    public Index Parameter => ParameterOf(1);

    /// <summary>Where log c is, on an autonomous orbit.</summary>
    public Index LogFrequency => ^(Base.LogFrequency.Value + Condition.Unknowns);

    public bool Oscillates => Condition is PairCondition;

    public bool IsSteady => Base.Motion == Motion.Steady;

    public bool HasMesh => !IsSteady;

    public NewtonGoal Goal => IsSteady ? new(1e-14, 1e-8, 12) : new(1e-12, 1e-8);

    public Index ParameterOf(int axis) => ^(Base.ParameterOf(axis).Value + Condition.Unknowns);

    public BaseSolution BaseAt(double[] x) => Base.At(x[..Base.Size]);

    public ISolution SolutionAt(double[] x) => new CriticalSolution(this, x);

    /// <summary>A direction's part in the plane of the parameters, in shares of their scales.</summary>
    public double[] InPlane(double[] direction) =>
        [direction[Base.Size - 2] / Base.Axes[0].Scale, direction[Base.Size - 1] / Base.Axes[1].Scale];

    /// <summary>The ω at which a pair would collide on the real axis: 0, or on an orbit ½ if that is nearer.</summary>
    public double CollisionFrequency(double omega) => !IsSteady && omega > 0.25 ? 0.5 : 0;

    public double DistanceToCollision(double omega) => Math.Abs(omega - CollisionFrequency(omega));

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) =>
        new CriticalLinearisation(this, x, nearby as CriticalLinearisation);

    public double[] Weights(double[] x) => [.. Base.Weights(x), .. Condition.Weights(this, x)];

    /// <summary>
    /// With the surface's coordinates and the condition's borders renewed at x. Where that is singular the old ones
    /// still define the same curve; if they no longer serve, the next step fails and says so.
    /// </summary>
    public CriticalProblem Anchored(double[] x)
    {
        var moved = this with { Base = Base.Anchored(x) };
        var renewed = Outcome.Of(() => moved.Renewed(x));
        return renewed.Failed ? moved with { Staleness = renewed.Failure } : renewed.Value;
    }

    /// <summary>Why the borders could not be renewed at the last solution, if they could not.</summary>
    public Failure? Staleness { get; private init; }

    public Sheet SheetAt(BaseSolution solution) => new(solution, Plane, Condition.Imperfection);

    public CriticalProblem? Refined(double[] x)
    {
        if (IsSteady)
            return null;
        if (Base.Refined(x[..Base.Size]) is { } finer)
            return On(finer);
        int needed = Condition is ShiftCondition ? Anchored(x).Condition.ModesNeeded(Base.Mesh, Base.Tolerance) : 0;
        return needed > Base.Mesh.Modes ? On(Base.On(Resolution.Grown(Base.Mesh, needed))) : null;
    }

    /// <summary>As for the base problem, but with room for the condition's functions, by the same margins.</summary>
    public CriticalProblem Prepared(double[] x, double[] tangent)
    {
        const double SpareTolerance = 0.3;
        const double WorthCoarsening = 0.7;
        var next = Base.Prepared(x[..Base.Size], tangent);
        int needed = Math.Min(Condition.ModesNeeded(Base.Mesh, SpareTolerance * Base.Tolerance), BaseProblem.MostModes);
        if (next.Mesh.Map != Base.Mesh.Map || needed <= next.Mesh.Modes)
            return On(next);
        bool keepsMesh = needed <= Base.Mesh.Modes && needed > WorthCoarsening * Base.Mesh.Modes;
        return On(next.On(keepsMesh ? Base.Mesh : new Mesh(needed, Base.Mesh.Map)));
    }

    public bool SharesGauge(CriticalProblem other) => Base.SharesGauge(other.Base);

    public CriticalProblem? Finer(int level) => Base.Finer(level) is { } finer ? On(finer) : null;

    public double[] Import(CriticalProblem from, double[] vector) => Base.Import(from.Base, vector);

    private CriticalProblem On(BaseProblem other) => this with
    {
        Base = other,
        Plane = Array.ConvertAll(Plane, row => ImportRow(other, row)),
        Condition = Condition.On(other, Base),
    };

    private double[] ImportRow(BaseProblem other, double[] row)
    {
        double[] series = other.Mesh.Import(Base.Mesh, row.AsSpan(0, Base.StateSize));
        return [.. other.Dynamics.ImportDual(Base.Dynamics, series), .. row.AsSpan(Base.StateSize)];
    }

    private CriticalProblem Renewed(double[] x)
    {
        var sheet = SheetAt(BaseAt(x));
        double[] weights = Base.Weights(sheet.Solution.X);
        double[] Scaled(double[] vector) => Dynamics.Multiplied(vector.AsSpan(0, Base.Size), weights);
        var unit = Vectors.Orthonormal(Array.ConvertAll(Condition.Arranged(sheet, sheet.Tangents(PlaneTolerance)), Scaled));
        return new(Base, unit.Count == Plane.Length ? [.. unit.ConvertAll(Scaled)] : Plane, Condition.Anchored(sheet, x));
    }
}
