using Tori.Solvers.Bifurcations;
using Tori.Solvers.Curves;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Presenting;

/// <summary>Gives a point its normal form and its sentence. They are computed when they are first read.</summary>
internal static class FormPresenter
{
    // The operations for the form of each of a small model's first points, and of each later one.
    private const long FullWork = 400_000_000;
    private const long LaterWork = 40_000_000;
    private const int FirstPoints = 12;

    /// <summary>A fold's place along its branch is known to this weighted distance; its λ far better.</summary>
    private const double FoldPlaceError = 1e-9;

    public static Lazy<Surroundings> Of(CurvePoint point, Findings findings) => Bounded(point.Type, findings, form =>
    {
        if (form.Order > 3 && !point.Solution.Dynamics.Kernels.HasHigherDerivatives)
            return new("");
        var found = form.At(point.Solution, point.Frequencies, point.Zero.Errors);
        return new(found["s"] == 0 ? "degenerate: a coefficient of its normal form is zero" : form.Nearby(found), found);
    });

    public static Lazy<Surroundings> Of(Bifurcation point, Findings findings) => Bounded(point.Type, findings, form =>
    {
        if (point.Solution.Rotates || point.Crossing.Multiplicity > 1)
            throw new SolverException(point.Solution.Rotates ? "an angle goes round" : "several exponents cross together");
        if (point.Type == PointType.PeriodDoubling)
            return point.IsHalving ? new("") : Doubling(point.Crossing.AsSeries(), findings.Settings);
        var fold = point.Solution.AsSeries();
        double[] tangent = fold.Problem.ImportDirection(point.Solution.Problem, point.Solution.X, point.Crossing.Tangent);
        return new("", form.At(fold, [], tangent.Times(FoldPlaceError)));
    });

    private static Lazy<Surroundings> Bounded(PointType type, Findings findings, Func<PointForm, Surroundings> compute)
    {
        if (PointForms.Of(type) is not { } form)
            return Surroundings.None;
        var settings = findings.Settings;
        int earlier = findings.Points.FindAll(point => point.Type == type).Count;
        long budget = Schedule.Scaled(earlier < FirstPoints ? FullWork : LaterWork, settings.Field.Variables.Count);
        return new(() =>
        {
            var found = Work.Bounded(budget, () => Outcome.Of(() => compute(form)), settings.Cancellation);
            return found.Failed ? new($"its normal form is not known: {found.Failure.Reason}") : found.Value;
        });
    }

    private static Surroundings Doubling(Crossing crossing, StudySettings settings)
    {
        var orbit = crossing.Solution;
        var form = PointForms.Doubling.At(orbit, [], orbit.Slope().Times(crossing.ValueError));
        var (beta, speed) = (form.Terms[0].Estimate, form.Terms[1].Estimate);
        if (!beta.HasSign || !speed.HasSign)
        {
            var open = new LocalForm(form.Equations, form.Terms) { Criticality = Criticality.Degenerate };
            return new($"degenerate: {(beta.HasSign ? "alphaDot" : "beta")} is zero to within its error", open);
        }

        // The comparison may use half of what is left; the verdict stands without it.
        List<(double, double)> comparison = [];
        void Compare()
        {
            var doubled = new DoubledOrbits(orbit);
            foreach (double eps in settings.Amplitudes.Length > 0 ? settings.Amplitudes : doubled.DefaultAmplitudes(beta.Value, speed.Value))
                comparison.Add((eps, doubled.Beta(eps, speed.Value)));
        }
        if (settings.ComparesUnasked || settings.Amplitudes.Length > 0)
            Work.Within(Work.Left / 2, () => Outcome.Of(() => { Compare(); return comparison; }));

        var criticality = beta.Value < 0 ? Criticality.Supercritical : Criticality.Subcritical;
        bool isStable = beta.Value < 0 && crossing.Index == 0;
        string side = $"{orbit.Axis.Name} {(beta.Value * speed.Value < 0 ? '>' : '<')} {Format.Measured(orbit.Value, crossing.ValueError, 6)}";
        return new(
            $"{Names.Of(criticality)}: {(isStable ? "stable" : "unstable")} doubled orbits for {side}",
            new(form.Equations, form.Terms) { Criticality = criticality, Comparison = comparison });
    }
}
