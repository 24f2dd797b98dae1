namespace Tori.Solvers.NormalForms;

/// <summary>A frequency at which a Neimark-Sacker point need not bear a torus.</summary>
internal sealed record StrongResonance(int Order)
{
    public static StrongResonance[] All { get; } = [new(1), new(2), new(3), new(4)];

    public double Omega => Order == 1 ? 0 : 1.0 / Order;

    public PointType Type => PointType.Resonance11 + Order - 1;

    public string Name => $"1:{Order}";

    public static StrongResonance Nearest(double omega)
    {
        double[] distances = Array.ConvertAll(All, strong => Math.Abs(strong.Omega - omega));
        return All[Vectors.PlaceOfLeast(distances)];
    }
}
