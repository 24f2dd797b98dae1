using Tori.Solvers.Continuation;

namespace Tori.Solvers.NormalForms;

/// <summary>The solution of a <see cref="GalerkinProblem"/>, and the normal form that it approximates.</summary>
/// <param name="Frame">The base solution and critical mode at the solution's own λ.</param>
/// <param name="Eps">The amplitude.</param>
/// <param name="Value">λ.</param>
/// <param name="Turning">Ω, the rate of φ in the model's time.</param>
/// <param name="SpeedChanges">The δc_k.</param>
/// <param name="Harmonics">u_m on the frame's grid, where x = v + Σ Re(u_m e^{imφ}).</param>
internal sealed record GalerkinSolution(CriticalMode Frame, double Eps, double Value, double Turning, double[] SpeedChanges, ComplexField[] Harmonics)
{
    private static readonly NewtonGoal Goal = new(1e-14, 1e-9, 40);

    public double Omega => Turning / Frame.Base.MovedTo(Value).RateUnit;

    /// <summary>Starts from a solution at another amplitude or from the linear mode, and climbs to ε through smaller amplitudes if it must.</summary>
    public static GalerkinSolution Find(CriticalMode critical, double eps, int modes, GalerkinSolution? other = null)
    {
        while (true)
        {
            var solution = OnMesh(critical, eps, modes, other);
            int needed = Resolution.Needed(critical.Mesh, 10 * critical.Base.Problem.Tolerance, solution.Harmonics.Aggregate((sum, harmonic) => sum.Plus(1, harmonic)));
            if (needed <= critical.Mesh.Modes)
                return solution;
            (critical, other) = (critical.At(critical.Base.On(Resolution.Grown(critical.Mesh, needed))), solution);
        }
    }

    /// <summary>βR = −α̇R (λ − λ*)/ε², βI = (ω − ω* − α̇I (λ − λ*))/ε², and each h_m from u_m.</summary>
    public Coefficients Approximate(CriticalMode critical, Complex alphaDot)
    {
        var beta = (new Complex(0, Omega - critical.Eigenvalue.Imaginary / critical.Base.RateUnit) - alphaDot * (Value - critical.Base.Value)) / (Eps * Eps);
        ComplexField? Term(int m) => m >= Harmonics.Length ? null : Harmonics[m].Plus(m == 1 ? -Eps : 0, Frame.Q).Times(Math.Pow(Eps, -Coefficients.PowerOf(m)));
        return new(Frame, alphaDot, beta, SpeedChanges.Times(1 / (Eps * Eps)), [Term(0), Term(1), Term(2), Term(3)]);
    }

    private static GalerkinSolution OnMesh(CriticalMode critical, double eps, int modes, GalerkinSolution? other)
    {
        // 4M + 1 points dealias cubic terms; other nonlinearities get more until the solution stops moving.
        var grid = CircleGrid.AtLeast(4 * modes + 4);
        var problem = new GalerkinProblem(critical, modes, eps, grid);
        if ((other is null ? null : Solve(problem, problem.Guess(other))?.X) is not { } x)
            (problem, x) = Climb(critical, eps, modes, grid);
        for (double moved = 1; moved > 1e-13 && grid.Points < 64 * (modes + 1) && problem.IsAliased(x);)
        {
            problem = new GalerkinProblem(problem.FrameNear(x[^1]), modes, eps, grid = CircleGrid.AtLeast(2 * grid.Points));
            var result = Solve(problem, x) ?? throw new SolverException("the nonlinearity is too sharp for this amplitude");
            (x, moved) = (result.X, result.FirstStep - 3 * result.Error);
        }
        var frame = problem.FrameNear(x[^1]);
        return new(frame, eps, x[^1], x[^2], x[problem.StateSize..^2], Array.ConvertAll(Vectors.Indices(modes + 1), m => problem.Harmonic(x, m).Map(series => frame.Mesh.Values(series))));
    }

    private static (GalerkinProblem Problem, double[] X) Climb(CriticalMode critical, double eps, int modes, CircleGrid grid)
    {
        double[] x = new GalerkinProblem(critical, modes, 0, grid).Guess(), slope = new GalerkinProblem(critical, modes, 1, grid).Guess().Minus(x);
        for (double reached = 0, stride = eps; stride > eps / 200;)
        {
            double next = Math.Min(eps, reached + stride);
            var problem = new GalerkinProblem(critical, modes, next, grid);
            if (Solve(problem, x.Plus(next - reached, slope)) is not { } result)
            {
                stride /= 2;
                continue;
            }
            if (next == eps)
                return (problem, result.X);
            (slope, x, reached) = (result.X.Minus(x).Times(1 / (next - reached)), result.X, next);
        }
        throw new SolverException("Newton's method does not reach this amplitude; try a smaller one");
    }

    private static NewtonResult? Solve(GalerkinProblem problem, double[] guess)
    {
        try
        {
            return Newton.Solve(problem, guess, [], Goal);
        }
        catch (SolverException)
        {
            return null;
        }
    }
}
