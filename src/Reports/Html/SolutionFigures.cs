using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>What is shown of one orbit or torus.</summary>
internal static class SolutionFigures
{
    private const int Rings = 96, Sides = 48;

    public static string Of(PeriodicOrbit orbit)
    {
        var (curve, names) = (orbit.Curve(), orbit.Variables);
        int[] shown = Liveliest.Of([.. curve.Select(point => point.State)], 4);
        var series = new Chart("t", "state");
        foreach (var (k, variable) in shown.Index())
            series.Line(curve.Select(point => (point.Theta * orbit.Period / Math.Tau, point.State[variable])), Chart.Palette[k], names[variable]);
        string plane = shown.Length < 2 ? "" : Figure(
            new Chart(names[shown[0]], names[shown[1]]).Line(curve.Select(point => (point.State[shown[0]], point.State[shown[1]])), Chart.Palette[0]).Svg(), "The orbit in the plane of two variables.");
        return Figures(Figure(series.Svg(), $"One period, {Format.Number(orbit.Period, 10)}. The residual is {Format.Number(orbit.Residual, 1)}."), plane, orbit.HasExponents ? Multipliers(orbit) : "");
    }

    public static string Of(Torus torus)
    {
        var (section, names) = (torus.Section(0), torus.Variables);
        int[] plane = [.. Enumerable.Range(0, names.Count).OrderByDescending(i => section.Max(state => state[i]) - section.Min(state => state[i])).Take(2).Order()];
        string[] axes = [.. Liveliest.Of([.. torus.Sampled(16, 16).SelectMany(ring => ring)], 3).Select(i => names[i])];
        var vertices = TorusShape.Vertices(torus, axes, Rings, Sides);
        string numbers = string.Join(' ', vertices.SelectMany(ring => ring).SelectMany(vertex => vertex).Select(value => Format.Number(value, 7)));
        string labels = string.Join(' ', axes.Length == 3 ? axes : ["", "", axes[1]]);
        string surface = $"<canvas class=\"torus\" width=\"1320\" height=\"960\" tabindex=\"0\" role=\"img\" aria-label=\"torus\" data-sides=\"{vertices[0].Length}\" data-axes=\"{Markup.Text(labels)}\" data-vertices=\"{numbers}\"></canvas>";

        static IEnumerable<(double, double)> Decay(double[] sizes) =>
            sizes.Select((size, k) => ((double)k, size)).Where(mode => mode.size > 1e-15 * sizes.Max());
        return Figures(
            Figure(surface, $"The torus in {string.Join(", ", axes)}{(axes.Length == 2 ? ", carried round a ring by θ" : "")}, cut open to show its inside. The bold curve is the section θ = 0. Drag it, or use the arrow keys, to turn it.", wide: true),
            Figure(new Chart(names[plane[0]], names[plane[1]]).Line(section.Append(section[0]).Select(state => (state[plane[0]], state[plane[1]])), Chart.Palette[1]).Svg(),
                $"The Poincaré section θ = 0. The rotation number is {torus.RotationText}."),
            Figure(new Chart("mode", "largest coefficient") { LogY = true }.Line(Decay(torus.ThetaDecay), Chart.Palette[0], "θ", dotted: true).Line(Decay(torus.PhiDecay), Chart.Palette[1], "φ", dotted: true).Svg(),
                $"The decay of the Fourier modes. Between the grid points the residual is {Format.Number(torus.Residual, 1)}."));
    }

    private static string Multipliers(PeriodicOrbit orbit)
    {
        const double Edge = 2;
        var chart = new Chart("Re μ", "Im μ") { Square = true }.Line(Enumerable.Range(0, 181).Select(k => (Math.Cos(k * Math.PI / 90), Math.Sin(k * Math.PI / 90))), Chart.Faint);
        foreach (var (exponent, multiplier) in orbit.Exponents.Zip(orbit.Multipliers))
        {
            var shown = Complex.FromPolarCoordinates(Math.Min(multiplier.Magnitude, Edge), Math.Tau * exponent.Imaginary);
            chart.Mark(shown.Real, shown.Imaginary, multiplier.Magnitude > Edge ? $"|μ| = {Format.Number(multiplier.Magnitude, 2)}" : "");
        }
        return Figure(chart.Svg(), "The Floquet multipliers and the unit circle.");
    }
}
