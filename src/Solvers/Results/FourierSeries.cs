namespace Tori;

/// <summary>A 2π-periodic function of θ whose values are complex vectors. At an equilibrium it is constant.</summary>
public sealed class FourierSeries
{
    internal FourierSeries(Mesh mesh, ComplexField series) => (Mesh, Rows) = (mesh, series);

    /// <summary>The number of Fourier modes that represent it.</summary>
    public int Modes => Mesh.Modes;

    internal Mesh Mesh { get; }

    internal ComplexField Rows { get; }

    internal int Width => Rows.Real.Length / (2 * Modes + 1);

    /// <summary>The value at θ.</summary>
    public Complex[] At(double theta)
    {
        double angle = Mesh.AnglesAt([theta])[0];
        return Rows.Map(series => Series.Evaluate(series, Width, angle)).ToArray();
    }

    /// <summary>The coefficient of e^{ikθ}.</summary>
    public Complex[] Coefficient(int k)
    {
        // The mean of f e^{−ikθ} over θ, on a grid in s that is fine enough for both factors.
        var fine = new Mesh(Modes + (int)Math.Ceiling(Math.Abs(k) * Mesh.Density.Max()) + 1, Mesh.Map);
        var wave = new ComplexField(
            Array.ConvertAll(fine.Phases, phase => Math.Cos(k * phase)),
            Array.ConvertAll(fine.Phases, phase => -Math.Sin(k * phase)));
        var onGrid = Rows.Map(series => fine.Values(fine.Import(Mesh, series)));
        var mean = onGrid.TimesPointwise(wave).Map(values => fine.Forcing(values)[..Width]);
        return mean.ToArray();
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string start = string.Join(", ", At(0).Select(value => Format.Number(value)));
        return Modes > 0 ? $"({start}) at theta = 0; {Modes} modes" : $"({start})";
    }

    /// <summary>The values on the series' own grid.</summary>
    internal SampledSeries Sampled() =>
        new(Modes, Mesh.Phases, Mesh.Map?.Offset, Mesh.Values(Rows.Real), Mesh.Values(Rows.Imaginary));

    /// <summary>The inverse of <see cref="Sampled"/>. The samples must fit their modes.</summary>
    internal static FourierSeries FromSamples(SampledSeries samples)
    {
        var grid = CircleGrid.AtLeast(samples.Theta.Length);
        var mesh = new Mesh(samples.Modes, samples.TimeMap is null ? null : new TimeMap(samples.TimeMap));
        int length = Series.Length(mesh.Modes, samples.Width);
        var values = new ComplexField(samples.Real, samples.Imaginary);
        return new(mesh, values.Map(part => grid.Analyse(part, samples.Modes).Resized(length)));
    }

    internal static FourierSeries Of(Mesh mesh, ComplexField values) =>
        new(mesh, values.Map(part => mesh.Coefficients(part)));

    internal static FourierSeries OfVector(BaseSolution along, ComplexField scaled) =>
        Of(along.Mesh, scaled.Map(part => along.Dynamics.ToModel(part)));

    /// <summary>An adjoint scales inversely to a vector.</summary>
    internal static FourierSeries OfAdjoint(BaseSolution along, ComplexField scaled) =>
        Of(along.Mesh, scaled.Map(part => along.Dynamics.FromModel(part)));
}
