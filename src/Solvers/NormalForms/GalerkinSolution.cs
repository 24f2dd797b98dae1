using Tori.Solvers.Continuation;

namespace Tori.Solvers.NormalForms;

/// <summary>The solution of a <see cref="GalerkinProblem"/>, and the normal form that it approximates.</summary>
/// <param name="Frame">The base solution and critical mode at the solution's own λ.</param>
/// <param name="Eps">The amplitude.</param>
/// <param name="Value">λ.</param>
/// <param name="Turning">Ω, the rate of φ in the model's time.</param>
/// <param name="SpeedChanges">The δc_k.</param>
/// <param name="Harmonics">u_m on the frame's grid, where x = v + Σ Re(u_m e^{imφ}).</param>
internal sealed record GalerkinSolution(
    CriticalMode Frame, double Eps, double Value, double Turning, double[] SpeedChanges, ComplexField[] Harmonics)
{
    /// <summary>The grid in φ is doubled until the solution moves less than this, up to so many points a mode.</summary>
    private const double Unmoved = 1e-13;
    private const int MostPointsPerMode = 64;

    /// <summary>The shortest stride in amplitude, as a share of the whole.</summary>
    private const double ShortestStride = 1.0 / 200;

    private static readonly NewtonGoal Goal = new(1e-14, 1e-9, 40);

    public double Omega => Turning / Frame.Base.MovedTo(Value).RateUnit;

    /// <summary>Starts from a solution at another amplitude, or else climbs to ε from the linear mode.</summary>
    public static GalerkinSolution Find(CriticalMode critical, double eps, int modes, GalerkinSolution? other = null)
    {
        while (true)
        {
            other = OnMesh(critical, eps, modes, other);
            var whole = other.Harmonics.Aggregate((sum, harmonic) => sum.Plus(1, harmonic));
            int needed = Resolution.Needed(critical.Mesh, 10 * critical.Base.Problem.Tolerance, whole);
            if (needed <= critical.Mesh.Modes)
                return other;
            critical = critical.At(critical.Base.On(Resolution.Grown(critical.Mesh, needed)));
        }
    }

    /// <summary>β = (i(ω − ω*) − α̇ (λ − λ*))/ε², and each h_m from u_m.</summary>
    public Coefficients Approximate(CriticalMode critical, Complex alphaDot)
    {
        ComplexField? Term(int m) => m < Harmonics.Length
            ? Harmonics[m].Plus(m == 1 ? -Eps : 0, Frame.Q).Times(Math.Pow(Eps, -Coefficients.PowerOf(m)))
            : null;

        var detuning = new Complex(0, Omega - critical.Eigenvalue.Imaginary / critical.Base.RateUnit);
        var beta = (detuning - alphaDot * (Value - critical.Base.Value)) / (Eps * Eps);
        return new(Frame, alphaDot, beta, SpeedChanges.Times(1 / (Eps * Eps)), [Term(0), Term(1), Term(2), Term(3)]);
    }

    private static GalerkinSolution OnMesh(CriticalMode critical, double eps, int modes, GalerkinSolution? other)
    {
        // 4M + 1 points dealias cubic terms; other nonlinearities get more until the solution stops moving.
        var grid = CircleGrid.AtLeast(4 * modes + 4);
        var problem = new GalerkinProblem(critical, modes, eps, grid);
        double[] x;
        if (other is not null && Solve(problem, problem.Guess(other)) is { Failed: false } direct)
            x = direct.Value.X;
        else
            (problem, x) = Climb(critical, eps, modes, grid);

        double moved = 1;
        while (moved > Unmoved && grid.Points < MostPointsPerMode * (modes + 1) && problem.IsAliased(x))
        {
            grid = CircleGrid.AtLeast(2 * grid.Points);
            problem = new GalerkinProblem(problem.FrameNear(x[GalerkinProblem.Parameter]), modes, eps, grid);
            var result = Solve(problem, x).In("the nonlinearity is too sharp for this amplitude").Value;
            x = result.X;
            moved = result.FirstStep - 3 * result.Error;
        }

        double value = x[GalerkinProblem.Parameter];
        var frame = problem.FrameNear(value);
        var harmonics = Array.ConvertAll(
            Vectors.Indices(modes + 1), m => problem.Harmonic(x, m).Map(series => frame.Mesh.Values(series)));
        return new(frame, eps, value, x[GalerkinProblem.Turning], x[problem.SpeedChanges], harmonics);
    }

    private static (GalerkinProblem Problem, double[] X) Climb(CriticalMode critical, double eps, int modes, CircleGrid grid)
    {
        double[] x = new GalerkinProblem(critical, modes, 0, grid).Guess();
        double[] slope = new GalerkinProblem(critical, modes, 1, grid).Guess().Minus(x);
        double reached = 0;
        double stride = eps;
        while (true)
        {
            double next = Math.Min(eps, reached + stride);
            var problem = new GalerkinProblem(critical, modes, next, grid);
            var result = Solve(problem, x.Plus(next - reached, slope));
            if (result.Failed)
            {
                stride /= 2;
                if (stride <= ShortestStride * eps)
                    throw new SolverException($"Newton's method does not reach this amplitude ({result.Failure.Reason}); try a smaller one");
                continue;
            }
            if (next == eps)
                return (problem, result.Value.X);
            slope = result.Value.X.Minus(x).Times(1 / (next - reached));
            x = result.Value.X;
            reached = next;
        }
    }

    private static Outcome<NewtonResult> Solve(GalerkinProblem problem, double[] guess) =>
        Outcome.Guarded(() => Newton.Solve(problem, guess, [], Goal));
}
