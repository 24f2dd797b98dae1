namespace Tori.Reports;

/// <summary>A torus as a surface in three dimensions.</summary>
internal static class TorusShape
{
    /// <summary>Three variables are the coordinates. Two are carried round a ring, with θ as its angle.</summary>
    public static double[][][] Vertices(Torus torus, string[] variables, int thetaPoints, int phiPoints)
    {
        int[] axes = variables.Length == 0 ? [.. Enumerable.Range(0, Math.Min(3, torus.Variables.Count))] : Array.ConvertAll(variables, torus.IndexOf);
        if (axes.Length is not (2 or 3))
            throw new ArgumentException("a mesh takes three variables, or two to carry round a ring");
        var states = torus.Sampled(thetaPoints, phiPoints);
        var radial = states.SelectMany(section => section).Select(state => state[axes[0]]).ToArray();
        double ring = (radial.Max() - radial.Min()) * 0.6 - radial.Min();
        return [.. states.Select((section, j) => Array.ConvertAll(section, state => axes.Length == 3
            ? Array.ConvertAll(axes, axis => state[axis])
            : [(ring + state[axes[0]]) * Math.Cos(Math.Tau * j / states.Length), (ring + state[axes[0]]) * Math.Sin(Math.Tau * j / states.Length), state[axes[1]]]))];
    }
}
