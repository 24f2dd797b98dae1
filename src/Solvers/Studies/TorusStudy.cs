using Tori.Solvers.Bifurcations;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>Finds the tori that a study asks for, from the Neimark-Sacker points that it has found.</summary>
internal sealed class TorusStudy(Findings findings)
{
    /// <summary>The default ε, and smaller ones if it is out of reach, as shares of the normal form's radius.</summary>
    private static readonly double[] SmallShares = [0.2, 0.05, 0.0125, 0.003125];

    private readonly StudySettings settings = findings.Settings;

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
        var problem = near.Value.Problem;
        return TorusFinisher.Finish(problem, near.Value.X, problem.Chart!.AmplitudeRow(), eps);
    }

    public void Run()
    {
        var points = findings.Bifurcations.FindAll(point => point.BearsTori && settings.Axis.Contains(point.Crossing.Value));
        if (points.Count == 0)
            findings.Warnings.Add("there is no Neimark-Sacker point in the range, so no torus was looked for");
        points.ForEach(Plan);
        findings.Work.Run();

        foreach (var torus in findings.Tori.Where(torus => !torus.Exponents.HasSign))
        {
            findings.Warnings.Add($"the stability of the torus at {settings.Axis.Describe(torus.Value)} is in doubt: "
                + "a normal exponent is within its error of zero");
        }

        // A value past a breakdown was asked for and not delivered; one that no branch goes to has no torus to miss.
        bool brokeDown = findings.Branches.Exists(branch => branch.Forward.End.Reason == EndReason.LostSmoothness);
        foreach (double value in settings.TorusValues)
        {
            if (points.Count == 0 || findings.Tori.Exists(torus => torus.Value == value))
                continue;
            string missing = $"no torus was found at {settings.Axis.Describe(value)}";
            if (brokeDown)
                findings.Failures.Add($"{missing}: the branch loses smoothness first");
            else
                findings.Warnings.Add(missing);
        }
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
            findings.Work.Add(Stage.Tori, $"the tori from {point.Description}", new TorusRun(findings, point).Run);
        else if (settings.TorusValues.Length == 0 && settings.Amplitudes.Length == 0)
            findings.Work.Add(Stage.Tori, $"the torus at {point.Description}", () => findings.Tori.Add(Small(point, terms)));
    }

    private Torus Small(Bifurcation point, Coefficients terms) => Outcome.First(SmallShares, share =>
    {
        findings.Report(() => $"the torus at {point.Description}");
        return Outcome.Of(() => OfAmplitude(terms, Format.Round(share * terms.Radius)));
    }).Value;
}
