using Tori.Solvers.Curves;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.BeyondTori;

/// <summary>
/// The motions x = v(θ) + ε Re(q(θ) e^{i(ωθ + ψ)}) beside a point of a Neimark-Sacker curve. They are the guesses of
/// its locked orbits and its tori; the parameters follow from Newton's first step.
/// </summary>
internal sealed class ThinTorus
{
    private const int FirstModes = 11;

    private readonly BaseSolution orbit;
    private readonly double omega, unit;
    private readonly SeriesSampler terms;

    public ThinTorus(CriticalSolution point)
    {
        var mode = CriticalMode.Find(point.Base, BorderedShift.Eigenvalue(point.Base, point.Omega));
        (orbit, omega, unit) = (mode.Base, point.Omega, mode.Size(mode.Q));
        double[] values = Dense.SideBySide(orbit.Values, mode.Q.Pack(orbit.Dimension), orbit.Mesh.Points);
        terms = new(orbit.Mesh.Coefficients(values), 3 * orbit.Dimension);
    }

    /// <summary>The orbit of q periods, for ω = p/q. The size is ε against the variables' own.</summary>
    public BaseSolution Locked(int q, double size)
    {
        var mesh = new Mesh(q * (orbit.Mesh.Modes + 1));
        var problem = orbit.Problem with { Mesh = mesh, Cover = q * orbit.Problem.Cover, AdaptedModes = 0 };
        double[] x = [.. mesh.Coefficients(States(mesh.Phases.Times(q), 0, size)), .. orbit.X.AsSpan(orbit.Problem.StateSize)];
        if (problem.Motion == Motion.Autonomous)
            x[problem.LogFrequency] -= Math.Log(q);
        return problem.Anchored(x).At(x);
    }

    /// <summary>The torus, in the study's own parameter.</summary>
    public CircleGuess Torus(double size, double tolerance)
    {
        var starts = Laps.StartsFor(FirstModes);
        var problem = orbit.Problem with { Axes = [orbit.Axis], Parameters = orbit.Parameters };
        double[] Paths(double[] shares) =>
            [.. starts.Angles().SelectMany(psi => States(shares.Times(Math.Tau), psi, size))];
        double[] map = starts.Synthesise([Math.Tau * omega, orbit.Period], ReturnMap.Width);
        return CircleGuess.Through(problem, starts, Paths, map, orbit.Value, tolerance);
    }

    private double[] States(double[] phases, double psi, double size)
    {
        int n = orbit.Dimension;
        double[] rows = terms.At(orbit.Mesh.AnglesAt(Array.ConvertAll(phases, theta => theta % Math.Tau)));
        double[] states = Dense.Columns(rows, 3 * n, 0, n);
        for (int j = 0; j < phases.Length; j++)
        {
            var (sin, cos) = Math.SinCos(omega * phases[j] + psi);
            Vectors.AddScaled(states.AsSpan(j * n, n), size / unit * cos, rows.AsSpan((3 * j + 1) * n, n));
            Vectors.AddScaled(states.AsSpan(j * n, n), -size / unit * sin, rows.AsSpan((3 * j + 2) * n, n));
        }
        return states;
    }
}
