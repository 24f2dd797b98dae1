using Tori.Solvers.Simulation;

namespace Tori.Solvers.Tests.Simulation;

public class LongRunTests
{
    private const long Budget = 300_000_000;

    [Theory]
    [InlineData("x'=y; y'=-x-0.01*y; init x=1", Behaviour.Rest)]
    [InlineData("a'=b-2*a; b'=2*a-b; init a=1", Behaviour.Rest)]
    [InlineData("x'=-x^3; init x=1", Behaviour.Rest)]
    [InlineData("x'=-(1+cos(t))*x; init x=1", Behaviour.Rest)]
    [InlineData(Motions.Robertson, Behaviour.Rest)]
    [InlineData("x'=x*(1-x/1e15); init x=1", Behaviour.Rest)]
    [InlineData("x'=x; init x=1", Behaviour.Escape)]
    [InlineData("x'=1", Behaviour.Escape)]
    [InlineData("x'=1e-12+x^2; init x=-1", Behaviour.Escape)]
    [InlineData("x'=0.1*x+y; y'=-x; init x=1", Behaviour.Escape)]
    [InlineData("x'=y; y'=-x; u'=v; v'=-2*u; init x=1,u=1", Behaviour.Torus)]
    [InlineData("x'=y; y'=(1-x^2)*y-x+0.3*cos(1.7*t); init x=1", Behaviour.Torus)]
    [InlineData("a'=1+0.1*sin(b-a); b'=1.7+0.1*sin(a-b)", Behaviour.Torus)]
    [InlineData("x'=y; y'=(1-x^2)*y-x+0.3*cos(1.7*t); p'=(x^2-p^2)*p; init x=1", Behaviour.Torus)]
    [InlineData(Motions.Rossler, Behaviour.Chaos)]
    [InlineData("x'=y; y'=-0.5*y-sin(x)+1.2*cos(2*t/3); init x=0.2", Behaviour.Chaos)]
    [InlineData("x'=y; y'=z; z'=-0.6*z-y+abs(x)-1", Behaviour.Chaos)]
    [InlineData(Motions.MayLeonard, Behaviour.Unsettled)]
    [InlineData("x'=x*(1-x)", Behaviour.Unsettled)]
    [InlineData("x'=y; y'=-x-1e-6*y; init x=1", Behaviour.Unsettled)]
    [InlineData("x'=y; y'=-x-1e-5*y+cos(1.618*t); init x=1", Behaviour.Unsettled)]
    [InlineData("x'=y; y'=-x+cos(t)", Behaviour.Unsettled)]
    public void TellsWhatTheMotionSettlesOn(string model, Behaviour expected)
    {
        var verdict = Judge(model);
        Assert.True(verdict.Behaviour == expected, verdict.ToString());
    }

    [Theory]
    [InlineData("x'=y; y'=(1-x^2)*y-x; init x=0.1", 6.6632868593)]
    [InlineData(Motions.VanDerPol, 1614.4011258)]
    [InlineData("x'=-x+cos(2*t)", Math.PI)]
    [InlineData("x'=y; y'=-0.5*y-sin(x)+1.07*cos(2*t/3); init x=0.2", 6 * Math.PI)]
    [InlineData("x'=1.25-sin(x)", Math.Tau / 0.75)]
    [InlineData("x'=1.25-sin(3.3*x)", Math.Tau / 0.75 / 3.3)]
    [InlineData("x'=y; y'=-sign(x); init x=0.5", 4)]
    public void FindsTheLeastPeriod(string model, double period)
    {
        var verdict = Judge(model);
        Assert.True(Math.Abs(verdict.Period / period - 1 ?? 1) < 1e-6, verdict.ToString());
    }

    [Theory]
    [InlineData("2.8", 1)]
    [InlineData("2.87", 2)]
    [InlineData("4", 4)]
    public void CountsTheLapsOfADoubledCycle(string c, int laps) =>
        Assert.Equal(laps, Judge(Motions.Rossler.Replace("5.7", c, StringComparison.Ordinal)).Period / 5.8 ?? 0, 0.1);

    [Fact]
    public void MeasuresTheExponentOfTheLorenzAttractor()
    {
        var exponent = Judge(Motions.Lorenz, Budget / 10).LargestExponent!;
        Assert.Equal(0.9056, exponent.Value, exponent.Error);
    }

    [Fact]
    public void GivesNoVerdictOnShortEvidence() =>
        Assert.Equal(Behaviour.Unsettled, Judge(Motions.Lorenz, 500_000).Behaviour);

    private static Verdict Judge(string model, long operations = Budget)
    {
        var dynamics = Motions.Of(model);
        return LongRun.Judge(dynamics, dynamics.Field.ParameterValues, dynamics.Field.Start, 0, operations);
    }
}
