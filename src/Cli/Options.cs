namespace Tori.Cli;

/// <summary>An option. One without a placeholder takes no value.</summary>
internal sealed class Option(string name, string? placeholder, string description)
{
    public string Name => name;

    public string? Placeholder => placeholder;

    public string Description => description;

    public bool IsRepeatable { get; init; }
}

/// <summary>Every option. Values are taken as text and read by <see cref="Values"/>.</summary>
internal static class Options
{
    public static readonly Option
        Expression = new("-e", "TEXT", "The model's text, instead of a file."),
        Set = new("--set", "a=1,b=2", "Changes parameters, constants or initial values. May be repeated.") { IsRepeatable = true },
        Json = new("--json", null, "Prints JSON instead of tables."),
        Vary = new("--vary", "NAME=FROM:TO", "The parameter to vary, and its range. Required."),
        Eps = new("--eps", "E1,E2", "The amplitudes of the Fourier comparison, and of the tori. By default they follow the model's own scale."),
        Modes = new("--modes", "M", "The number of modes in the Fourier comparison; 3 by default."),
        Until = new("--until", "TYPE", "Ends the study at the first point of this type, such as hopf or neimark-sacker."),
        Csv = new("--csv", "DIR", "Also writes the results as CSV files into this folder."),
        Report = new("--report", "FILE.html", "Also writes a page of findings and plots, which works offline."),
        At = new("--at", "A,B", "The parameter values at which to give the solutions in full."),
        Period = new("--period", "FORMULA", "The period of the forcing, where it cannot be inferred."),
        MaxPeriod = new("--max-period", "P", "The period at which a branch of cycles ends; by default 1000 times its first."),
        Tolerance = new("--tolerance", "TOL", "The size of a negligible Fourier tail; 1e-10 by default."),
        Doublings = new("--doublings", "N", "Also follows doubled orbits, through N successive doublings."),
        FromCycle = new("--from-cycle", null, "Starts from the cycle that attracts the initial state."),
        Mesh = new("--mesh", "FILE.obj", "Also writes the tori as a mesh."),
        Axes = new("--axes", "X,Y,Z", "The mesh's variables: three, or two to carry round a ring. By default the first ones.");
}
