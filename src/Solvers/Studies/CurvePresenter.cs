using Tori.Solvers.Curves;

namespace Tori.Solvers.Studies;

/// <summary>Turns the probes and points of curves into the public results.</summary>
internal static class CurvePresenter
{
    public static BranchSample Sample(CurveProbe probe, CurvePoint? point = null)
    {
        var (oscillates, terms) = (probe.Node.System.Oscillates, point?.IsPole == true ? null : probe.Terms);
        var sample = Presenter.Sample(probe.Solution, probe.Others);
        sample.Second = probe.Solution.X[^2];
        sample.Omega = oscillates ? Reported(probe.Omega, probe.Solution) : null;
        sample.Beta = terms?.Beta;
        sample.Criticality = !oscillates ? null
            : point is not null ? (point.Type >= PointType.Resonance11 ? Criticality.Resonant : Criticality.Degenerate)
            : terms is null ? Criticality.Unknown : probe.Growth!.HasSign ? terms.Verdict : Criticality.Degenerate;
        return sample;
    }

    public static PointPlace Place(CurvePoint point)
    {
        var solution = point.Probe.Solution;
        return Presenter.Place(point.Type, solution, point.Errors[1]) with
        {
            SecondParameter = solution.Problem.Axes[0].Name,
            Second = solution.X[^2],
            SecondError = point.Errors[0],
            FifthOrder = point.FifthOrder,
            Frequencies = [.. ((double[])[point.Probe.Omega, point.OtherOmega ?? 0]).Where(omega => omega > 0).Select(omega => Reported(omega, solution)).OrderDescending()],
        };
    }

    public static string Describe(CurvePoint point) => $"the {Names.Of(point.Type)} point at {Place(point).Describe(8)}";

    private static double Reported(double omega, BaseSolution solution) => solution.IsSteady ? omega / solution.RateUnit : omega;
}
