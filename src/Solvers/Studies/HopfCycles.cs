using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>Recognises the small cycles of a Hopf point.</summary>
internal static class HopfCycles
{
    /// <summary>The share of the expansion's radius at which a branch of cycles starts.</summary>
    public const double StartShare = 0.1;

    /// <summary>Whether the cycle is where the point's normal form puts it, so that nothing lies between the two.</summary>
    public static bool Explains(OnsetAnalysis hopf, BaseSolution cycle)
    {
        if (!hopf.IsGeneric || Amplitude(hopf, cycle) is not { } eps || eps > 1.5 * StartShare * hopf.Radius)
            return false;
        double share = (cycle.Value - hopf.Crossing.Value) / (hopf.Best!.Lambda2 * eps * eps);
        return share is > 0.8 and < 1.2 && Floquet.Spectrum.Of(cycle).CountAbove(0) == hopf.OtherUnstable + (hopf.Best.Beta.Real > 0 ? 1 : 0);
    }

    /// <summary>The cycle's ε, if it has about the point's frequency and goes round its equilibrium.</summary>
    public static double? Amplitude(OnsetAnalysis hopf, BaseSolution cycle)
    {
        if (hopf.Mode is not { } mode || (cycle.IsSteady && !cycle.Problem.Drifts))
            return null;
        int n = cycle.Dimension;
        var (series, frequency) = cycle.IsSteady && cycle.Dynamics.Rotation!.Loop(cycle.Values, cycle.Drift) is var (loop, fold)
            ? (loop, fold * Math.Abs(cycle.Drift))
            : (cycle.Mesh.Map is null ? cycle.X : new Mesh(3).Import(cycle.Mesh, cycle.Coefficients), cycle.Frequency);
        if (Math.Abs(frequency / mode.Eigenvalue.Imaginary - 1) > 0.1)
            return null;
        double eps = mode.P.Dot(Series.Harmonic(series, n, 1)).Magnitude;
        double offCentre = mode.Size(ComplexField.Of(series[..n].Minus(mode.Base.Values)));
        return offCentre <= eps * mode.Size(mode.Q) + 0.02 ? eps : null;
    }
}
