using Tori.Solvers.Simulation;

namespace Tori.Solvers.Tests.Simulation;

public class StepperTests
{
    [Theory]
    [InlineData("x'=y; y'=-x; init x=1", 100, 0.8623188722876839, 400)]
    [InlineData("x'=-x; init x=1", 200, 1.3838965267367376e-87, 600)]
    [InlineData("x'=-1e6*(x-cos(t))-sin(t); init x=1", 10, -0.8390715290764524, 200)]
    [InlineData("x'=heav(t-1)", 3, 2, 30)]
    [InlineData("x'=if(t>1)then(1e6)else(0)", 3, 2e6, 30)]
    [InlineData("x'=heav(t-50)*heav(50.001-t)", 100, 0.001, 40)]
    [InlineData("x'=if(mod(t,1)<0.25)then(1)else(0)", 20, 5, 200)]
    [InlineData("x'=abs(sin(t))", 10 * Math.PI, 20, 150)]
    [InlineData("x'=y; y'=-sign(x); init x=0.5", 40, 0.5, 150)]
    [InlineData("x'=if(x<1)then(1)else(0)", 5, 1, 30)]
    [InlineData("x'=-1-heav(x)", 1, -1, 100)]
    [InlineData("x'=-1e6*(x-heav(t-1))", 2, 1, 150)]
    [InlineData("x'=heav(t-300)-x; init x=1", 301, 0.6321205588285577, 1000)]
    [InlineData("x'=1-exp(x)+y; y'=0; init x=1,y=1", 1e6, 0.6931471805599453, 100)]
    public void MatchesClosedForms(string model, double until, double expected, int mostSteps)
    {
        var stepper = Motions.Follow(model, until);
        Assert.Equal(1, stepper.State[0] / expected, 2e-6);
        Assert.InRange(stepper.Steps, 1, mostSteps);
    }

    [Theory]
    [InlineData(false, 8, 4)]
    [InlineData(true, 9, 2)]
    public void ConvergesAtItsOrder(bool isImplicit, int order, int steps)
    {
        double Error(int count)
        {
            var stepper = Motions.Start("x'=y; y'=-x; init x=1", 1e-13);
            var (field, norm) = (stepper.Field, stepper.Norm);
            IStepRule rule = isImplicit ? new ImplicitRule(field, norm) : new ExplicitRule(field, norm);
            double[] state = [1, 0];
            for (int k = 0; k < count; k++)
            {
                rule.Try(0, state, [state[1], -state[0]], 2.0 / count, null);
                state = rule.End.ToArray();
            }
            return double.Hypot(state[0] - Math.Cos(2), state[1] + Math.Sin(2));
        }
        Assert.Equal(order, Math.Log2(Error(steps) / Error(2 * steps)), 0.3);
    }

    [Fact]
    public void FollowsRobertsonsReactionOverElevenDecades()
    {
        var stepper = Motions.Follow(Motions.Robertson, 1e11);
        Assert.Equal(1, stepper.State[0] / 2.083340149701255e-8, 1e-6);
        Assert.Equal(1, stepper.State[1] / 8.333360770334713e-14, 1e-6);
        Assert.InRange(stepper.Steps, 1, 600);
    }

    [Fact]
    public void ChangesRuleBothWaysOnARelaxationOscillation()
    {
        var stepper = Motions.Follow(Motions.VanDerPol, 2000);
        Assert.Equal(1.706167732170483, stepper.State[0], 1e-6);
        Assert.InRange(stepper.Steps, 1, 800);
        Assert.InRange(stepper.StiffSteps, 50, stepper.Steps - 50);
    }

    [Fact]
    public void GivesTheSameBitsWhetherTheKernelIsCompiledOrNot()
    {
        double[] Run(Tori.Compile.Backend backend)
        {
            var model = Model.Parse(Motions.Lorenz);
            var field = new VectorField(model, new Tori.Compile.FormulaKernels(model, backend), model.Values, null);
            return field.Simulate(0, 50).Run().FinalState;
        }
        Assert.Equal(Run(Tori.Compile.Backend.Interpreted), Run(Tori.Compile.Backend.Compiled128));
    }

    [Fact]
    public void KeepsADeepDipAccurate()
    {
        var state = Motions.Follow("x'=x*(1-y); y'=y*(x-1); init x=60,y=1", 200, 1e-6).State;
        Assert.Equal(61 - Math.Log(60), state[0] + state[1] - Math.Log(state[0] * state[1]), 0.01);
    }

    [Fact]
    public void LeavesAnUnstableFocusThatItPassesClosely()
    {
        const string Model = "x'=0.1*x-y-x*(x^2+y^2); y'=x+0.1*y-y*(x^2+y^2); z'=1e5*(1-z); init x=1e-25";
        var state = Motions.Follow(Model, 1000, 1e-6).State;
        Assert.Equal(Math.Sqrt(0.1), double.Hypot(state[0], state[1]), 1e-4);
    }

    [Theory]
    [InlineData("x'=x^2; init x=1")]
    [InlineData("x'=-1; y'=sqrt(x); init x=1")]
    [InlineData("x'=-sign(x); init x=1")]
    [InlineData("x'=1-x")]
    public void EndsInFewSteps(string model)
    {
        var dynamics = Motions.Of(model);
        var integrator = new Integrator(dynamics, [], dynamics.Field.Start);
        while (integrator.Advance())
            Assert.InRange(integrator.Steps, 1, 20_000);
        Assert.All(integrator.State, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void GivesStepsThatCubicsJoinAccurately()
    {
        var path = new Trajectory(new(Motions.Of("x'=y; y'=-x"), [], [1, 0]));
        Assert.True(path.ExtendTo(20, double.PositiveInfinity, 1000));
        for (double time = 0; time < 20; time += 0.1)
            Assert.Equal(Math.Cos(time), path.At(time)[0], 2e-5);
    }
}
