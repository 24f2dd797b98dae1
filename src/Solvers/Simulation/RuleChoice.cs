namespace Tori.Solvers.Simulation;

/// <summary>Changes between the explicit and the implicit rule, as their steps speak for or against them.</summary>
internal sealed class RuleChoice(PointField field, ErrorNorm norm)
{
    /// <summary>The rule changes when so many more steps have spoken against it than for it.</summary>
    private const int Patience = 5;

    /// <summary>An implicit spell of fewer steps did not pay.</summary>
    private const int ShortSpell = 12;

    /// <summary>The next then waits this many times longer, up to where trials cost a few per cent.</summary>
    private const int Backoff = 3, MostPatience = 1000;

    private readonly ExplicitRule explicitRule = new(field, norm);
    private ImplicitRule? implicitRule;
    private bool isStiff;
    private int doubts, explicitPatience = Patience;
    private long spell;

    public void Count(bool isMisplaced)
    {
        doubts = Math.Max(0, doubts + (isMisplaced ? 1 : -1));
        spell++;
    }

    /// <summary>The rule for the next step.</summary>
    public IStepRule Next()
    {
        if (doubts >= (isStiff ? Patience : explicitPatience))
        {
            if (isStiff)
                explicitPatience = spell < ShortSpell ? Math.Min(Backoff * explicitPatience, MostPatience) : Patience;
            (isStiff, doubts, spell) = (!isStiff, 0, 0);
        }
        return isStiff ? implicitRule ??= new(field, norm) : explicitRule;
    }
}
