using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Presenting;

/// <summary>Turns the probes and points of curves into the public results.</summary>
internal static class CurvePresenter
{
    public static BranchSample Sample(Probe<CriticalProblem> probe, CurvePoint? point)
    {
        var solution = probe.Critical;
        var sample = Presenter.Sample(solution.Base, probe.Spectrum);
        sample.Second = probe.Node.X[solution.Problem.ParameterOf(0)];
        if (solution.Problem.Condition is not ShiftCondition)
            return sample;

        var growth = point?.IsPole == true || solution.Growth.Failed ? null : solution.Growth.Value;
        sample.Omega = Reported(solution.Omega, solution.Base);
        if (growth is not null)
            sample.Beta = solution.Problem.Oscillates ? solution.Expansion.Value.Terms.Beta : growth.Value;
        sample.Criticality = (point?.Type == PointType.TongueTip ? null : point, growth) switch
        {
            ({ Type: >= PointType.Resonance11 and <= PointType.Resonance14 }, _) => Criticality.Resonant,
            (null, null) => Criticality.Unknown,
            (null, { HasSign: true }) => growth.Value < 0 ? Criticality.Supercritical : Criticality.Subcritical,
            _ => Criticality.Degenerate,
        };
        return sample;
    }

    public static PointPlace Place(CurvePoint point)
    {
        var solution = point.Solution;
        return Presenter.Place(point.Type, solution, point.ErrorOf(1)) with
        {
            SecondParameter = solution.Problem.Axes[0].Name,
            Second = solution.X[solution.Problem.ParameterOf(0)],
            SecondError = point.ErrorOf(0),
            FifthOrder = point.FifthOrder,
            RotationNumber = point.Ratio?.Value,
            Frequencies = Array.ConvertAll(point.Frequencies, omega => Reported(omega, solution)),
        };
    }

    public static string Describe(CurvePoint point) =>
        $"the {Names.Of(point.Type)} point at {Place(point).Describe(8)}";

    private static double Reported(double omega, BaseSolution solution) =>
        solution.IsSteady ? omega / solution.RateUnit : omega;
}
