using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>Warns where the count of unstable exponents changes along a branch, and no point accounts for it.</summary>
internal sealed class StabilityAudit<T>(Func<Probe<T>, Spectrum> spectrumOf, Action<string> warn) : Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>Within this share of λ's scale, as in a cluster of points, a diagram shows no change.</summary>
    private const double SamePlace = 1e-9;

    private Probe<T>? last;
    private bool hasWarned;
    private bool isExplained;

    /// <summary>Tells that a stretch has passed unwatched, of which the user knows.</summary>
    public void Excuse() => last = null;

    /// <summary>It comes after the monitors that find points, and trusts a step in which they have found one.</summary>
    public override void Find(Scanner<T> scan) => isExplained = scan.Events.Count + scan.Failures.Count > 0;

    public override void Pass(Probe<T> probe)
    {
        if (hasWarned)
            return;

        // An exponent within its noise of the axis may be on either side.
        static (int Least, int Most) Count(Spectrum spectrum) =>
            (spectrum.Unstable, spectrum.CountAbove(-spectrum.Noise));
        var now = Count(spectrumOf(probe));
        var before = last is null ? now : Count(spectrumOf(last));
        bool hasMoved = last is not null && !isExplained && Math.Abs(probe.Value - last.Value) * probe.Node.Weights[probe.Node.Problem.Parameter] > SamePlace;
        if (hasMoved && (now.Least > before.Most || now.Most < before.Least))
        {
            hasWarned = true;
            warn($"stability changes between {last!.Solution.Place} and {probe.Solution.Place}, at a point that was not located");
        }
        if (last is null || isExplained || now.Most - now.Least <= before.Most - before.Least)
            last = probe;
    }
}
