namespace Tori.Benchmarks;

/// <summary>The project's own models.</summary>
internal static class Models
{
    public static VectorField Load(string name) => Model.Load(Path.Combine(AppContext.BaseDirectory, "models", name + ".ode")).Compile();
}
