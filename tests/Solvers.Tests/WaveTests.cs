using Tori.Solvers.LinearAlgebra;

namespace Tori.Solvers.Tests;

/// <summary>The Kuramoto-Sivashinsky figures are those of G. Moore, "From Hopf to Neimark-Sacker bifurcation: a computational algorithm".</summary>
public class WaveTests
{
    private const double TorusValue = 17.3749646320;

    /// <summary>Langford's system without its symmetry-breaking term, and with a speed that varies over the torus.</summary>
    private const string Langford = """
        par a=0.05; init z=1.3; w = 3.5 + 0.8*z^2
        x' = (z-0.7)*x - w*y; y' = w*x + (z-0.7)*y; z' = 0.6 + a*z - z^3/3 - (x^2+y^2)*(1+0.25*z)
        """;

    private static readonly Model Flame = Model.Load(Path.Combine(AppContext.BaseDirectory, "models", "kuramoto-sivashinsky.ode"));

    [Theory]
    [InlineData(8, 17.3973078781, 3.3475479311)]
    [InlineData(16, 17.3973072209, 3.3475479124)]
    [InlineData(32, 17.3973072209, 3.3475479124)]
    public void ReproducesThePapersPoints(int modes, double lambda, double omega)
    {
        var points = Flame.With("L", modes).Compile().Vary("lam", 2, 18).WithSearch(Search.Connected).Orbits().Points;
        Near(4, points[0].Value, 1e-11);
        var drift = points.First(point => point.Type == PointType.RotatingWave);
        Near([13.0038442196, 0.9990409957], [drift.Value, drift.SpeedShare!.Value], 1e-9);

        // The waves run both ways, as mirror images.
        var torusPoints = points.OfType<Onset>().Where(point => point.Type == PointType.NeimarkSacker).ToArray();
        Near(0, torusPoints.Sum(point => point.Speed!.Value), 1e-8);
        Assert.All(torusPoints, point => Near([lambda, omega], [point.Value, point.Omega], 1e-9));
        Near(0.0966216, torusPoints[0].AlphaDot.Real, modes == 8 ? 1e-5 : 1e-7);
    }

    [Fact]
    public void TheEigenvalueThatStartsTheDriftHasThePapersSpeed()
    {
        // The paper's central difference with h = 0.01.
        var field = Flame.Compile();
        var point = field.Vary("lam", 2, 14).WithSearch(Search.Connected).Equilibria().Points.Single(point => point.Type == PointType.RotatingWave);
        var samples = field.With("lam", point.Value - 0.005).StartingAt(point.State).Vary("lam", point.Value - 0.01, point.Value + 0.01).WithSearch(Search.Connected).Equilibria().Branches[0].Samples;
        Near(6.127414, (samples[^1].Exponents[0].Real - samples[0].Exponents[0].Real) / (samples[^1].Value - samples[0].Value), 1e-6);
    }

    [Fact]
    public void ReproducesThePapersTorus()
    {
        const double Eps = 0.5;
        var study = Flame.Compile().Vary("lam", 2, 18).WithSearch(Search.Connected);
        var diagram = study.Tori(TorusValue);
        var point = diagram.Points.OfType<Onset>().First(onset => onset.Type == PointType.NeimarkSacker);
        var (torus, wave) = (diagram.Tori[0], study.Orbits(TorusValue).Orbits[0]);
        double speed = Math.Tau / wave.Period;
        Near([16.7931284737, -0.1652838896, 3.1325935189], [speed, (torus.Frequency / speed - 1) / Eps, torus.SecondFrequency / speed], 2e-8);

        // The paper fixes both phases by orthogonality to the wave's tangent at the point, and takes norms over ℓ and −ℓ.
        double[] tangent = point.Orbit.At(1e-5).Minus(point.Orbit.At(-1e-5));
        double[][] Section(double theta) => torus.Section(theta, 64);
        double Aligned(Func<double, double[]> at)
        {
            double near = Enumerable.Range(0, 60).Select(k => k * Math.Tau / 60).MinBy(theta => Vectors.Norm(at(theta).Minus(point.State)));
            double Miss(double theta) => Vectors.Dot(at(theta), tangent);
            return Roots.Bracketed(Miss, near - 0.2, Miss(near - 0.2), near + 0.2, Miss(near + 0.2), 1e-13);
        }
        double[] centre = wave.At(Aligned(wave.At));
        double[][] section = Section(Aligned(theta => Section(theta).Aggregate((sum, state) => sum.Plus(1, state)).Times(1.0 / 64)));
        Complex[] Mode(int m) => [.. centre.Select((v, i) => section.Select((state, k) => (state[i] - v) * Complex.FromPolarCoordinates(Math.Sqrt(2) / 64 / Eps, -m * k * Math.Tau / 64)).Aggregate(Complex.Add))];
        Near(1, Mode(1).Zip(point.Exact.Map.Q.At(0), (z, q) => z * Complex.Conjugate(q)).Aggregate(Complex.Add).Magnitude / Math.Sqrt(2), 1e-7);
        double[] printed = [0.25, 1.00, 0.10, 0.11e-1, 0.13e-2, 0.15e-3, 0.18e-4, 0.21e-5, 0.25e-6];
        for (int m = 0; m < printed.Length; m++)
            Near(printed[m], Distance(Mode(m), new Complex[centre.Length]), m < 3 ? 0.005 : 0.005 * Math.Pow(10, 2 - m));
    }

    [Fact]
    public void ASymmetricLangfordSystemHasItsClosedForms()
    {
        // The wave has z = 0.7 and r² = (0.6 + 0.7a − 0.7³/3)/1.175. Its pair crosses where a − 0.49 = r²/4, with Ω² = 2.35 r².
        const double Rest = 0.6 - 0.343 / 3, A = (0.49 + Rest / 4.7) / (1 - 0.7 / 4.7), Speed = 3.5 + 0.8 * 0.49;
        var diagram = Field(Langford + "\nsymmetry x = -y, y = x").Vary("a", -1, 0.8).Orbits(0.2);
        var point = (Onset)diagram.Points[1];
        Near([-Rest / 0.7, A, Speed, Math.Sqrt(2 * (Rest + 0.7 * A)) / Speed], [diagram.Points[0].Value, point.Value, point.Speed!.Value, point.Omega], 1e-13);
        Near(Math.Tau / Speed, diagram.Orbits.Single().Period, 1e-13);
        Assert.Equal(BranchKind.RotatingWaves, diagram.Branches[1].Kind);
        Orders.HoldAt(point, 0.04);
    }

    [Fact]
    public void TheMovingFrameAgreesWithTheGeneralMethod()
    {
        var (moving, general) = (Field(Langford + "\nsymmetry x = -y, y = x").Vary("a", -1, 0.8).Tori(0.74), Field(Langford).Vary("a", -1, 0.8).Tori(0.74));
        var (wave, orbit) = ((Onset)moving.Points[1], (Onset)general.Points[1]);
        Near([orbit.Value, orbit.Omega, orbit.Exact.Kappa!.Value], [wave.Value, wave.Omega, wave.Exact.Kappa!.Value], 1e-9);
        Near(orbit.Exact.Beta, wave.Exact.Beta, 1e-9);
        Near(orbit.AlphaDot, wave.AlphaDot, 1e-9);
        Near(orbit.Fourier(0.1).Value, wave.Fourier(0.1).Value, 1e-10);
        Near(orbit.Torus(0.05).Value, wave.Torus(0.05).Value, 1e-7);
        var (modulated, torus) = (moving.Tori.Single(), general.Tori.Single());
        Near([torus.RotationNumber, torus.Frequency], [modulated.RotationNumber, modulated.Frequency], 1e-8);
        Near(torus.NormalExponents[0], modulated.NormalExponents[0], 1e-5);
    }

    [Fact]
    public void ACircleOfEquilibriaBetweenTwoPointsIsComputedOnce()
    {
        var diagram = Field("g = 1 - a^2 - x^2 - y^2; x' = g*x; y' = g*y; par a=-2; symmetry x = -y, y = x").Vary("a", -2, 2).Equilibria();
        Near([-1, 1], diagram.Values(PointType.Branch), 1e-12);
        Assert.Equal(2, diagram.Branches.Count);
    }
}
