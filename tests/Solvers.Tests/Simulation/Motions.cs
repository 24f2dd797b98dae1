using Tori.Solvers.BaseSolutions;
using Tori.Solvers.Simulation;

namespace Tori.Solvers.Tests.Simulation;

/// <summary>Models for the tests of integration, in their own units.</summary>
internal static class Motions
{
    public const string Lorenz = "x'=10*(y-x); y'=x*(r-z)-y; z'=x*y-8*z/3; init x=1,y=1,z=20\npar r=28";
    public const string Rossler = "x'=-y-z; y'=x+0.2*y; z'=0.2+z*(x-c); init x=1\npar c=5.7";
    public const string Robertson = "a'=-0.04*a+1e4*b*c; b'=0.04*a-1e4*b*c-3e7*b^2; c'=3e7*b^2; init a=1";
    public const string VanDerPol = "x'=y; y'=1000*(1-x^2)*y-x; init x=2";
    public const string MayLeonard =
        "x'=x*(1-x-0.8*y-1.3*z); y'=y*(1-y-0.8*z-1.3*x); z'=z*(1-z-0.8*x-1.3*y); init x=0.5,y=0.2,z=0.1";

    public static Dynamics Of(string text)
    {
        var field = Model.Parse(text).Compile();
        return new(field, Dynamics.PatternOf(field, []), Array.ConvertAll(field.Start, _ => 1.0), 1, 1, []);
    }

    public static Stepper Start(string text, double tolerance)
    {
        var dynamics = Of(text);
        return new(dynamics, dynamics.Field.ParameterValues, 0, dynamics.Field.Start, tolerance);
    }

    public static Stepper Follow(string text, double until, double tolerance = 1e-8)
    {
        var stepper = Start(text, tolerance);
        while (stepper.Time < until)
            Assert.True(stepper.Advance(until), $"stopped at {stepper.Time}");
        return stepper;
    }
}
