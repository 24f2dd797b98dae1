using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>A torus on a branch, with the motion on it to plotting accuracy.</summary>
internal sealed class TorusSolution(TorusProblem problem, double[] x) : ISolution
{
    private const double FlowTolerance = 1e-4;

    // The slowest normal exponent is sought to this share of itself, over at most so many turns.
    private const double ExponentShare = 0.3;
    private const int MostTurns = 128;

    private Surface? surface;
    private TorusFlow? flow;
    private NormalExponents? exponents;

    public Surface Surface => surface ??= new(problem, x);

    public TorusFlow Flow => flow ??= new(Surface, FlowTolerance);

    /// <summary>Where the slowest has no sign that can be measured, that of the last torus stands in.</summary>
    public NormalExponents Exponents => exponents ??=
        NormalExponents.Of(Flow, 0, ExponentShare, MostTurns).OrExpecting(problem.Contraction, Math.Abs(problem.Contraction));

    public string Place => problem.Orbit.Axis.Describe(x[TorusProblem.Parameter]);

    /// <summary>The moments are taken over the two angles, which are nearly those of a rigid rotation.</summary>
    public Signature Signature
    {
        get
        {
            var (dynamics, theta) = (problem.Orbit.Dynamics, problem.Grid.Theta);
            double[] sizes = dynamics.ToModel(problem.Magnitudes(x, floor: 1));
            double Weight(int point) => theta.Density[point % theta.Points] / problem.Grid.Points;
            var place = new Measures([x[TorusProblem.Parameter]], [problem.Orbit.Axis.Scale]);
            return new("torus", place, Signature.Moments(dynamics.ToModel(Surface.States), sizes, Weight));
        }
    }

    public Spectrum SpectrumAt(int level, Spectrum? nearby) =>
        new(Array.ConvertAll(Exponents.Values, value => new Complex(value, 0)), ofOrbit: true, noise: 0);
}

/// <summary>What a probe on a branch of tori holds.</summary>
internal static class TorusProbes
{
    extension(Probe<TorusProblem> probe)
    {
        public TorusSolution Torus => (TorusSolution)probe.Solution;
    }
}
