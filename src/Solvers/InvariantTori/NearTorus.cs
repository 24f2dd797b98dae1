using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantTori;

/// <summary>Tori close to their Neimark-Sacker point, in the coordinates of its normal form.</summary>
internal static class NearTorus
{
    /// <summary>The torus of amplitude ε or, if a parameter value is given, the one there, for which ε is only a guess.</summary>
    public static (TorusProblem Problem, double[] X)? Find(Coefficients terms, double eps, double tolerance, double? value = null, bool exactAmplitude = false)
    {
        try
        {
            var found = Solve(terms, eps, tolerance, value, isWeak: true, null) ?? Climb(terms, eps, tolerance, value);
            // The amplitude is defined with the frame at the torus's own λ, which is known only now.
            for (int pass = 0; exactAmplitude && pass < 5 && found is var (problem, x) && Math.Abs(x[^1] - problem.Chart!.Frame.Base.Value) > 1e-9 * problem.Orbit.Axes[^1].Width; pass++)
                found = Solve(terms, eps, tolerance, null, problem.Chart.IsWeak, found, frameAt: x[^1]);
            return found;
        }
        catch (SolverException failure) when (failure is not ResolutionException)
        {
            return null;
        }
    }

    /// <summary>Through smaller amplitudes, each time starting from the last torus's departure from its normal form.</summary>
    private static (TorusProblem Problem, double[] X)? Climb(Coefficients terms, double eps, double tolerance, double? value)
    {
        (TorusProblem Problem, double[] X)? last = null;
        for (double reached = 0, stride = eps / 2; stride > eps / 40;)
        {
            double next = Math.Min(eps, reached + stride);
            if (Solve(terms, next, next == eps ? tolerance : 1e-6, next == eps ? value : null, isWeak: false, last) is not { } found)
                stride /= 2;
            else if (next == eps)
                return found;
            else
                (last, reached) = (found, next);
        }
        return null;
    }

    private static (TorusProblem Problem, double[] X)? Solve(
        Coefficients terms, double eps, double tolerance, double? value, bool isWeak, (TorusProblem Problem, double[] X)? last, double? frameAt = null)
    {
        var chart = NormalFormChart.At(terms, eps, isWeak, value ?? frameAt);
        var problem = TorusProblem.In(chart, tolerance);
        if (last is not null)
            problem = problem.On(last.Value.Problem.Grid);
        double[] x = problem.Chart!.Guess();
        if (last is var (smaller, found))
            Vectors.AddScaled(x, Math.Pow(eps / smaller.Chart!.Eps, 4), found.Minus(smaller.Chart.Guess()));
        x[^1] = value ?? frameAt ?? x[^1];
        double[] row = value is null ? problem.Chart.AmplitudeRow() : Vectors.Unit(x.Length, x.Length - 1);
        return Corrector.Resolved(problem, x, row, problem.Goal) is var (resolved, result) ? (resolved, result.X) : null;
    }
}
