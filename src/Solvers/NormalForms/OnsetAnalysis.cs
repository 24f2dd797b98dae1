using Tori.Solvers.Bifurcations;

namespace Tori.Solvers.NormalForms;

/// <summary>Checks the assumptions of the theory at a Hopf or Neimark-Sacker point, and decides its criticality.</summary>
internal sealed class OnsetAnalysis
{
    public const double OnResonance = 1e-7;

    private const double NearResonance = 0.01;

    private readonly bool isSimple;

    public OnsetAnalysis(Crossing crossing)
    {
        Crossing = crossing;
        var (solution, spectrum) = (crossing.Solution, crossing.Spectrum);
        Complex exponent = spectrum.Exponents[crossing.Index];
        exponent = new(exponent.Real, Math.Abs(exponent.Imaginary));
        double onAxis = 100 * spectrum.Noise + 2 * Math.Abs(exponent.Real);
        OtherUnstable = spectrum.CountAbove(onAxis);

        Complex eigenvalue = spectrum.OfOrbit ? exponent * solution.Frequency : exponent;
        Omega = eigenvalue.Imaginary / solution.RateUnit;
        var nearest = StrongResonance.Nearest(Omega);
        var (resonance, name) = (nearest.Omega, nearest.Name);
        double distance = spectrum.OfOrbit ? Math.Abs(resonance - Omega) : 1;
        if (distance <= OnResonance)
            Fail(Criticality.Resonant, $"omega = {Format.Number(resonance)} is the strong {name} resonance, where the torus theory does not hold");
        else if (crossing.IsDoubleZero)
            Fail(Criticality.Degenerate, "the frequency is zero to within rounding, as at a Bogdanov-Takens point");
        else if (spectrum.CountAbove(-onAxis) > OtherUnstable + 2)
            Fail(Criticality.Degenerate, "another exponent lies on the imaginary axis too");
        else if (distance < NearResonance)
            Caution = $"omega is {Format.Number(distance, 2)} from the strong {name} resonance, so the normal form holds only for very small tori";

        try
        {
            if (crossing.Multiplicity > 1 || crossing.IsDoubleZero || (distance <= OnResonance && resonance != 0.25))
                return;
            Mode = CriticalMode.Find(solution, eigenvalue);
            Omega = Mode.Eigenvalue.Imaginary / Mode.Base.RateUnit;
            AlphaDot = solution.Dynamics.Kernels.HasHigherDerivatives ? ExactExpansion.AlphaDot(Mode) : DifferencedAlphaDot(Mode);
            isSimple = Violation is null;
            if (!IsTransversal())
                Fail(Criticality.Degenerate, "the exponents do not cross the imaginary axis transversally");
            else if (spectrum.Nearest(0).Magnitude > onAxis)
                Expand(withThirdHarmonic: distance > OnResonance);
        }
        catch (SolverException failure)
        {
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

    public string? Caution { get; }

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
        var approximate = GalerkinSolution.Find(Mode!, eps, 3).Approximate(Mode!, AlphaDot);
        return approximate with { Frame = approximate.Frame.Mesh == Mode!.Mesh ? Mode : Mode.At(Mode.Base.On(approximate.Frame.Mesh)) };
    }

    private static CriticalMode Moved(CriticalMode mode, double step) => mode.At(mode.Base.MovedTo(mode.Base.Value + step));

    /// <summary>A fourth-order central difference along the branch, for a field that has no second derivative to offer.</summary>
    private static Complex DifferencedAlphaDot(CriticalMode mode)
    {
        double step = 2e-4 / Continuation.Newton.Length(mode.Base.Slope(), mode.Base.Problem.Weights(mode.Base.X));
        Complex Exponent(int steps) => Moved(mode, steps * step) is var moved ? moved.Eigenvalue / moved.Base.RateUnit : 0;
        return (8 * (Exponent(1) - Exponent(-1)) - (Exponent(2) - Exponent(-2))) / (12 * step);
    }

    /// <summary>α̇R must stand clear of what the error in the point's place could make of it.</summary>
    private bool IsTransversal()
    {
        double width = Crossing.Solution.Axis.Width, speed = Math.Abs(AlphaDot.Real);
        return speed * width > 1e-8 * Omega && Crossing.ValueError < 1e-7 * width && (speed * width > 1e-4 * Omega || HoldsItsSpeed());

        bool HoldsItsSpeed() => Moved(Mode!, 1e-4 * width) is var moved
            && Math.Abs((moved.Eigenvalue.Real / moved.Base.RateUnit - Mode!.Eigenvalue.Real / Mode.Base.RateUnit) / (1e-4 * width * AlphaDot.Real) - 1) < 0.3;
    }

    private void Expand(bool withThirdHarmonic)
    {
        var mode = Mode!;
        double natural = Omega * Math.Pow(mode.Size(mode.Q), 2);
        if (mode.Base.Dynamics.Kernels.HasHigherDerivatives)
        {
            (Best, IsExact) = (ExactExpansion.Of(mode, withThirdHarmonic), true);
            BetaError = Best.BetaRounding(Crossing.Spectrum.Noise);
            // Where βR is small, the error in the point's place can be most of it.
            if (withThirdHarmonic && Math.Abs(Best.Beta.Real) < 1e-4 * Math.Max(natural, Best.BetaTerms))
                BetaError += 2 * (ExactExpansion.Of(Moved(mode, 2 * Crossing.ValueError)).Beta - Best.Beta).Magnitude;
        }
        else
        {
            double eps = 0.02 * Approximate(0.003 / mode.Size(mode.Q)).Radius;
            Best = Approximate(eps);
            // The error falls as ε², so it is a third of this difference; the whole leaves a margin.
            BetaError = (Approximate(2 * eps).Beta - Best.Beta).Magnitude + 1e-11 * Omega / (eps * eps);
        }
        if (Math.Abs(Best.Beta.Real) > BetaError)
        {
            if (Violation is null)
                Criticality = Best.Verdict;
            return;
        }
        Fail(Criticality.Degenerate, "the real part of beta is zero to within its error, so terms of higher order decide");
        try
        {
            FifthOrder = HigherOrders?.FifthOrder(Best.ShapeRadius);
        }
        catch (SolverException)
        {
            FifthOrder = null;
        }
    }

    private void Fail(Criticality criticality, string reason)
    {
        if (Violation is null)
            (Criticality, Violation) = (criticality, reason);
    }
}
