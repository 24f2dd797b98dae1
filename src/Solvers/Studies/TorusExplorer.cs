using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.Studies;

/// <summary>Finds the tori that a study asks for, from the Neimark-Sacker points that it has found.</summary>
internal sealed class TorusExplorer(Findings findings)
{
    /// <summary>The default ε, as a share of the normal form's radius.</summary>
    private const double SmallShare = 0.2;

    private readonly StudySettings settings = findings.Settings;

    /// <summary>The torus of a given amplitude.</summary>
    public static Torus OfAmplitude(NormalForms.Coefficients terms, double eps)
    {
        if (terms.Frame.Base.IsSteady)
            return Waves.OfAmplitude(terms.Frame, eps);
        var (problem, x) = NearTorus.Find(terms, eps, TorusFinisher.FirstTolerance, exactAmplitude: true)
            ?? throw new SolverException("the normal form's coordinates do not reach this amplitude; try a smaller one, or ask for a value of the parameter");
        return TorusFinisher.Finish(problem, x, problem.Chart!.AmplitudeRow(), eps);
    }

    public void Run()
    {
        double[] values = settings.TorusValues;
        var points = findings.Landmarks.FindAll(point => point.BearsTori && settings.Axis.Contains(point.Crossing.Value));
        if (points.Count == 0)
            findings.Warnings.Add("there is no Neimark-Sacker point in the range, so no torus was looked for");
        foreach (var point in points)
        {
            if (!point.Analysis!.IsGeneric)
            {
                findings.Warnings.Add($"no torus was computed at {point.Description}, because {point.Analysis.Violation}");
                continue;
            }
            foreach (double eps in settings.Amplitudes)
                findings.Attempt($"the torus with eps = {Format.Number(eps)} at {point.Description}", () => findings.Tori.Add(OfAmplitude(point.Analysis.Best!, eps)));
            // Modulated waves are orbits in their own frame, and have been followed as such.
            if (values.Length > 0 && !point.IsSwitched && !point.Crossing.Solution.IsSteady)
                findings.Attempt($"the tori from {point.Description}", () => new TorusFollower(findings, point, values).Run());
            else if (values.Length == 0 && settings.Amplitudes.Length == 0)
                findings.Attempt($"the torus at {point.Description}", () => findings.Tori.Add(Small(point)));
        }

        foreach (var torus in findings.Tori.Where(torus => !torus.Exponents.HasSign))
            findings.Warnings.Add($"the stability of the torus at {settings.Axis.Describe(torus.Value)} is in doubt: a normal exponent is within its error of zero");

        // A value past a breakdown was asked for and not delivered; one that no branch goes to has no torus to miss.
        bool brokeDown = findings.Branches.Exists(branch => branch.End.Reason == EndReason.LostSmoothness);
        foreach (double value in values.Where(value => points.Count > 0 && !findings.Tori.Exists(torus => torus.Value == value)))
            (brokeDown ? findings.Failures : findings.Warnings).Add($"no torus was found at {settings.Axis.Describe(value)}" + (brokeDown ? ": the branch loses smoothness first" : ""));
    }

    private Torus Small(Landmark point)
    {
        for (double share = SmallShare; ; share /= 4)
        {
            try
            {
                findings.Report(() => $"the torus at {point.Description}");
                return OfAmplitude(point.Analysis!.Best!, Format.Round(share * point.Analysis.Radius));
            }
            catch (SolverException) when (share > SmallShare / 20)
            {
                continue;
            }
        }
    }
}
