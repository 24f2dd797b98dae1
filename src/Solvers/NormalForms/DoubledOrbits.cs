using Tori.Solvers.Continuation;

namespace Tori.Solvers.NormalForms;

/// <summary>
/// The small doubled orbits at a period doubling: x = v + εq + O(ε²), with ⟨q, x − v⟩ = ε. They lie at λ* − ε²β/α̇ + O(ε⁴),
/// which gives β from F and J alone.
/// </summary>
internal sealed class DoubledOrbits
{
    /// <summary>The share of the expansion's radius at which β is approximated, unless amplitudes are given.</summary>
    private const double DefaultShare = 0.05;

    private readonly BaseSolution orbit;
    private readonly double size;
    private readonly double[] row;

    public DoubledOrbits(BaseSolution orbit)
    {
        this.orbit = orbit;
        var flip = CentreMode.Flip(orbit).Vector;
        var periodic = Antiperiodic.PeriodicPart(orbit.Mesh, flip);
        var (problem, x, _) = orbit.Problem.Doubled(orbit.X, orbit.X);
        var mesh = problem.Mesh;
        double[] Twice(double[] values) =>
            mesh.Values(Series.Doubled(orbit.Mesh.Coefficients(values), orbit.Dimension).Resized(problem.StateSize));

        // Half of the old angle is the new one.
        var turn = new ComplexField(Array.ConvertAll(mesh.Phases, Math.Cos), Array.ConvertAll(mesh.Phases, Math.Sin));
        double[] q = periodic.Map(Twice).TimesPointwise(turn).Real;
        size = CriticalMode.Size(orbit, flip);
        row = mesh.Functional(orbit.Dynamics.InModelMetric(q)).Resized(x.Length);
        Origin = problem.Anchored(x).At(x);
        Direction = mesh.Coefficients(q).Resized(x.Length);
    }

    /// <summary>The orbit gone round twice.</summary>
    public BaseSolution Origin { get; }

    /// <summary>q, among its unknowns.</summary>
    public double[] Direction { get; }

    /// <summary>ε, ε/2 and ε/4, so that the order can be seen.</summary>
    public double[] DefaultAmplitudes(double beta, double alphaDot)
    {
        double rate = Math.Min(1, Math.Abs(alphaDot) * orbit.Axis.Scale);
        double eps = Format.Round(DefaultShare * Math.Min(1 / size, Math.Sqrt(rate / Math.Abs(beta))));
        return [eps, eps / 2, eps / 4];
    }

    public double Beta(double eps, double alphaDot)
    {
        var found = Newton.Solve(Origin.Problem, Origin.X.Plus(eps, Direction), [row], Newton.Exact).Value;
        return -alphaDot * (found.X[BaseProblem.Parameter] - orbit.Value) / (eps * eps);
    }
}
