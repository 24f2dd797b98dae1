namespace Tori;

/// <summary>What happens at a special point.</summary>
public enum PointType
{
    /// <summary>An equilibrium starts to oscillate.</summary>
    Hopf,

    /// <summary>Two equilibria meet and vanish.</summary>
    Fold,

    /// <summary>Two branches of equilibria cross.</summary>
    Branch,

    /// <summary>A second frequency appears on a periodic orbit.</summary>
    NeimarkSacker,

    /// <summary>Two periodic orbits meet and vanish.</summary>
    CycleFold,

    /// <summary>Two branches of periodic orbits cross.</summary>
    CycleBranch,

    /// <summary>An orbit of twice the period branches off.</summary>
    PeriodDoubling,

    /// <summary>A circle of equilibria starts to drift along the model's symmetry.</summary>
    RotatingWave,

    /// <summary>On a Hopf curve, the onset turns between soft and hard.</summary>
    Bautin,

    /// <summary>A Hopf curve ends on a fold curve, with a double zero eigenvalue.</summary>
    BogdanovTakens,

    /// <summary>An equilibrium has a zero eigenvalue and an imaginary pair.</summary>
    ZeroHopf,

    /// <summary>Two Hopf curves cross.</summary>
    DoubleHopf,

    /// <summary>Two arms of a fold curve meet.</summary>
    Cusp,

    /// <summary>On a Neimark-Sacker curve, the onset turns between soft and hard.</summary>
    Chenciner,

    /// <summary>The 1:1 resonance of a Neimark-Sacker curve: ω = 0.</summary>
    Resonance11,

    /// <summary>The 1:2 resonance: ω = 1/2.</summary>
    Resonance12,

    /// <summary>The 1:3 resonance: ω = 1/3.</summary>
    Resonance13,

    /// <summary>The 1:4 resonance: ω = 1/4.</summary>
    Resonance14,

    /// <summary>Small cycles grow into relaxation cycles while the parameter all but stands still.</summary>
    CanardExplosion,

    /// <summary>A branch of cycles ends in an orbit that leaves a saddle and returns to it.</summary>
    Homoclinic,

    /// <summary>A branch of cycles ends on a fold of equilibria.</summary>
    SaddleNodeLoop,

    /// <summary>Two arms of a curve of folds of autonomous cycles meet.</summary>
    CycleCusp,

    /// <summary>On a curve of period doublings, the doubling turns between soft and hard.</summary>
    GeneralizedPeriodDoubling,

    /// <summary>An orbit has the multipliers 1 and −1.</summary>
    FoldFlip,

    /// <summary>An orbit has the multiplier 1, and a pair on the unit circle.</summary>
    FoldNeimarkSacker,

    /// <summary>An orbit has the multiplier −1, and a pair on the unit circle.</summary>
    FlipNeimarkSacker,

    /// <summary>An orbit has two pairs of multipliers on the unit circle.</summary>
    DoubleNeimarkSacker,

    /// <summary>On a Neimark-Sacker curve, a weak resonance from which an Arnold tongue opens.</summary>
    TongueTip,

    /// <summary>Two tori meet and vanish.</summary>
    TorusFold,

    /// <summary>A torus bears one that goes round twice in one of its angles.</summary>
    TorusDoubling,

    /// <summary>A third frequency appears on a torus.</summary>
    TorusHopf,

    /// <summary>Two branches of tori cross, as where a symmetry breaks.</summary>
    TorusBranch,
}

/// <summary>How an oscillation sets in.</summary>
public enum Criticality
{
    /// <summary>The coefficients could not be computed; <see cref="Onset.Summary"/> says why.</summary>
    Unknown,

    /// <summary>Softly: the real part of β is negative.</summary>
    Supercritical,

    /// <summary>Abruptly: the real part of β is positive.</summary>
    Subcritical,

    /// <summary>
    /// β does not decide: its real part is zero, the crossing is not transversal, or another exponent is on the axis.
    /// </summary>
    Degenerate,

    /// <summary>ω is 0, 1/4, 1/3 or 1/2, where there need be no torus.</summary>
    Resonant,
}

/// <summary>What a branch is made of.</summary>
public enum BranchKind
{
    /// <summary>Steady states.</summary>
    Equilibria,

    /// <summary>Periodic orbits.</summary>
    Orbits,

    /// <summary>Invariant tori.</summary>
    Tori,

    /// <summary>Orbits that are steady in a frame that turns along the model's symmetry.</summary>
    RotatingWaves,

    /// <summary>Hopf points, in two parameters.</summary>
    HopfCurve,

    /// <summary>Folds of equilibria or of forced orbits, in two parameters.</summary>
    FoldCurve,

    /// <summary>Neimark-Sacker points, in two parameters.</summary>
    NeimarkSackerCurve,

    /// <summary>Period doublings, in two parameters.</summary>
    PeriodDoublingCurve,

    /// <summary>Folds of autonomous cycles, in two parameters.</summary>
    CycleFoldCurve,

    /// <summary>Branch points that a symmetry or an invariant plane makes persist, in two parameters.</summary>
    BranchCurve,

    /// <summary>Homoclinic orbits, in two parameters.</summary>
    HomoclinicCurve,

    /// <summary>An edge of an Arnold tongue: the folds of its locked orbits.</summary>
    TongueEdge,

    /// <summary>Tori with one rotation number, in two parameters.</summary>
    TorusCurve,
}

/// <summary>Why a branch stops.</summary>
public enum EndReason
{
    /// <summary>It left the range of the parameter.</summary>
    LeftRange,

    /// <summary>It begins or ends at a special point of another branch, such as a Hopf point.</summary>
    Bifurcation,

    /// <summary>It closed on itself, or ran into a stretch that was already computed.</summary>
    Closed,

    /// <summary>Its solutions grow without bound.</summary>
    Unbounded,

    /// <summary>Its period passed the largest allowed.</summary>
    LargestPeriod,

    /// <summary>Its cycles approach a homoclinic orbit, and their period grows without bound.</summary>
    Homoclinic,

    /// <summary>Its tori show that they are breaking up, and the text gives the evidence.</summary>
    LostSmoothness,

    /// <summary>It has met every value that was asked for.</summary>
    LastValue,

    /// <summary>The study was cancelled.</summary>
    Cancelled,

    /// <summary>The computation failed, and the study is incomplete.</summary>
    Failed,

    /// <summary>It used up its share of the study's work; a warning names what is not covered.</summary>
    Budget,

    /// <summary>Its solutions need more modes, steps, digits or memory than a limit allows, and may well go on.</summary>
    Limit,
}

/// <summary>How far a study looks for solutions.</summary>
public enum Search
{
    /// <summary>Only what is connected to the model's start.</summary>
    Connected,

    /// <summary>
    /// Also what a simulation from the start settles on: at the model's own values, at those asked for, and wherever the
    /// diagram has nothing stable.
    /// </summary>
    Attractors,

    /// <summary>Also many starts and deflation, for coexisting and unstable states.</summary>
    All,
}
