using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantTori;

/// <summary>Tori close to their Neimark-Sacker point, in the coordinates of its normal form.</summary>
internal static class NearTorus
{
    /// <summary>The tori on the way to an amplitude serve only as guesses.</summary>
    private const double ClimbingTolerance = 1e-6;

    /// <summary>The shortest stride in amplitude, as a share of the whole.</summary>
    private const double ShortestStride = 1.0 / 40;

    // The frame is moved to the torus's own λ until they differ by this share of the range, at most so many times.
    private const double SameFrame = 1e-9;
    private const int MostFrames = 5;

    /// <summary>The torus of about the amplitude ε or, if a parameter value is given, the one there.</summary>
    public static Outcome<Corrected<TorusProblem>> Find(Coefficients terms, double eps, double tolerance, double? value = null)
    {
        var direct = Solve(terms, eps, tolerance, value, isWeak: true, null);
        return direct is { Failed: true, Failure.IsLimit: false } ? Climb(terms, eps, tolerance, value) : direct;
    }

    /// <summary>The amplitude is defined with the frame at the torus's own λ, which is known only with the torus.</summary>
    public static Outcome<Corrected<TorusProblem>> OfAmplitude(Coefficients terms, double eps, double tolerance)
    {
        var found = Find(terms, eps, tolerance);
        for (int pass = 0; pass < MostFrames && !found.Failed; pass++)
        {
            var chart = found.Value.Problem.Chart;
            double value = found.Value.X[TorusProblem.Parameter];
            if (Math.Abs(value - chart.Frame.Base.Value) <= SameFrame * chart.Frame.Base.Axis.Scale)
                break;
            found = Solve(terms, eps, tolerance, null, chart.IsWeak, found.Value, frameAt: value);
        }
        return found;
    }

    /// <summary>Through smaller amplitudes, each time from the last torus's departure from its normal form.</summary>
    private static Outcome<Corrected<TorusProblem>> Climb(Coefficients terms, double eps, double tolerance, double? value)
    {
        Corrected<TorusProblem>? last = null;
        double reached = 0;
        double stride = eps / 2;
        while (true)
        {
            double next = Math.Min(eps, reached + stride);
            var found = next == eps
                ? Solve(terms, eps, tolerance, value, isWeak: false, last)
                : Solve(terms, next, ClimbingTolerance, null, isWeak: false, last);
            if (found.Failed)
            {
                stride /= 2;
                if (found.Failure.IsLimit || stride <= ShortestStride * eps)
                    return found;
                continue;
            }
            if (next == eps)
                return found;
            last = found.Value;
            reached = next;
        }
    }

    private static Outcome<Corrected<TorusProblem>> Solve(
        Coefficients terms,
        double eps,
        double tolerance,
        double? value,
        bool isWeak,
        Corrected<TorusProblem>? last,
        double? frameAt = null) => Outcome.Guarded(() =>
    {
        var problem = new TorusProblem(NormalFormChart.At(terms, eps, isWeak, value ?? frameAt), tolerance);
        if (last is not null)
            problem = problem.On(last.Problem.Grid);

        // What the cubic normal form leaves out grows as ε⁴.
        double[] x = problem.Chart.Guess();
        if (last?.Problem.Chart is { } smaller)
            Vectors.AddScaled(x, Math.Pow(eps / smaller.Eps, 4), last.X.Minus(smaller.Guess()));
        x[TorusProblem.Parameter] = value ?? frameAt ?? x[TorusProblem.Parameter];
        double[] row = value is null ? problem.Chart.AmplitudeRow() : Newton.Fixing(TorusProblem.Parameter, x);
        return Corrector.Resolved(problem, x, row, problem.Goal);
    });
}
