using Tori.Solvers.Floquet;

namespace Tori.Solvers.Endings;

/// <summary>Orbits on which a critical multiplier is lost in rounding, as in the cascades near a homoclinic orbit.</summary>
internal static class Sensitive
{
    /// <summary>A double multiplier moves as the root of an error, which the largest multiplier magnifies.</summary>
    private const double LargestMultiplier = 1e3;

    /// <summary>Null if the solution is not one of them.</summary>
    public static string? Why(BaseSolution solution)
    {
        if (solution.IsSteady)
            return null;
        if (solution.Problem.Motion == Motion.Autonomous && SaddlePassage.Of(solution)?.OrNearer(null) is not null)
            return "its cycles are near a homoclinic orbit";
        var spectrum = Outcome.Of(() => Spectrum.Of(solution));
        bool isWild = !spectrum.Failed && Math.Tau * spectrum.Value.Exponents[0].Real > Math.Log(LargestMultiplier);
        return isWild ? $"its orbits have a multiplier above {LargestMultiplier}" : null;
    }
}
