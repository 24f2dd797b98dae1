namespace Tori.Benchmarks;

/// <summary>The project's own models.</summary>
internal static class Models
{
    public static Model Read(string name) => Model.Load(Path.Combine(AppContext.BaseDirectory, "models", name + ".ode"));

    public static VectorField Load(string name) => Read(name).Compile();
}
