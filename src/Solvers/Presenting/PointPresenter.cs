using Tori.Solvers.Bifurcations;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Presenting;

/// <summary>Adds a special point to the results, with its coefficients if it is an onset.</summary>
internal static class PointPresenter
{
    /// <summary>
    /// The default ε as a share of the expansion's radius: the M=3 error is then near 1e-3, and far above rounding.
    /// A fold close by can call for the smaller ones.
    /// </summary>
    private static readonly double[] DefaultShares = [0.05, 0.05 / 4, 0.05 / 16, 0.05 / 64];

    /// <summary>The operations that a small model's comparison may take, if no amplitudes were given.</summary>
    private const long UnaskedWork = 400_000_000;

    public static void Add(Findings findings, Bifurcation point, BranchRecord branch)
    {
        var place = Presenter.Place(point.Type, point.Solution, point.Crossing.ValueError);
        if (point.Analysis is { } analysis)
            AddOnset(findings, point, analysis, place, branch);
        else
            findings.Add(new SpecialPoint(place) { Surroundings = FormPresenter.Of(point, findings) }, branch);
    }

    private static void AddOnset(Findings findings, Bifurcation point, OnsetAnalysis analysis, PointPlace place, BranchRecord branch)
    {
        var settings = findings.Settings;
        if (analysis.Failure is not null)
            findings.Failures.Add($"the coefficients at {point.Description}: {analysis.Failure}");
        else if ((analysis.Violation ?? analysis.Caution) is { } warning)
            findings.Warnings.Add($"at {point.Description}, {warning}");

        var (series, fifthOrder) = HigherOrders(findings, point, analysis);
        bool solvable = analysis.Best is not null && analysis.Criticality != Criticality.Resonant;
        bool comparesUnasked = solvable && settings.Amplitudes.Length == 0 && (settings.ComparesUnasked || !analysis.IsExact);
        List<FourierApproximation> asked = [];
        Torus TorusOf(double eps, bool fromFourier) =>
            TorusStudy.OfAmplitude(fromFourier ? analysis.Approximate(eps) : analysis.Best!, eps);

        var onset = new Onset(place with { FifthOrder = fifthOrder })
        {
            Omega = analysis.Omega,
            KnownAlphaDot = analysis.Mode is null ? null : analysis.AlphaDot,
            Criticality = analysis.Criticality,
            Summary = Summary(analysis, point.Type == PointType.Hopf ? "cycles" : "tori"),
            KnownExact = analysis.IsExact ? Exact(analysis) : null,
            Galerkin = solvable ? (eps, modes) => Fourier(analysis, eps, modes) : null,
            TorusOf = analysis.IsGeneric && point.BearsTori ? TorusOf : null,
            KnownSeries = series,
            SeriesOf = order => analysis.HigherOrders?.Series(order),
            LazyComparison = comparesUnasked ? new(() => DefaultComparison(analysis, settings)) : new(new FourierComparison(asked)),
        };
        findings.Add(onset, branch);
        foreach (double eps in solvable ? settings.Amplitudes : [])
        {
            findings.Report(() => $"the Fourier solution at {point.Description}");
            findings.Attempt(
                $"the Fourier solution with eps = {Format.Number(eps)} at {point.Description}",
                () => asked.Add(Fourier(analysis, eps, settings.Modes)));
        }
    }

    /// <summary>The series, if the study asks for it, and β₂R, if that or the verdict needs it.</summary>
    private static (HopfSeries? Series, Estimate? FifthOrder) HigherOrders(
        Findings findings, Bifurcation point, OnsetAnalysis analysis)
    {
        HopfSeries? series = null;
        var fifthOrder = analysis.FifthOrder;
        if (findings.Settings.Order == 0 || point.Type != PointType.Hopf)
            return (series, fifthOrder);
        findings.Attempt($"the series at {point.Description}", () =>
        {
            if (analysis.HigherOrders is not { } higher)
            {
                findings.Warnings.Add($"{point.Description} has no series, "
                    + "which needs formulas and a simple pair that crosses at an isolated equilibrium");
                return;
            }
            series = higher.Series(findings.Settings.Order);
            fifthOrder ??= higher.FifthOrder(analysis.Best!.ShapeRadius);
        });
        return (series, fifthOrder);
    }

    private static string Summary(OnsetAnalysis analysis, string born)
    {
        string name = Names.Of(analysis.Criticality);
        if (!analysis.IsGeneric && analysis.FifthOrder is not { HasSign: true })
            return $"{name}: {analysis.Violation}";

        double growth = analysis.FifthOrder?.Value ?? analysis.Best!.Beta.Real;
        string onset = growth < 0 ? "soft" : "hard";
        string decided = analysis.IsGeneric
            ? ""
            : $"the real part of beta is zero, and the fifth-order term makes the onset {onset}, with ";
        string stability = growth < 0 && analysis.OtherUnstable == 0 ? "stable" : "unstable";
        string others = analysis.OtherUnstable switch
        {
            0 => "",
            1 => " (1 other exponent is unstable)",
            int count => $" ({count} other exponents are unstable)",
        };
        char side = growth * analysis.AlphaDot.Real < 0 ? '>' : '<';
        string value = Format.Measured(analysis.Crossing.Value, analysis.Crossing.ValueError, 6);
        return $"{name}: {decided}{stability} {born} for {analysis.Crossing.Solution.Axis.Name} {side} {value}{others}";
    }

    private static NormalForm Exact(OnsetAnalysis analysis) => new(NearIdentityMap.Of(analysis.Best!), analysis.Omega)
    {
        Beta = analysis.Best!.Beta,
        BetaError = analysis.BetaError,
        Lambda2 = analysis.Best.Lambda2,
        Omega2 = analysis.Best.Omega2,
        Kappa = analysis.Best.Kappa,
    };

    private static FourierApproximation Fourier(OnsetAnalysis analysis, double eps, int modes, FourierApproximation? other = null)
    {
        var solution = GalerkinSolution.Find(analysis.Mode!, eps, modes, other?.Solution);
        var approximate = solution.Approximate(analysis.Mode!, analysis.AlphaDot);
        return new(NearIdentityMap.Of(approximate))
        {
            Eps = eps,
            Modes = modes,
            Value = solution.Value,
            Omega = solution.Omega,
            Beta = approximate.Beta,
            Lambda2 = approximate.Lambda2,
            Omega2 = approximate.Omega2,
            Kappa = approximate.Kappa,
            Solution = solution,
        };
    }

    /// <summary>At ε, ε/2 and ε/4, so that the order can be seen.</summary>
    private static FourierComparison DefaultComparison(OnsetAnalysis analysis, StudySettings settings)
    {
        int modes = settings.Modes;
        Outcome<List<FourierApproximation>> Rows(double share) => Outcome.Of<List<FourierApproximation>>(() =>
        {
            double eps = Format.Round(share * analysis.Radius);
            var smallest = Fourier(analysis, eps / 4, modes);
            var middle = Fourier(analysis, eps / 2, modes, smallest);
            return [Fourier(analysis, eps, modes, middle), middle, smallest];
        });

        long budget = Schedule.Scaled(UnaskedWork, analysis.Mode!.Base.Dimension) * Math.Max(1, modes / 3);
        var rows = Work.Bounded(budget, () => Outcome.First(DefaultShares, Rows), settings.Cancellation);
        return rows.Failed ? new([], rows.Failure.Reason) : new(rows.Value);
    }
}
