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

    /// <summary>Tells that a point was found, or that the user knows of one that could not be.</summary>
    public void Excuse() => last = null;

    public override void Pass(Probe<T> probe)
    {
        if (hasWarned)
            return;

        // An exponent within its noise of the axis may be on either side.
        static (int Least, int Most) Count(Spectrum spectrum) => (spectrum.Unstable, spectrum.CountAbove(-spectrum.Noise));
        var now = Count(spectrumOf(probe));
        var before = last is null ? now : Count(spectrumOf(last));
        bool hasMoved = last is not null && Math.Abs(probe.Value - last.Value) * probe.Node.Weights[probe.Node.Problem.Parameter] > SamePlace;
        if (hasMoved && (now.Least > before.Most || now.Most < before.Least))
        {
            hasWarned = true;
            warn($"stability changes between {last!.Solution.Place} and {probe.Solution.Place}, at a point that was not located");
        }
        if (last is null || now.Most - now.Least <= before.Most - before.Least)
            last = probe;
    }
}
