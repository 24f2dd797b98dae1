using System.CommandLine;

namespace Tori.Cli;

/// <summary>Every argument and option. Values are taken as text and read by <see cref="Values"/>, for the sake of its messages.</summary>
internal sealed class Options
{
    public Argument<string?> Model { get; } = new("MODEL") { Description = "The model's file, or - for standard input.", Arity = ArgumentArity.ZeroOrOne };

    public Option<string> Expression { get; } = Text("-e", "TEXT", "The model's text, instead of a file.");

    public Option<string[]> Set { get; } = new("--set") { HelpName = "a=1,b=2", Description = "Changes parameters, constants or initial values. May be repeated." };

    public Option<bool> Json { get; } = new("--json") { Description = "Prints JSON instead of tables." };

    public Option<string> Vary { get; } = Text("--vary", "NAME=FROM:TO", "The parameter to vary, and its range.", required: true);

    public Option<string> Eps { get; } = Text("--eps", "E1,E2", "The amplitudes of the Fourier comparison, and of the tori. By default they follow the model's own scale.");

    public Option<string> Modes { get; } = Text("--modes", "M", "The number of modes in the Fourier comparison; 3 by default.");

    public Option<string> Until { get; } = Text("--until", "TYPE", "Ends the study at the first point of this type, such as hopf or neimark-sacker.");

    public Option<string> Csv { get; } = Text("--csv", "DIR", "Also writes the results as CSV files into this folder.");

    public Option<string> Report { get; } = Text("--report", "FILE.html", "Also writes a page of findings and plots, which works offline.");

    public Argument<string> Result { get; } = new("RESULT") { Description = "A file written by --json, or - for standard input." };

    public Option<string> At { get; } = Text("--at", "A,B", "The parameter values at which to give the solutions in full.");

    public Option<string> Period { get; } = Text("--period", "FORMULA", "The period of the forcing, where it cannot be inferred.");

    public Option<string> MaxPeriod { get; } = Text("--max-period", "P", "The period at which a branch of cycles ends; by default 1000 times its first.");

    public Option<string> Tolerance { get; } = Text("--tolerance", "TOL", "The size of a negligible Fourier tail; 1e-10 by default.");

    public Option<string> Doublings { get; } = Text("--doublings", "N", "Also follows doubled orbits, through N successive doublings.");

    public Option<bool> FromCycle { get; } = new("--from-cycle") { Description = "Starts from the cycle that attracts the initial state." };

    public Option<string> Mesh { get; } = Text("--mesh", "FILE.obj", "Also writes the tori as a mesh.");

    public Option<string> Axes { get; } = Text("--axes", "X,Y,Z", "The mesh's variables: three, or two to carry round a ring. By default the first ones.");

    private static Option<string> Text(string name, string placeholder, string description, bool required = false) =>
        new(name) { HelpName = placeholder, Description = description, Required = required };
}
