using Tori.Solvers.Continuation;

namespace Tori.Solvers.Bifurcations;

/// <summary>
/// Finds canard explosions: the cycles of a slow-fast model grow from small to large while λ all but stands still,
/// perhaps to within rounding. Each is reported once, when the branch has come out of it.
/// </summary>
/// <param name="report">Takes the cycle in the middle of the explosion, and the error of its place.</param>
internal sealed class ExplosionMonitor(Action<BaseSolution, double> report) : Monitor<BaseProblem>
{
    /// <summary>λ's share of the tangent below which it all but stands still.</summary>
    private const double Standstill = 1e-3;

    /// <summary>In an explosion some variable's range grows by at least this factor.</summary>
    private const double Growth = 2;

    /// <summary>In θ-time: canards attract or repel at least this strongly, unlike nearly conservative cycles.</summary>
    private const double Strong = 1;

    /// <summary>What a cycle's own tolerance leaves in λ, as a share of its scale.</summary>
    private const double Rounding = 1e-9;

    private readonly List<Probe<BaseProblem>> standing = [];

    public override BranchEnd? EndAfter(Scanner<BaseProblem> scan)
    {
        if (Math.Abs(scan.End.ParameterSlope) < Standstill)
        {
            standing.Add(scan.End);
            return null;
        }
        Finish();
        return null;
    }

    /// <summary>Reports the explosion that the branch has come out of, or in which it has met another branch.</summary>
    public void Finish()
    {
        if (standing.Count > 2 && HasExploded(standing[0].Base, standing[^1].Base))
            Report();
        standing.Clear();
    }

    private static bool HasExploded(BaseSolution first, BaseSolution last)
    {
        double[] before = first.Signature.State.Numbers;
        double[] after = last.Signature.State.Numbers;
        var sizes = last.Signature.State.Sizes;

        // The spreads follow the means. One that stays small says nothing.
        const double Noticeable = 0.05;
        int n = first.Dimension;
        return Array.Exists(Vectors.Indices(n), i =>
            Math.Max(before[n + i], after[n + i]) > Math.Max(Growth * Math.Min(before[n + i], after[n + i]), Noticeable * sizes[n + i]));
    }

    /// <summary>The place is where λ stands stillest, and its error how far λ moves while it is nearly as still.</summary>
    private void Report()
    {
        const double Stillest = 1e-7;
        double[] slopes = Array.ConvertAll([.. standing], probe => Math.Abs(probe.ParameterSlope));
        double nearly = Math.Max(10 * Vectors.Least(slopes), Stillest);
        var inner = standing.FindAll(probe => Math.Abs(probe.ParameterSlope) <= nearly);
        if (!standing.Exists(probe => Array.Exists(probe.Spectrum.Exponents, exponent => Math.Abs(exponent.Real) > Strong)))
            return;

        // One probe alone says nothing of the width, so its neighbours do.
        var middle = inner[inner.Count / 2];
        int place = standing.IndexOf(middle);
        if (inner.Count < 3)
            inner = standing[Math.Max(0, place - 1)..Math.Min(standing.Count, place + 2)];
        double spread = Vectors.MaxAbs(Array.ConvertAll([.. inner], probe => probe.Value - middle.Value));
        report(middle.Base, spread + Rounding * middle.Base.Axis.Scale);
    }
}
