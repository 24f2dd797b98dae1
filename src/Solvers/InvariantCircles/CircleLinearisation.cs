using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// Newton's equations for an invariant circle. Marching along the laps leaves a system for the curve alone,
/// <code>
///     Φ δu + ∂τx δτ + ∂λx δλ − δu(ψ + h) − u′(ψ + h) δh = r,
/// </code>
/// where Φ is a lap's derivative. Each free mode of h or τ has one of the <see cref="PhaseConditions"/>.
/// The unknowns of this operator are the series of δu, the free entries of the return map, and δλ. A closing row is
/// read on those alone, since they fix the rest.
/// </summary>
internal sealed class CircleLinearisation : ILinearisation, ILinearOperator
{
    /// <summary>Older factors are given so many iterations, which cost about as much as new ones would.</summary>
    private const int BorrowedIterations = 25;

    /// <summary>Below this order, factors cost less than iterating with older ones.</summary>
    private const int SmallOrder = 200;

    /// <summary>A closer iterative solve costs more than the Newton steps that it saves.</summary>
    private const double TightestSolve = 1e-6;

    private readonly int n;

    private CircleFactors? factors;
    private bool hasOwnFactors;
    private LapDerivatives? derivatives;
    private double[] closingRow = [];

    public CircleLinearisation(CircleProblem problem, double[] x, CircleLinearisation? nearby)
    {
        Problem = problem;
        n = problem.Dimension;
        var laps = problem.Laps;
        Free = PhaseConditions.Free(problem, problem.Straightens ? [problem.MeanAdvance(x)] : problem.Advances(x));
        double[] map = laps.Starts.Synthesise(problem.MapOf(x), ReturnMap.Width);
        Equations = new(problem, x, Dense.Columns(map, ReturnMap.Width, ReturnMap.Time, 1), nearby?.Equations);

        MeanAdvance = problem.MeanAdvance(x);
        Landings = laps.Starts.Angles().Plus(1, Dense.Columns(map, ReturnMap.Width, ReturnMap.Advance, 1));
        double[] slope = Series.Derivative(x.AsSpan(problem.Curve), n);
        LandingSlopes = Series.EvaluateAll(slope, n, Landings);
        double[] slopes = laps.Starts.Synthesise(slope, n);
        Slides = problem.IsForced ? [slopes] : [slopes, Equations.FirstVelocities()];
        Conditions = PhaseConditions.Rows(laps, Free, Slides, Landings);

        double[] ends = Dense.Columns(x.AsSpan(problem.Nodes), laps.Width, laps.Width - n, n);
        double[] gaps = laps.Starts.Analyse(ends.Minus(Series.EvaluateAll(x.AsSpan(problem.Curve), n, Landings)), laps.Modes);
        Residual = [.. gaps, .. Unwanted(x[problem.Map]), .. Equations.Residual];

        // The first step that straightens also undoes the slides that the branch has gathered.
        if (problem.Straightens && nearby is null)
        {
            double[] whole = Reduced(x);
            for (int k = problem.Slides; k < Free.Length; k++)
                Residual[CurveSize + Free[k]] = Vectors.Dot(Conditions[k], whole);
        }
        if (nearby is { factors.Order: > SmallOrder } && nearby.Size == Size && nearby.Free.AsSpan().SequenceEqual(Free))
            factors = nearby.factors;
    }

    public CircleProblem Problem { get; }

    public LapEquations Equations { get; }

    /// <summary>The entries of the return map's series that are free.</summary>
    public int[] Free { get; }

    public double MeanAdvance { get; }

    /// <summary>ψ + h for each lap.</summary>
    public double[] Landings { get; }

    /// <summary>u′ there.</summary>
    public double[] LandingSlopes { get; }

    /// <summary>u′ at the start of each lap; and F there, unless there is forcing.</summary>
    public double[][] Slides { get; }

    /// <summary>The phase condition of each free entry.</summary>
    public double[][] Conditions { get; }

    public double[] Residual { get; }

    public int Size => CurveSize + Free.Length + 1;

    private Laps Laps => Problem.Laps;

    private int CurveSize => Laps.Waves * n;

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        right = right.Resized(Problem.Size);
        double[] row = closing[0].Resized(Problem.Size);
        closingRow = Reduced(row);

        // The entries of the map that are not free are known, and move to the right-hand side with the laps' own.
        double[] step = new double[Problem.Size];
        right.AsSpan(Problem.Map).CopyTo(step.AsSpan(Problem.Map));
        foreach (int entry in Free)
            step[CurveSize + entry] = 0;
        double[] reduced = Reduced(right);
        if (Vectors.MaxAbs(right.AsSpan(CurveSize..^1)) > 0)
        {
            double[] map = Laps.Starts.Synthesise(step.AsSpan(Problem.Map), ReturnMap.Width);
            Vectors.AddScaled(reduced, -1, Gaps(March(step, right.AsMemory(Problem.Nodes), keep: false), map));
            reduced[^1] -= Vectors.Dot(row.AsSpan(Problem.Map), step.AsSpan(Problem.Map));
        }

        if (SolveReduced(reduced, Math.Max(tolerance, TightestSolve)) is not { } solved)
            return null;
        solved.AsSpan(0, CurveSize).CopyTo(step);
        Vectors.AddScaled(step.AsSpan(Problem.Map), 1, MapIn(solved));
        step[CircleProblem.Parameter] = solved[^1];
        March(step, right.AsMemory(Problem.Nodes), keep: true);
        return step;
    }

    public void Precondition(Span<double> residual) => factors!.Solve(residual);

    public void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Work.Add((long)Laps.Count * CurveSize);
        double[] starts = Laps.Starts.Synthesise(x[..CurveSize], n);
        double[] map = Laps.Starts.Synthesise(MapIn(x), ReturnMap.Width);
        double[] ends = derivatives is not null ? derivatives.Ends(starts, map, x[^1]) : March(starts, map, x[^1]);
        Gaps(ends.Minus(Series.EvaluateAll(x[..CurveSize], n, Landings)), map).CopyTo(result);

        for (int k = 0; k < Free.Length; k++)
            result[CurveSize + k] = Vectors.Dot(Conditions[k], x);
        result[^1] = Vectors.Dot(closingRow, x);
    }

    private double[]? SolveReduced(double[] right, double tolerance)
    {
        bool isWhole = CircleFactors.AreWhole(Laps);
        if (isWhole)
            derivatives ??= new(Equations, Laps, Dense.Identity(n));
        if (factors is not null && Gmres.Solve(this, right, tolerance, hasOwnFactors ? null : BorrowedIterations) is { } found)
            return found;
        if (hasOwnFactors)
            return null;

        hasOwnFactors = true;
        factors = new(this, derivatives ?? new(Equations, Laps, LeadingDirections.Of(this)), closingRow);
        if (!isWhole)
            return Gmres.Solve(this, right, tolerance);
        factors.Solve(right);
        return right;
    }

    /// <summary>What <see cref="CircleProblem.Straightens"/> takes out of the return map.</summary>
    private double[] Unwanted(double[] map)
    {
        Array.Clear(map, 0, Problem.Straightens ? ReturnMap.Width : map.Length);
        foreach (int entry in Free)
            map[entry] = 0;
        return map;
    }

    private double[] Reduced(double[] vector) =>
        [.. vector.AsSpan(0, CurveSize), .. Array.ConvertAll(Free, entry => vector[CurveSize + entry]), vector[^1]];

    /// <summary>The series of the return map in a vector of this operator.</summary>
    private double[] MapIn(ReadOnlySpan<double> reduced)
    {
        var map = new double[Laps.Waves * ReturnMap.Width];
        for (int k = 0; k < Free.Length; k++)
            map[Free[k]] = reduced[CurveSize + k];
        return map;
    }

    /// <summary>The series of the laps' ends less u′ δh.</summary>
    private double[] Gaps(double[] ends, double[] map)
    {
        Pointwise.AddMix(ends, -1, Dense.Columns(map, ReturnMap.Width, ReturnMap.Advance, 1), LandingSlopes, 1, 1, n);
        return Laps.Starts.Analyse(ends, Laps.Modes);
    }

    /// <summary>The changes at the laps' ends under a step of all unknowns, which may be given its nodes on the way.</summary>
    private double[] March(double[] step, ReadOnlyMemory<double> right, bool keep) => March(
        Laps.Starts.Synthesise(step.AsSpan(Problem.Curve), n),
        Laps.Starts.Synthesise(step.AsSpan(Problem.Map), ReturnMap.Width),
        step[CircleProblem.Parameter],
        right,
        keep ? step.AsMemory(Problem.Nodes) : default);

    private double[] March(
        double[] starts, double[] map, double ofParameter, ReadOnlyMemory<double> right = default, Memory<double> kept = default)
    {
        double[] changes = [.. starts];
        Equations.ForEachLap(columns: 1, lap => Equations.March(
            lap, changes.AsSpan(lap * n, n), [map[lap * ReturnMap.Width + ReturnMap.Time]], [ofParameter], right.Span, kept.Span));
        return changes;
    }
}
