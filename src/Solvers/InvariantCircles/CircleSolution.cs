using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>A torus on a branch, with the motion on it to plotting accuracy.</summary>
internal sealed class CircleSolution(CircleProblem problem, double[] x) : ISolution
{
    /// <summary>The mean motion is taken to this accuracy.</summary>
    private const double WindingTolerance = 1e-4;

    // The slowest normal exponent is sought to this share of itself, over at most so many turns.
    private const double ExponentShare = 0.3;
    private const int MostTurns = 128;

    private Winding? winding;
    private NormalExponents? exponents;

    public CircleProblem Problem => problem;

    public double[] X => x;

    public double Value => x[CircleProblem.Parameter];

    public Winding Winding => winding ??= Winding.Mean(problem.MapOf(x), WindingTolerance);

    /// <summary>Where the slowest has no sign that can be measured, that of the last torus stands in.</summary>
    public NormalExponents Exponents => exponents ??= NormalExponents
        .Of(new CircleFlow(problem, x), Winding, ExponentShare, MostTurns)
        .OrExpecting(problem.Contraction, Math.Abs(problem.Contraction));

    public string Place => problem.Orbit.Axis.Describe(Value);

    /// <summary>The states at the nodes of every lap, in the model's units.</summary>
    public double[] States => problem.Orbit.Dynamics.ToModel(x.AsSpan(problem.Nodes));

    /// <summary>The moments are taken over ψ and σ, which are nearly the angles of a rigid rotation.</summary>
    public Signature Signature
    {
        get
        {
            var laps = problem.Laps;
            double[] quadrature = laps.Quadrature();
            double Weight(int node) => quadrature[node % laps.Nodes] / laps.Count;
            double[] sizes = problem.Orbit.Dynamics.ToModel(problem.Magnitudes(x, floor: 1));
            var place = new Measures([Value, Math.Log(Winding.Frequency), Winding.Folded], [problem.Orbit.Axis.Scale, 1, 1]);
            return new("torus", place, Signature.Moments(States, sizes, Weight));
        }
    }

    public TimeAverages Averages(Winding motion)
    {
        var (laps, dynamics) = (problem.Laps, problem.Orbit.Dynamics);
        double[] map = problem.MapOf(x);
        double[] ofLaps = laps.Starts.Synthesise(map, ReturnMap.Width);
        double[] quadrature = laps.Quadrature();
        double[] OfLap(double[] states, int lap) =>
            TimeAverages.Integrals(dynamics.Shown(states), dynamics.ShownVariables.Count, node => quadrature[node] * ofLaps[lap * ReturnMap.Width + ReturnMap.Time]);
        return TimeAverages.Along(map, motion, laps.Starts, [.. Dense.Rows(States, laps.Width).SelectMany(OfLap)]);
    }

    /// <summary>The side of each switch that each node is on.</summary>
    public double[] SwitchSides()
    {
        double[] durations = new double[problem.Laps.Count];
        Array.Fill(durations, problem.MapOf(x)[ReturnMap.Time]);
        var orbit = problem.Orbit;
        return orbit.Dynamics.At(orbit.ParametersAt(Value), LapEquations.Times(problem, durations), x[problem.Nodes]).SwitchSides();
    }

    public Spectrum SpectrumAt(int level, Spectrum? nearby) =>
        new(Array.ConvertAll(Exponents.Values, value => new Complex(value, 0)), ofOrbit: true, noise: 0);
}

/// <summary>What a probe on a branch of tori holds.</summary>
internal static class CircleProbes
{
    extension(Probe<CircleProblem> probe)
    {
        public CircleSolution Torus => (CircleSolution)probe.Solution;
    }
}
