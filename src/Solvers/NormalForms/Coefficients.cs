namespace Tori.Solvers.NormalForms;

/// <summary>
/// The normal form at a critical mode, exact or approximate, in the reported time (θ-time on an orbit):
/// x = v + ε Re(q e^{iφ}) + ε² (h₀ + Re(h₂ e^{2iφ})) + ε³ Re(h₁ e^{iφ} + h₃ e^{3iφ}).
/// </summary>
/// <param name="Frame">The mode to whose base and grid the terms belong.</param>
/// <param name="AlphaDot">The speed of the critical exponent in the parameter.</param>
/// <param name="Beta">The Lyapunov coefficient.</param>
/// <param name="SpeedChanges">The change of each free speed per ε², in the model's time.</param>
/// <param name="Terms">h₀ to h₃; null where a term does not exist.</param>
internal sealed record Coefficients(
    CriticalMode Frame,
    Complex AlphaDot,
    Complex Beta,
    double[] SpeedChanges,
    ComplexField?[] Terms)
{
    /// <summary>At an equilibrium each term of β is good to some tens of roundings.</summary>
    private const double TermRounding = 1e-14;

    /// <summary>The spectrum's noise is a generous bound; about this share of it reaches β.</summary>
    private const double NoiseShare = 1e-2;

    /// <summary>On an orbit the terms are resolved to this multiple of the orbit's own tolerance.</summary>
    private const double TruncationFactor = 10;

    /// <summary>The sum of the sizes of the terms that make up β, against which it may have cancelled.</summary>
    public double BetaTerms { get; init; }

    /// <summary>What the sign of βR says, if it is clear of its error.</summary>
    public Criticality Verdict => Beta.Real < 0 ? Criticality.Supercritical : Criticality.Subcritical;

    public double Lambda2 => -Beta.Real / AlphaDot.Real;

    public double Omega2 => Beta.Imaginary + AlphaDot.Imaginary * Lambda2;

    /// <summary>κ, where θ has a free speed.</summary>
    public double? Kappa => Frame.Base switch
    {
        { Problem.Motion: Motion.Autonomous } => SpeedChanges[0] / Frame.Base.Frequency,
        { IsSteady: true, IsDrifting: true } => SpeedChanges[0] / Frame.Base.Drift,
        _ => null,
    };

    /// <summary>The amplitude at which the corrections are as large as what they correct.</summary>
    public double Radius
    {
        get
        {
            // λ₂ε² spans the range at this amplitude. It is NaN if λ₂ is, and then does not count.
            double acrossRange = Math.Sqrt(Frame.Base.Axis.Scale / Math.Abs(Lambda2));
            double shape = ShapeRadius;
            return acrossRange < shape ? acrossRange : shape;
        }
    }

    /// <summary>The same at fixed λ.</summary>
    public double ShapeRadius
    {
        get
        {
            double size = Frame.Size(Frame.Q);
            double omega = Frame.Eigenvalue.Imaginary / Frame.Base.RateUnit;

            // εq against the base solution, βε² against ω, and each h_m against εq
            double radius = Math.Min(1 / size, Math.Sqrt(omega / Beta.Magnitude));
            for (int m = 0; m < Terms.Length; m++)
            {
                if (Terms[m] is { } term)
                    radius = Math.Min(radius, Math.Pow(size / Frame.Size(term), 1.0 / (PowerOf(m) - 1)));
            }
            return radius;
        }
    }

    /// <summary>The power of ε that multiplies h_m.</summary>
    public static int PowerOf(int term) => term % 2 == 0 ? 2 : 3;

    /// <summary>The error that rounding, or an orbit's truncation, leaves in an exact β.</summary>
    public double BetaRounding(double spectrumNoise)
    {
        double relative = Frame.Base.IsSteady
            ? TermRounding + NoiseShare * spectrumNoise / Frame.Eigenvalue.Magnitude
            : TruncationFactor * Frame.Base.Problem.Tolerance;
        return BetaTerms * relative;
    }

    /// <summary>
    /// x − v at amplitude ε, or its derivative by ε, as the complex amplitudes of e^{imφ} for m = 0 to 3.
    /// </summary>
    public ComplexField[] Harmonics(double eps, bool derivative = false)
    {
        double Factor(int power) => derivative ? power * Math.Pow(eps, power - 1) : Math.Pow(eps, power);
        var harmonics = new ComplexField[Terms.Length];
        for (int m = 0; m < Terms.Length; m++)
        {
            var linear = Frame.Q.Times(m == 1 ? Factor(1) : 0);
            harmonics[m] = linear.Plus(Factor(PowerOf(m)), Terms[m] ?? Frame.Q.Times(0));
        }
        return harmonics;
    }
}
