using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>Gathers along a branch of tori the evidence that they are breaking up. Needing many modes is none.</summary>
internal sealed class Smoothness(Axis axis)
{
    /// <summary>
    /// A torus is C^k while the normal rate is k times the tangential one, and a series needs k well above this.
    /// </summary>
    private const double FewestDerivatives = 4;

    /// <summary>
    /// The decay rate vanishes at a finite λ if each halving takes less than this share of the way of the last.
    /// </summary>
    private const double Quickening = 0.35;

    /// <summary>A series with fewer modes has no decay rate to speak of.</summary>
    private const int FewestModes = 16;

    /// <summary>λ and the modes that the curve needs, which are in inverse proportion to the decay rate.</summary>
    private readonly List<(double Value, int Modes)> history = [];
    private CircleSolution? last;

    public void Add(CircleSolution torus)
    {
        last = torus;
        history.Add((torus.Value, CircleResolution.CurveModes(torus.Problem, torus.X, torus.Problem.Tolerance)));
    }

    /// <summary>Null if there is none.</summary>
    public string? Evidence() => last is null ? null : WeakAttraction(last) ?? VanishingDecay(last);

    /// <summary>On a locked torus, the motion along it contracts at the rate log g′ of its periodic orbit.</summary>
    private static string? WeakAttraction(CircleSolution torus)
    {
        double[] map = torus.Problem.MapOf(torus.X);
        var winding = Winding.Of(map, torus.Problem.Tolerance);
        if (winding.LockedPeriod == 0 || torus.Exponents.Unstable > 0)
            return null;
        double[] slope = Series.Derivative(map, ReturnMap.Width);
        double phi = winding.Settled;
        double tangential = 0;
        for (int turn = 0; turn < winding.LockedPeriod; turn++)
        {
            tangential += Math.Log(1 + Series.Evaluate(slope, ReturnMap.Width, phi)[ReturnMap.Advance]);
            phi += Series.Evaluate(map, ReturnMap.Width, phi)[ReturnMap.Advance];
        }
        tangential /= Math.Tau * winding.LockedPeriod;
        double normal = torus.Exponents.Slowest;
        return tangential < 0 && normal > FewestDerivatives * tangential
            ? $"it is locked, and its normal exponent {Format.Number(normal, 2)} nears the tangential one, {Format.Number(tangential, 2)}"
            : null;
    }

    private string? VanishingDecay(CircleSolution torus)
    {
        var (end, modes) = history[^1];
        if (modes < 4 * FewestModes || Reaching(modes / 2.0) is not { } half || Reaching(modes / 4.0) is not { } quarter)
            return null;
        double ratio = (end - half) / (half - quarter);
        if (!(ratio is > 0 and < Quickening))
            return null;
        double rate = -Math.Log(torus.Problem.Tolerance) / modes;
        double vanishing = end + (end - half) * ratio / (1 - ratio);
        return $"the decay rate of its coefficients has fallen ever faster to {Format.Number(rate, 2)} per mode, "
            + $"and tends to zero near {axis.Name} = {Format.Number(vanishing, 4)}";
    }

    /// <summary>Where the branch last came to need so many modes.</summary>
    private double? Reaching(double modes)
    {
        int below = history.FindLastIndex(sample => sample.Modes < modes);
        if (below < 0)
            return null;
        var (from, to) = (history[below], history[below + 1]);
        return double.Lerp(from.Value, to.Value, Math.Log(modes / from.Modes) / Math.Log(to.Modes / (double)from.Modes));
    }
}
