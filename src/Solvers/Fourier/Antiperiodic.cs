namespace Tori.Solvers.Fourier;

/// <summary>A function u with u(θ + 2π) = −u(θ) is f e^{iθ/2}, where f is periodic. Both are values on a grid.</summary>
internal static class Antiperiodic
{
    /// <summary>u from f.</summary>
    public static ComplexField Whole(Mesh mesh, ComplexField periodic) => periodic.TimesPointwise(HalfTurn(mesh));

    /// <summary>f from u.</summary>
    public static ComplexField PeriodicPart(Mesh mesh, ComplexField whole) =>
        whole.TimesPointwise(HalfTurn(mesh).Conjugate());

    /// <summary>The f of Re u.</summary>
    public static ComplexField RealPart(Mesh mesh, ComplexField periodic) =>
        PeriodicPart(mesh, ComplexField.Of(Whole(mesh, periodic).Real));

    private static ComplexField HalfTurn(Mesh mesh) => new(
        Array.ConvertAll(mesh.Phases, theta => Math.Cos(theta / 2)), Array.ConvertAll(mesh.Phases, theta => Math.Sin(theta / 2)));
}
