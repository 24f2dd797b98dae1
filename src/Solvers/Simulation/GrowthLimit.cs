namespace Tori.Solvers.Simulation;

/// <summary>
/// An implicit step that is long against a growing mode damps it, and so would settle on an unstable equilibrium.
/// This keeps steps short enough to resolve every mode that grows.
/// </summary>
internal sealed class GrowthLimit(Dynamics dynamics)
{
    /// <summary>The largest h|λ| of a growing mode. The rule is still accurate to six digits there.</summary>
    private const double Resolved = 2;

    /// <summary>The eigenvalues are found again once the steps have cost this many times as much.</summary>
    private const int Patience = 8;

    /// <summary>Or once the steps are this many times longer than before and than any growth, as near rest.</summary>
    private const double Lengthening = 30;

    private double longest = double.PositiveInfinity;
    private double longestChecked;
    private long due = Work.Done + Patience * Modes.Cost(dynamics.Pattern);

    public double Limit(double step, double[] jacobian)
    {
        // The cheap bound on the growth is far too cautious for chemical networks, so it can only acquit.
        double bound = dynamics.Pattern.Rates(jacobian).Growth;
        if (bound == 0)
            return step;
        bool lengthens = Math.Min(step, longest) > Lengthening * longestChecked && step * bound > Lengthening;
        if (Work.Done >= due || lengthens)
        {
            longest = double.PositiveInfinity;
            foreach (var mode in Modes.Leading(dynamics, jacobian) ?? [])
            {
                if (mode.Real > 0)
                    longest = Math.Min(longest, Resolved / mode.Magnitude);
            }
            longestChecked = Math.Max(longestChecked, Math.Min(step, longest));
            due = Work.Done + Patience * Modes.Cost(dynamics.Pattern);
        }
        return Math.Min(step, longest);
    }
}
