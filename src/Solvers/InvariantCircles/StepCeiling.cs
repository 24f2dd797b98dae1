namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// The most modes that one step of a branch may come to need. A smooth branch lengthens its series gradually, so a step
/// that needs more has likely come too near a resonance, and a shorter one is cheaper. Each refusal raises the ceiling,
/// in case the need is real.
/// </summary>
internal sealed class StepCeiling(int modesAtStart)
{
    public int Modes { get; private set; } = Above(modesAtStart);

    public SolverException Refusal()
    {
        Modes = Above(Modes);
        return new("its series lengthens abruptly");
    }

    private static int Above(int modes) => 3 * modes / 2 + CircleResolution.FewestModes;
}
