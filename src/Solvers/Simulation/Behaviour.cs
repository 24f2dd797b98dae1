namespace Tori;

/// <summary>What a motion settles on.</summary>
public enum Behaviour
{
    /// <summary>The evidence is too short to say.</summary>
    Unsettled,

    /// <summary>An equilibrium.</summary>
    Rest,

    /// <summary>A periodic motion. Angles may gain whole turns in each period.</summary>
    Cycle,

    /// <summary>A quasi-periodic motion.</summary>
    Torus,

    /// <summary>A bounded motion from which its neighbours part exponentially.</summary>
    Chaos,

    /// <summary>Growth without bound, in finite time or not.</summary>
    Escape,
}
