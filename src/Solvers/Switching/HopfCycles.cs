using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Switching;

/// <summary>The small cycles of a Hopf point: predicts them from its expansion, and recognises them.</summary>
internal static class HopfCycles
{
    /// <summary>The share of the expansion's radius at which a branch of cycles starts.</summary>
    private const double StartShare = 0.1;

    /// <summary>Cycles are recognised up to this share of the radius.</summary>
    private const double KnownShare = 1.5 * StartShare;

    // How far a cycle may be from the expansion: in λ − λ* and in frequency as shares, and off centre in weighted size.
    private const double ValueMisfit = 0.2;
    private const double FrequencyMisfit = 0.1;
    private const double CentreMisfit = 0.02;

    public static Seed[] SeedsAt(Bifurcation point) => point.Crossing.Multiplicity > 1
        ? MultipleCrossing.AtHopf(point)
        : [new(IsTwoSided: false, share => Leave(point.Analysis!, share))];

    /// <summary>Whether the cycle is where the point's normal form puts it, so that nothing lies between them.</summary>
    public static bool Explains(OnsetAnalysis hopf, BaseSolution cycle)
    {
        if (!hopf.IsGeneric || AmplitudeOf(hopf.Mode!, cycle) is not { } eps || eps > KnownShare * hopf.Radius)
            return false;
        double share = (cycle.Value - hopf.Crossing.Value) / (hopf.Best!.Lambda2 * eps * eps);
        int unstable = hopf.OtherUnstable + (hopf.Best.Beta.Real > 0 ? 1 : 0);
        return Math.Abs(share - 1) < ValueMisfit && Spectrum.Of(cycle).CountAbove(0) == unstable;
    }

    /// <summary>The cycle that the expansion predicts, accepted only if it bears the expansion out.</summary>
    private static Outcome<Departure> Leave(OnsetAnalysis analysis, double share)
    {
        if (analysis.Mode is not { } mode)
            return new Failure(analysis.Violation ?? "the critical mode is not known");
        var terms = analysis.Best ?? new Coefficients(mode, 1, 0, new double[mode.Neutral.Count], new ComplexField?[4]);
        double eps = share * StartShare * analysis.Radius;

        // If A q = ikq, the cycle is a rotating wave of speed ω/k.
        var origin = mode.Base;
        double harmonic = !origin.Problem.Drifts && origin.Dynamics.Rotation is { } rotation
            ? Math.Round(mode.P.Dot(mode.Q.Map(rotation.Apply)).Imaginary)
            : 0;
        var problem = harmonic != 0
            ? origin.Problem with { Drifts = true }
            : origin.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(BaseProblem.FewestModes) };

        double[] guess = Predict(terms, problem, harmonic, eps, derivative: false);
        double[] direction = Predict(terms, problem, harmonic, eps, derivative: true);
        var start = Corrector.Start(problem, guess, direction, BaseProblem.Goal);
        if (start.Failed)
            return start.Failure;
        if (analysis.IsGeneric && !Explains(analysis, start.Value.Problem.At(start.Value.X)))
            return new Failure("the cycle that Newton's method finds is not the normal form's");
        return new Departure(start.Value, eps * Newton.Length(direction, problem.Weights(guess)));
    }

    /// <summary>The unknowns of the cycle or wave of amplitude ε, or their derivative by ε.</summary>
    private static double[] Predict(Coefficients terms, BaseProblem problem, double harmonic, double eps, bool derivative)
    {
        var (mode, origin, n) = (terms.Frame, terms.Frame.Base, problem.Dimension);
        double square = derivative ? 2 * eps : eps * eps;
        double growth = terms.Omega2 / (mode.Eigenvalue.Imaginary / origin.RateUnit);
        double omega = mode.Eigenvalue.Imaginary * (1 + growth * eps * eps);

        // The base solution and λ move by λ₂ε², and the free speeds by their own terms.
        double[] centre = derivative ? new double[origin.X.Length] : [.. origin.X];
        if (terms.Lambda2 != 0)
            Vectors.AddScaled(centre, terms.Lambda2 * square, origin.Slope());
        Vectors.AddScaled(centre.AsSpan(n), square, terms.SpeedChanges);
        double[] series = Series.OfHarmonics(terms.Harmonics(eps, derivative));
        Vectors.AddScaled(series, 1, centre.AsSpan(0, n));

        if (harmonic != 0)
        {
            double speed = (derivative ? growth * square : 1) * omega / harmonic;
            return [.. Series.Evaluate(series, n, 0), speed, .. centre.AsSpan(n)];
        }
        double logFrequency = derivative ? growth * square : Math.Log(omega);
        return [.. series.Resized(problem.StateSize), logFrequency, .. centre.AsSpan(n)];
    }

    /// <summary>The cycle's ε, if it has about the point's frequency and goes round its equilibrium.</summary>
    private static double? AmplitudeOf(CriticalMode mode, BaseSolution cycle)
    {
        if (cycle is Collocation.PiecewiseOrbit || (cycle.IsSteady && !cycle.Problem.Drifts))
            return null;
        var (series, frequency) = LowHarmonics(cycle);
        if (Math.Abs(frequency / mode.Eigenvalue.Imaginary - 1) > FrequencyMisfit)
            return null;
        int n = cycle.Dimension;
        series = mode.Base.Dynamics.Import(cycle.Dynamics, series[..(3 * n)]);
        double eps = mode.P.Dot(Series.Harmonic(series, n, 1)).Magnitude;
        double offCentre = mode.Size(ComplexField.Of(series[..n].Minus(mode.Base.Values)));
        return offCentre <= eps * mode.Size(mode.Q) + CentreMisfit ? eps : null;
    }

    /// <summary>The start of the series in θ itself, as seen from rest.</summary>
    private static (double[] Series, double Frequency) LowHarmonics(BaseSolution cycle)
    {
        if (!cycle.IsSteady)
        {
            double[] series = cycle.Mesh.Map is null ? cycle.X : new Mesh(3).Import(cycle.Mesh, cycle.Coefficients);
            return (series, cycle.Frequency);
        }
        var (loop, fold) = cycle.Dynamics.Rotation!.Loop(cycle.Values, cycle.Drift);
        return (loop, fold * Math.Abs(cycle.Drift));
    }
}
