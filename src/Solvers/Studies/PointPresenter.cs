using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>Adds a special point to the results, with its coefficients if it is an onset.</summary>
internal static class PointPresenter
{
    /// <summary>The default ε as a share of the expansion's radius: the M=3 error is then near 1e-3, and far above rounding.</summary>
    private const double DefaultShare = 0.05;

    public static void Add(Findings findings, Landmark point)
    {
        var (solution, settings) = (point.Crossing.Solution, findings.Settings);
        var place = Presenter.Place(point.Type, solution, point.Crossing.ValueError);
        if (point.Analysis is not { } analysis)
        {
            findings.Points.Add(new(place));
            return;
        }
        if (analysis.Failure is not null)
            findings.Failures.Add($"the coefficients at {point.Description}: {analysis.Failure}");
        else if ((analysis.Violation ?? analysis.Caution) is { } warning)
            findings.Warnings.Add($"at {point.Description}, {warning}");

        HopfSeries? series = null;
        var fifthOrder = analysis.FifthOrder;
        if (settings.Order > 0 && point.Type == PointType.Hopf)
        {
            findings.Attempt($"the series at {point.Description}", () =>
            {
                if (analysis.HigherOrders is { } higher)
                    (series, fifthOrder) = (higher.Series(settings.Order), fifthOrder ?? higher.FifthOrder(analysis.Best!.ShapeRadius));
                else
                    findings.Warnings.Add($"{point.Description} has no series, which needs formulas and a simple pair that crosses at an isolated equilibrium");
            });
        }

        List<FourierApproximation> asked = [];
        bool solvable = analysis.Best is not null && analysis.Criticality != Criticality.Resonant;
        findings.Points.Add(new Onset(place with { FifthOrder = fifthOrder })
        {
            Omega = analysis.Omega,
            KnownAlphaDot = analysis.Mode is null ? null : analysis.AlphaDot,
            Criticality = analysis.Criticality,
            Summary = Summary(analysis, point.Type == PointType.Hopf ? "cycles" : "tori"),
            KnownExact = analysis.IsExact ? Exact(analysis) : null,
            Galerkin = solvable ? (eps, modes) => Fourier(analysis, eps, modes) : null,
            TorusOf = analysis.IsGeneric && point.BearsTori ? (eps, fromFourier) => TorusExplorer.OfAmplitude(fromFourier ? analysis.Approximate(eps) : analysis.Best!, eps) : null,
            KnownSeries = series,
            SeriesOf = order => analysis.HigherOrders?.Series(order),
            LazyComparison = solvable && settings.Amplitudes.Length == 0 && (settings.ComparesUnasked || !analysis.IsExact) ? new(() => DefaultComparison(analysis, settings.Modes)) : new(asked),
        });
        foreach (double eps in solvable ? settings.Amplitudes : [])
        {
            findings.Report(() => $"the Fourier solution at {point.Description}");
            findings.Attempt($"the Fourier solution with eps = {Format.Number(eps)} at {point.Description}", () => asked.Add(Fourier(analysis, eps, settings.Modes)));
        }
    }

    private static string Summary(OnsetAnalysis analysis, string born)
    {
        string name = Names.Of(analysis.Criticality);
        if (!analysis.IsGeneric && analysis.FifthOrder is not { HasSign: true })
            return $"{name}: {analysis.Violation}";
        double growth = analysis.FifthOrder?.Value ?? analysis.Best!.Beta.Real;
        string decided = analysis.IsGeneric ? "" : $"the real part of beta is zero, and the fifth-order term makes the onset {(growth < 0 ? "soft" : "hard")}, with ";
        string stability = growth < 0 && analysis.OtherUnstable == 0 ? "stable" : "unstable";
        string others = analysis.OtherUnstable == 0 ? "" : $" ({analysis.OtherUnstable} other {(analysis.OtherUnstable == 1 ? "exponent is" : "exponents are")} unstable)";
        string value = Format.Measured(analysis.Crossing.Value, analysis.Crossing.ValueError, 6);
        return $"{name}: {decided}{stability} {born} for {analysis.Crossing.Solution.Axis.Name} {(growth * analysis.AlphaDot.Real < 0 ? '>' : '<')} {value}{others}";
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

    /// <summary>At ε, ε/2 and ε/4, so that the order can be seen. A fold close by can call for less than the radius suggests.</summary>
    private static List<FourierApproximation> DefaultComparison(OnsetAnalysis analysis, int modes)
    {
        for (double share = DefaultShare; share > DefaultShare / 100; share /= 4)
        {
            try
            {
                double eps = Format.Round(share * analysis.Radius);
                FourierApproximation smallest = Fourier(analysis, eps / 4, modes), middle = Fourier(analysis, eps / 2, modes, smallest);
                return [Fourier(analysis, eps, modes, middle), middle, smallest];
            }
            catch (SolverException)
            {
                continue;
            }
        }
        return [];
    }
}
