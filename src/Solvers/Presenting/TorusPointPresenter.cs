using Tori.Solvers.BeyondTori;

namespace Tori.Solvers.Presenting;

/// <summary>Turns the points of a branch of tori into the public results.</summary>
internal static class TorusPointPresenter
{
    public static SpecialPoint Point(TorusCrossing crossing)
    {
        var (axis, (value, error)) = (crossing.Torus.Problem.Orbit.Axis, crossing.Value);
        var place = new PointPlace(crossing.Type, axis.Name, value, error, Presenter.Sample(crossing.Torus).State, null)
        {
            RotationNumber = crossing.RotationNumber,
        };
        string summary = crossing.IsBlurred
            ? $"resonance blurs it between {axis.Describe(value - error)} and {axis.Describe(value + error)}"
            : "";
        return new(place) { Surroundings = new(new Surroundings(summary)) };
    }
}
