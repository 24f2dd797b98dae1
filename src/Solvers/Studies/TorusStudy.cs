using Tori.Solvers.Bifurcations;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;
using Tori.Solvers.Searching;
using Tori.Solvers.Starting;

namespace Tori.Solvers.Studies;

/// <summary>Finds the tori that a study asks for, from its Neimark-Sacker points and its simulations.</summary>
internal sealed class TorusStudy(Findings findings)
{
    /// <summary>The default ε, and smaller ones if it is out of reach, as shares of the normal form's radius.</summary>
    private static readonly double[] SmallShares = [0.2, 0.05, 0.0125, 0.003125];

    /// <summary>Under two forcings, these places in the range are simulated too, unless a stable torus is known there.</summary>
    private static readonly double[] SpreadShares = [0.47, 0.09, 0.91, 0.28, 0.69];

    /// <summary>
    /// A state is on a torus if it is within this share of the torus's extent, which allows for a slow approach.
    /// </summary>
    private const double OnTorus = 0.1;

    private readonly StudySettings settings = findings.Settings;
    private readonly TorusBranches branches = new(findings);

    private double[] Missing =>
        Array.FindAll(settings.TorusValues, value => !findings.Tori.Exists(torus => torus.Value == value));

    /// <summary>The torus of a given amplitude.</summary>
    public static Torus OfAmplitude(Coefficients terms, double eps)
    {
        if (terms.Frame.Base.IsSteady)
            return Waves.OfAmplitude(terms.Frame, eps);
        var near = NearTorus.OfAmplitude(terms, eps, TorusFinisher.FirstTolerance);
        if (near is { Failed: true, Failure.IsLimit: false })
        {
            throw new SolverException($"the normal form's coordinates do not reach this amplitude ({near.Failure.Reason}); "
                + "try a smaller one, or ask for a value of the parameter");
        }
        return TorusFinisher.Finish(near.Value.Problem, near.Value.X, eps);
    }

    /// <summary>Under two forcing frequencies every response is a torus, so simulations start them all.</summary>
    public static void OfTwoForcings(Findings findings)
    {
        var (settings, axis) = (findings.Settings, findings.Settings.Axis);
        var search = new AttractorSearch(findings, new Origin(findings), new Schedule(findings), _ => { });
        var study = new TorusStudy(findings);
        double[] own = axis.Contains(settings.StartValue) ? [settings.StartValue] : [];
        double[] spread = Array.ConvertAll(SpreadShares, share => axis.From + share * axis.Width);
        foreach (double value in ((double[])[.. settings.TorusValues, .. own, .. spread]).Distinct())
        {
            findings.Work.Add(Stage.Tori, $"the response at {axis.Describe(value)}", rank: 1, work: () =>
            {
                if (!findings.Tori.Exists(torus => torus.IsStable && torus.Value == value)
                    && (settings.TorusValues.Contains(value) || !study.HasStableTorus(value)))
                {
                    study.Respond(search.Simulate(value));
                }
            });
        }
        findings.Work.Run();
        if (findings.Branches.Count == 0)
            findings.Failures.Add("no smooth torus was found; if the two frequencies have a common period, give it (--period, or WithPeriod)");
        else
            study.WarnOfGaps();
    }

    /// <summary>The search's simulations start the tori that no point leads to.</summary>
    public void Run(IReadOnlyList<Trial> trials)
    {
        var points = findings.Bifurcations.FindAll(point => point.BearsTori && settings.Axis.Contains(point.Crossing.Value));
        points.ForEach(Plan);
        foreach (var trial in trials.OrderBy(trial => settings.TorusValues.Contains(trial.Value) ? 0 : 1))
            findings.Work.Add(Stage.Tori, "the search for tori", () => Seed(trial, points));
        findings.Work.Run();

        bool hasTori = points.Count > 0 || findings.Branches.Exists(branch => branch.Kind == BranchKind.Tori);
        if (!hasTori)
        {
            findings.Warnings.Add("there is no Neimark-Sacker point in the range, "
                + (settings.Search == Search.Connected ? "so no torus was looked for" : "and no simulation led to a torus"));
        }
        WarnOfGaps(hasTori);
    }

    private void WarnOfGaps(bool hasTori = true)
    {
        foreach (var torus in findings.Tori.Where(torus => !torus.Exponents.HasSign))
        {
            findings.Warnings.Add($"the stability of the torus at {settings.Axis.Describe(torus.Value)} is in doubt: "
                + "a normal exponent is within its error of zero");
        }
        if (hasTori)
            Array.ForEach(Missing, TellMissing);
    }

    private void Respond(Trial trial)
    {
        int known = findings.Branches.Count;
        if (trial.MayBeTorus)
            branches.From(trial);
        if (findings.Branches.Count == known && !HasStableTorus(trial.Value))
            findings.Warnings.Add($"no stable torus was found at {settings.Axis.Describe(trial.Value)}, where the motion from the initial state {trial.Fate.Text}");
    }

    private bool HasStableTorus(double value) =>
        Coverage.Stable(findings.Branches.FindAll(branch => branch.Kind == BranchKind.Tori)).Exists(stretch => stretch.Holds(value));

    /// <summary>Whether a state is on a torus, as nearly as its grid can tell.</summary>
    private static bool Holds(Torus torus, Trial trial)
    {
        var dynamics = trial.Problem.Dynamics;
        double[][] states = Dense.Rows(dynamics.FromModel(torus.Grid.Values(torus.Coefficients)), trial.State.Length);
        double[] distances = Array.ConvertAll(states, state => Vectors.Norm(state.Minus(trial.State)));
        return Vectors.Least(distances) < OnTorus * Vectors.MaxAbs(distances);
    }

    /// <summary>
    /// A value past a breakdown was asked for and not delivered; one that no branch goes to has no torus to miss.
    /// </summary>
    private void TellMissing(double value)
    {
        string missing = $"no torus was found at {settings.Axis.Describe(value)}";
        static bool BreaksDown(HalfBranch half) =>
            half.End.Reason is EndReason.LostSmoothness or EndReason.Limit or EndReason.Budget;
        var broken = findings.Branches
            .Where(branch => branch.Kind == BranchKind.Tori)
            .SelectMany(branch => (HalfBranch[])[branch.Forward, branch.Backward])
            .Where(BreaksDown)
            .MinBy(half => Math.Abs(half.Samples[^1].Value - value));
        if (broken is null)
            findings.Warnings.Add(missing);
        else
            findings.Failures.Add($"{missing}: the branch {broken.End.Text}");
    }

    private void Seed(Trial trial, List<Bifurcation> points)
    {
        if (trial.MayBeTorus && !findings.IsDone && IsWanted(trial, points))
            branches.From(trial);
    }

    /// <summary>
    /// At a value that is asked for, unless a torus that is known may yet attract the motion. Elsewhere only if tori are lacking,
    /// and none that is known is stable there.
    /// </summary>
    private bool IsWanted(Trial trial, List<Bifurcation> points)
    {
        if (settings.TorusValues.Contains(trial.Value))
        {
            var known = findings.Tori.FindAll(torus => torus.IsStable && torus.Value == trial.Value);
            return known.Count == 0 || (trial.Fate.Behaviour == Behaviour.Torus && !known.Exists(torus => Holds(torus, trial)));
        }
        if (HasStableTorus(trial.Value))
            return false;
        return settings.TorusValues.Length > 0 ? Missing.Length > 0 : points.Count == 0;
    }

    private void Plan(Bifurcation point)
    {
        if (point.Analysis is not { IsGeneric: true, Best: { } terms })
        {
            findings.Warnings.Add($"no torus was computed at {point.Description}, because {point.Analysis!.Violation}");
            return;
        }
        foreach (double eps in settings.Amplitudes)
        {
            string what = $"the torus with eps = {Format.Number(eps)} at {point.Description}";
            findings.Work.Add(Stage.Tori, what, () => findings.Tori.Add(OfAmplitude(terms, eps)));
        }

        // Modulated waves are orbits in their own frame, and have been followed as such.
        if (settings.TorusValues.Length > 0 && !point.Solution.IsSteady)
            findings.Work.Add(Stage.Tori, $"the tori from {point.Description}", () => branches.From(point));
        else if (settings.TorusValues.Length == 0 && settings.Amplitudes.Length == 0)
            findings.Work.Add(Stage.Tori, $"the torus at {point.Description}", () => findings.Tori.Add(Small(point, terms)));
    }

    private Torus Small(Bifurcation point, Coefficients terms) => Outcome.First(SmallShares, share =>
    {
        findings.Report(() => $"the torus at {point.Description}");
        return Outcome.Of(() => OfAmplitude(terms, Format.Round(share * terms.Radius)));
    }).Value;
}
