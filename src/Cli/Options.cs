namespace Tori.Cli;

/// <summary>An option. One without a placeholder takes no value.</summary>
internal sealed class Option(string name, string? placeholder, string description)
{
    public string Name => name;

    public string? Placeholder => placeholder;

    public string Description => description;

    public bool IsRepeatable { get; init; }

    public bool ChangesResults { get; init; } = true;

    /// <summary>The values that a shell offers. They are listed only when a completion script is written.</summary>
    public Func<string[]>? Choices { get; init; }
}

/// <summary>Every option. Values are taken as text and read by <see cref="Values"/>.</summary>
internal static class Options
{
    public static readonly Option
        Expression = new("-e", "TEXT", "The model's text, instead of a file."),
        Set = new("--set", "a=1,b=2", "Changes parameters, constants or initial values. May be repeated.")
        {
            IsRepeatable = true,
        },
        Json = new("--json", null, "Prints JSON instead of tables."),
        Vary = new("--vary", "NAME=FROM:TO", "The parameter to vary, and its range. Required."),
        And = new("--and", "NAME=FROM:TO", "The second parameter, and its range. Required."),
        Over = new("--over", "NAME=FROM:TO:COUNT", "The parameter to sweep, and its equally spaced values. Required."),
        Study = new("--study", "KIND", "The study at each value: hopf, orbits or torus; orbits by default.")
        {
            Choices = () => ["hopf", "orbits", "torus"],
        },
        Out = new("--out", "DIR", "Saves each finished value in this folder, and resumes from what is there.")
        {
            ChangesResults = false,
        },
        Shard = new("--shard", "K/N", "Computes only part K of N, counted from 1; 'tori merge' joins the parts."),
        Threads = new("--threads", "N", "The most values to compute at once; by default one for each core.")
        {
            ChangesResults = false,
        },
        Order = new("--order", "K", "Also gives each Hopf point's exact series up to eps^K, for K from 2 to 30."),
        Eps = new("--eps", "E1,E2",
            "The amplitudes of the Fourier comparison, and of the tori. By default they follow the model's own scale."),
        Modes = new("--modes", "M", "The number of modes in the Fourier comparison; 3 by default."),
        Coefficients = new("--coefficients", null, "Prints the coefficients of every point, even where there are many.")
        {
            ChangesResults = false,
        },
        Until = new("--until", "TYPE",
            "Ends the study at the first point of this type, such as hopf or neimark-sacker.")
        {
            Choices = () => [.. Enum.GetValues<PointType>().Select(type => type.Name())],
        },
        Csv = new("--csv", "DIR", "Also writes the results as CSV files into this folder."),
        Report = new("--report", "FILE.html", "Also writes a page of findings and plots, which works offline."),
        At = new("--at", "A,B", "The parameter values at which to give the solutions in full."),
        SecondAt = new("--at", "A,B", "The values of the second parameter at which every curve has a sample."),
        Kinds = new("--kinds", "A,B", "Only the curves of these types of point, such as hopf,fold; by default all."),
        Tongues = new("--tongues", "P/Q,R/S", "Also both edges of these Arnold tongues; or, given one number, of all up to that denominator."),
        Rotation = new("--rotation", "R1,R2", "Also the curves of tori with these irrational rotation numbers."),
        Period = new("--period", "FORMULA", "The period of the forcing, where it cannot be inferred."),
        MaxPeriod = new("--max-period", "P",
            "The period at which a branch of cycles ends; by default 1000 times its first, or 20 times for curves."),
        Tolerance = new("--tolerance", "TOL", "The size of a negligible Fourier tail; 1e-10 by default."),
        Doublings = new("--doublings", "N", "Also follows doubled orbits and tori, through N successive doublings."),
        FromCycle = new("--from-cycle", null, "Starts from the cycle that attracts the initial state."),
        Search = new("--search", "KIND",
            "How far to look: connected to the start; attractors, what simulations settle on (the default); or all.")
        {
            Choices = () => ["connected", "attractors", "all"],
        },
        Time = new("--time", "FROM:TO", "The span of time. The initial state is that at its start. Required."),
        Samples = new("--samples", "N", "Gives N equally spaced times, ends included; by default the steps' own."),
        Show = new("--show", "A,B", "Any variables, parameters or definitions; by default variables and aux names."),
        StepTolerance = new("--tolerance", "TOL", "The relative error of a step; 1e-8 by default."),
        Mesh = new("--mesh", "FILE.obj", "Also writes the tori as a mesh: STL for a name in .stl, else OBJ."),
        Axes = new("--axes", "X,Y,Z",
            "The mesh's variables: three, or two to carry round a ring. By default the first ones.");
}
