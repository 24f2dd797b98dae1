using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>Turns the solvers' scaled solutions into the public results, in the model's units.</summary>
internal static class Presenter
{
    private const int ShownExponents = 6;

    /// <summary>The default ε as a share of the expansion's radius: the M=3 error is then near 1e-3, and far above rounding.</summary>
    private const double DefaultShare = 0.05;

    public static BranchSample Sample(BaseSolution solution, Spectrum spectrum)
    {
        var rotation = solution.IsDrifting ? solution.Dynamics.Rotation : null;
        double[] values = rotation?.Circles(solution.Values, CircleGrid.AtLeast(4 * rotation.Harmonics + 8)) ?? solution.Values;
        var (minimum, maximum) = Extremes(solution.Dynamics.ToModel(values), solution.Dimension);
        return new()
        {
            Value = solution.Value,
            State = State(solution),
            Minimum = minimum,
            Maximum = maximum,
            Period = !solution.IsSteady ? solution.Period : rotation is null ? null : Math.Tau / Math.Abs(solution.Drift) / rotation.Loop(solution.Values, 1).Fold,
            Speed = solution.IsDrifting ? solution.Drift : null,
            Unstable = spectrum.Unstable,
            Exponents = spectrum.Exponents[..Math.Min(spectrum.Count, spectrum.Unstable + ShownExponents)],
        };
    }

    /// <summary>The least and greatest of each variable over closed curves, each peak refined by a parabola through its neighbours.</summary>
    public static (double[] Minimum, double[] Maximum) Extremes(double[] values, int n)
    {
        double Peak(int variable, int sign)
        {
            int best = variable;
            for (int i = variable; i < values.Length; i += n)
                best = sign * values[i] > sign * values[best] ? i : best;
            double left = values[(best + values.Length - n) % values.Length], right = values[(best + n) % values.Length], bend = left + right - 2 * values[best];
            return bend == 0 ? values[best] : values[best] - (right - left) * (right - left) / (8 * bend);
        }
        double[] minimum = new double[n], maximum = new double[n];
        for (int i = 0; i < n; i++)
            (minimum[i], maximum[i]) = (Peak(i, -1), Peak(i, 1));
        return (minimum, maximum);
    }

    /// <summary>Null for an equilibrium.</summary>
    public static PeriodicOrbit? Orbit(BaseSolution solution) => !solution.IsSteady ? new(solution) : solution.IsDrifting ? Waves.Orbit(solution) : null;

    public static PointPlace Place(PointType type, BaseSolution solution, double valueError) => new(type, solution.Axis.Name, solution.Value, valueError, State(solution), Orbit(solution))
    {
        Speed = solution.IsDrifting ? solution.Drift : null,
        SpeedShare = type == PointType.RotatingWave ? Waves.SpeedShare(solution) : null,
    };

    public static void AddPoint(Findings findings, Landmark point)
    {
        var (solution, settings) = (point.Crossing.Solution, findings.Settings);
        var place = Place(point.Type, solution, point.Crossing.ValueError);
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
                    (series, fifthOrder) = (higher.Series(settings.Order), fifthOrder ?? higher.FifthOrder(analysis.Radius));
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
            LazyComparison = solvable && settings.Amplitudes.Length == 0 ? new(() => DefaultComparison(analysis, settings.Modes)) : new(asked),
        });
        foreach (double eps in solvable ? settings.Amplitudes : [])
        {
            findings.Report(() => $"the Fourier solution at {point.Description}");
            findings.Attempt($"the Fourier solution with eps = {Format.Number(eps)} at {point.Description}", () => asked.Add(Fourier(analysis, eps, settings.Modes)));
        }
    }

    /// <summary>The largest of 1, 2 and 5 times a power of ten that is not above the value.</summary>
    public static double Round(double value)
    {
        int power = (int)Math.Floor(Math.Log10(value));
        double leading = value / Math.Pow(10, power), digit = leading >= 5 ? 5 : leading >= 2 ? 2 : 1;
        return power >= 0 ? digit * Math.Pow(10, power) : digit / Math.Pow(10, -power);
    }

    private static double[] State(BaseSolution solution) => solution.Dynamics.ToModel(solution.Start);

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
                double eps = Round(share * analysis.Radius);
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
