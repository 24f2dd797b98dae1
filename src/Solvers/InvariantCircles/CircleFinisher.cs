using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>Brings a torus of a branch to full accuracy, and makes it the double series that users get.</summary>
internal static class CircleFinisher
{
    /// <summary>The torus at the guess's λ. Near its birth, the normal form's exponent may decide its stability.</summary>
    public static Torus Finish(CircleGuess guess, double? ofNormalForm = null)
    {
        var (problem, x) = guess;
        x = Straightening.Straight(problem, x, Newton.Fixing(CircleProblem.Parameter, x))?.X ?? x;
        CircleSurface? surface = null;
        double residual = TorusFinisher.Tighten(tolerance =>
        {
            var strict = problem with { Tolerance = tolerance, MostModes = CircleResolution.MostModes, Ceiling = null, ResolvesLaps = true };
            var start = strict.Refined(x) ?? strict;
            (problem, var result) = new CircleGuess(start, start.Import(problem, x)).AtSameValue().In("on the finer mesh").Value;
            x = result.X;
            (surface, double reached) = Checked(problem, x, CircleSurface.Of(problem, x));
            return reached;
        });

        var dynamics = problem.Orbit.Dynamics;
        var winding = Winding.Of(problem.MapOf(x), Math.Max(residual, TorusFinisher.FlowTolerance));
        var exponents = NormalExponents.Finished(new CircleFlow(problem, x), winding, ofNormalForm);
        var twisted = winding with { Rotation = winding.Rotation - surface!.Twist };
        return new(guess.X[CircleProblem.Parameter], surface.Grid, dynamics.Shown(dynamics.ToModel(surface.Coefficients)), twisted, exponents)
        {
            Residual = residual,
            Averages = new CircleSolution(problem, x).Averages(winding),
            Variables = dynamics.ShownVariables,
        };
    }

    /// <summary>
    /// The surface with its residual. Collocation is of lower order in stiff variables, so those may be relaxed.
    /// </summary>
    private static (CircleSurface Surface, double Residual) Checked(CircleProblem problem, double[] x, CircleSurface surface)
    {
        double[] shape = [.. surface.Coefficients, x[CircleProblem.Parameter]];
        double residual = TorusDefect.Residual(problem.Orbit, surface.Grid, shape);
        if (residual <= TorusFinisher.LargestResidual / 2)
            return (surface, residual);

        double fastestWave = Math.Tau * surface.Grid.Theta.Modes / problem.MapOf(x)[ReturnMap.Time];
        shape = TorusDefect.Relaxed(problem.Orbit, surface.Grid, shape, fastestWave);
        double relaxed = TorusDefect.Residual(problem.Orbit, surface.Grid, shape);
        return relaxed < residual ? (surface with { Coefficients = shape[TorusProblem.Shape] }, relaxed) : (surface, residual);
    }
}
