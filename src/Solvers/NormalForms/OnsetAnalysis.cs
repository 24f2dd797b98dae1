using Tori.Solvers.Bifurcations;

namespace Tori.Solvers.NormalForms;

/// <summary>Checks the assumptions of the theory at a Hopf or Neimark-Sacker point, and decides its criticality.</summary>
internal sealed class OnsetAnalysis
{
    // Distances of ω from a strong resonance: within the first it is on it, and within the second near it.
    public const double OnResonance = 1e-7;
    private const double NearResonance = 0.01;

    /// <summary>Another exponent is on the axis if it is within this many times the noise of it.</summary>
    private const double ClearOfNoise = 100;

    // The change of the real part over the range, as a share of ω: below the first it is none, and below the second
    // it is checked over this share of the range, to this share of itself.
    private const double NoSpeed = 1e-8;
    private const double LowSpeed = 1e-4;
    private const double SpeedStep = 1e-4;
    private const double SpeedMisfit = 0.3;

    /// <summary>A crossing whose place is less certain than this share of the range is a touch.</summary>
    private const double LargestPlaceError = 1e-7;

    /// <summary>Below this share of its natural size, the error in the point's place can be most of βR.</summary>
    private const double SmallBeta = 1e-4;

    private readonly bool isSimple;

    public OnsetAnalysis(Crossing crossing)
    {
        Crossing = crossing;
        var (solution, spectrum) = (crossing.Solution, crossing.Spectrum);
        var exponent = new Complex(spectrum.Exponents[crossing.Index].Real, crossing.Frequency);
        double onAxis = ClearOfNoise * spectrum.Noise + 2 * Math.Abs(exponent.Real);
        OtherUnstable = spectrum.CountAbove(onAxis);
        Complex eigenvalue = spectrum.OfOrbit ? exponent * solution.Frequency : exponent;
        Omega = eigenvalue.Imaginary / solution.RateUnit;

        var resonance = StrongResonance.Nearest(Omega);
        double distance = spectrum.OfOrbit ? Math.Abs(resonance.Omega - Omega) : 1;
        CheckSpectrum(resonance, distance, spectrum.CountAbove(-onAxis) - OtherUnstable);
        if (solution.Rotates)
            Fail(Criticality.Unknown, "the coefficients are not computed on an orbit on which an angle goes round");
        if (solution.Rotates || crossing.Multiplicity > 1 || crossing.IsDoubleZero || (distance <= OnResonance && resonance.Order != 4))
            return;
        try
        {
            Mode = CriticalMode.Find(solution, eigenvalue);
            Omega = Mode.Eigenvalue.Imaginary / Mode.Base.RateUnit;
            AlphaDot = solution.Dynamics.Kernels.HasHigherDerivatives
                ? ExactExpansion.AlphaDot(Mode)
                : DifferencedAlphaDot(Mode);
            isSimple = Violation is null;
            if (!IsTransversal(Mode))
                Fail(Criticality.Degenerate, "the exponents do not cross the imaginary axis transversally");
            else if (spectrum.Nearest(0).Magnitude > onAxis)
                Expand(Mode, withThirdHarmonic: distance > OnResonance);
        }
        catch (SolverException failure)
        {
            // Where an assumption is known to fail, that is the cause.
            Failure = Violation is null ? failure.Message : null;
            Fail(Criticality.Unknown, $"the coefficients could not be computed: {failure.Message}");
        }
    }

    public Crossing Crossing { get; }

    public double Omega { get; }

    /// <summary>How many of the other exponents are unstable.</summary>
    public int OtherUnstable { get; }

    public CriticalMode? Mode { get; }

    public Complex AlphaDot { get; }

    /// <summary>Exact if the field has higher derivatives, else from the Galerkin solution at a small amplitude.</summary>
    public Coefficients? Best { get; private set; }

    public bool IsExact { get; private set; }

    public double BetaError { get; private set; }

    public Criticality Criticality { get; private set; }

    /// <summary>The assumption that does not hold, if any.</summary>
    public string? Violation { get; private set; }

    public string? Caution { get; private set; }

    /// <summary>Why the computation failed although every assumption seemed to hold.</summary>
    public string? Failure { get; }

    /// <summary>The amplitude up to which the expansion means something.</summary>
    public double Radius => Best?.Radius ?? 1 / Mode!.Size(Mode.Q);

    /// <summary>β₂R, where β leaves the verdict open and nothing else does.</summary>
    public Estimate? FifthOrder { get; private set; }

    /// <summary>Null unless the point is a simple, transversal Hopf point of formulas.</summary>
    public HigherOrders? HigherOrders => Best is not null && isSimple && CycleRecursion.Serves(Mode!.Base)
        ? new(Mode, [Moved(Mode, Crossing.ValueError), Moved(Mode, -Crossing.ValueError)])
        : null;

    public bool IsGeneric => Criticality is Criticality.Supercritical or Criticality.Subcritical;

    /// <summary>The M=3 coefficients, referred to the point itself.</summary>
    public Coefficients Approximate(double eps)
    {
        var mode = Mode!;
        var approximate = GalerkinSolution.Find(mode, eps, 3).Approximate(mode, AlphaDot);
        var mesh = approximate.Frame.Mesh;
        return approximate with { Frame = mesh == mode.Mesh ? mode : mode.At(mode.Base.On(mesh)) };
    }

    private static CriticalMode Moved(CriticalMode mode, double step) =>
        mode.At(mode.Base.MovedTo(mode.Base.Value + step));

    private static Complex Exponent(CriticalMode mode) => mode.Eigenvalue / mode.Base.RateUnit;

    /// <summary>A fourth-order central difference along the branch, for a field with no second derivative.</summary>
    private static Complex DifferencedAlphaDot(CriticalMode mode)
    {
        // The weighted step at which truncation and the rounding of a differenced Jacobian balance.
        const double Length = 2e-4;
        double step = Length / Continuation.Newton.Length(mode.Base.Slope(), mode.Base.Problem.Weights(mode.Base.X));
        Complex At(int steps) => Exponent(Moved(mode, steps * step));
        return (8 * (At(1) - At(-1)) - (At(2) - At(-2))) / (12 * step);
    }

    private void CheckSpectrum(StrongResonance resonance, double distance, int onAxis)
    {
        string strong = $"the strong {resonance.Name} resonance";
        if (distance <= OnResonance)
            Fail(Criticality.Resonant, $"omega = {Format.Number(resonance.Omega)} is {strong}, where the torus theory does not hold");
        else if (Crossing.IsDoubleZero)
            Fail(Criticality.Degenerate, "the frequency is zero to within rounding, as at a Bogdanov-Takens point");
        else if (onAxis > 2)
            Fail(Criticality.Degenerate, "another exponent lies on the imaginary axis too");
        else if (distance < NearResonance)
            Caution = $"omega is {Format.Number(distance, 2)} from {strong}, so the normal form holds only for very small tori";
    }

    /// <summary>α̇R must stand clear of what the error in the point's place could make of it.</summary>
    private bool IsTransversal(CriticalMode mode)
    {
        double width = Crossing.Solution.Axis.Scale;
        double change = Math.Abs(AlphaDot.Real) * width;
        if (!(change > NoSpeed * Omega && Crossing.ValueError < LargestPlaceError * width))
            return false;
        if (change > LowSpeed * Omega)
            return true;
        double step = SpeedStep * width;
        double measured = (Exponent(Moved(mode, step)).Real - Exponent(mode).Real) / step;
        return Math.Abs(measured / AlphaDot.Real - 1) < SpeedMisfit;
    }

    private void Expand(CriticalMode mode, bool withThirdHarmonic)
    {
        var best = mode.Base.Dynamics.Kernels.HasHigherDerivatives ? ExpandExactly(mode, withThirdHarmonic) : ExpandByGalerkin(mode);
        Best = best;
        if (Math.Abs(best.Beta.Real) > BetaError)
        {
            if (Violation is null)
                Criticality = best.Verdict;
            return;
        }

        string reason = "the real part of beta is zero to within its error, so terms of higher order decide";
        if (isSimple && CycleRecursion.Serves(mode.Base))
        {
            var fifth = Outcome.Of(() => HigherOrders!.FifthOrder(best.ShapeRadius));
            if (fifth.Failed)
                reason += $"; they could not be computed: {fifth.Failure.Reason}";
            else
                FifthOrder = fifth.Value;
        }
        Fail(Criticality.Degenerate, reason);
    }

    private Coefficients ExpandExactly(CriticalMode mode, bool withThirdHarmonic)
    {
        var exact = ExactExpansion.Of(mode, withThirdHarmonic);
        Best = exact;
        IsExact = true;
        BetaError = exact.BetaRounding(Crossing.Spectrum.Noise);
        double natural = Math.Max(Omega * Math.Pow(mode.Size(mode.Q), 2), exact.BetaTerms);
        if (withThirdHarmonic && Math.Abs(exact.Beta.Real) < SmallBeta * natural)
            BetaError += 2 * (ExactExpansion.Of(Moved(mode, 2 * Crossing.ValueError)).Beta - exact.Beta).Magnitude;
        if (Math.Abs(exact.Beta.Real) > BetaError || mode.Base.Mesh.Map is null)
            return exact;

        // On a sharp orbit that bound is far too wide: the adjoint is large where the terms are not. A finer mesh tells.
        var finer = ExactExpansion.Of(exact.Frame.At(exact.Frame.Base.On(exact.Frame.Mesh.Finer(2))), withThirdHarmonic);
        var moved = ExactExpansion.Of(Moved(finer.Frame, 2 * Crossing.ValueError), withThirdHarmonic);
        BetaError = 4 * (finer.Beta - exact.Beta).Magnitude + 2 * (moved.Beta - finer.Beta).Magnitude + SmallBeta * SmallBeta * finer.Beta.Magnitude;
        return finer;
    }

    private Coefficients ExpandByGalerkin(CriticalMode mode)
    {
        // A tiny first amplitude gives the radius; at this share of it, truncation and rounding are both small.
        const double TrialSize = 0.003;
        const double Share = 0.02;
        const double Rounding = 1e-11;
        double eps = Share * Approximate(TrialSize / mode.Size(mode.Q)).Radius;
        var best = Approximate(eps);

        // The error falls as ε², so it is a third of this difference; the whole leaves a margin.
        BetaError = (Approximate(2 * eps).Beta - best.Beta).Magnitude + Rounding * Omega / (eps * eps);
        return best;
    }

    /// <summary>The first assumption that fails is the one that is reported.</summary>
    private void Fail(Criticality criticality, string reason)
    {
        if (Violation is not null)
            return;
        Criticality = criticality;
        Violation = reason;
    }
}
