using Tori.Solvers.Loops;

namespace Tori.Solvers.Presenting;

/// <summary>Turns homoclinic orbits into the public results.</summary>
internal static class LoopPresenter
{
    /// <summary>A saddle quantity below this share of the leading rates has no sign.</summary>
    private const double Neutral = 1e-8;

    public static SpecialPoint Point(LocatedLoop found)
    {
        var saddle = found.Loop.Saddle;
        var place = Presenter.Place(PointType.Homoclinic, saddle.Equilibrium, found.ValueError) with
        {
            Eigenvalues = saddle.Spectrum.Exponents,
            SaddleQuantity = saddle.Quantity,
        };
        return new(place) { Surroundings = new(new Surroundings(Consequence(saddle))) };
    }

    /// <summary>The state and the exponents are the saddle's.</summary>
    public static BranchSample Sample(Loop loop)
    {
        var saddle = loop.Equilibrium;
        var sample = Presenter.Sample(saddle, loop.Saddle.Spectrum, loop);
        sample.Second = saddle.X[saddle.Problem.ParameterOf(0)];
        return sample;
    }

    /// <summary>Shilnikov's theorems: there is chaos if the leading eigenvalue nearest to the axis is complex.</summary>
    private static string Consequence(Saddle saddle)
    {
        if (Math.Abs(saddle.Quantity) < Neutral * saddle.Leaving.Real)
            return "the saddle is neutral, so its quantity does not decide the stability of the cycles";
        bool IsComplex(Complex eigenvalue) => eigenvalue.Imaginary != 0;
        string kind = IsComplex(saddle.Leaving) || IsComplex(saddle.Arriving) ? "saddle-focus" : "saddle";
        string start = $"a {kind} with the quantity {Format.Number(saddle.Quantity)}: ";
        if (IsComplex(saddle.Quantity > 0 ? saddle.Arriving : saddle.Leaving))
            return start + "infinitely many cycles lie nearby (Shilnikov's chaos)";
        return start + $"one {(saddle.Quantity < 0 && saddle.Spectrum.Unstable == 1 ? "stable" : "unstable")} cycle ends in the loop";
    }
}
