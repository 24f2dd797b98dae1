using Tori.Symbolic;

namespace Tori;

/// <summary>All that a study found.</summary>
[TypeFormatterSource(typeof(NotebookSource))]
public sealed class Diagram
{
    internal Diagram()
    {
    }

    /// <summary>The names of the variables, in the order of every state.</summary>
    public IReadOnlyList<string> Variables { get; internal init => field = [.. value]; } = [];

    /// <summary>The parameters at the start of the study.</summary>
    public IReadOnlyDictionary<string, double> Parameters
    {
        get;
        internal init => field = new NamedValues(value);
    } = new NamedValues([]);

    /// <summary>The varied parameter.</summary>
    public ParameterRange Varied { get; internal init; } = new("", 0, 1);

    /// <summary>The second parameter of curves or of a sweep; else null.</summary>
    public ParameterRange? Second { get; internal init; }

    /// <summary>The values of <see cref="Second"/> whose studies a sweep holds, in order; else empty.</summary>
    public IReadOnlyList<double> SweptValues { get; internal init => field = [.. value]; } = [];

    /// <summary>The branches of solutions, or the curves in two parameters.</summary>
    public IReadOnlyList<Branch> Branches { get; internal init => field = [.. value]; } = [];

    /// <summary>Each special point in the range, once, in the order found.</summary>
    public IReadOnlyList<SpecialPoint> Points { get; internal init => field = [.. value]; } = [];

    /// <summary>The equilibria at the values that were asked for.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init => field = [.. value]; } = [];

    /// <summary>The periodic orbits at the values that were asked for.</summary>
    public IReadOnlyList<PeriodicOrbit> Orbits { get; internal init => field = [.. value]; } = [];

    /// <summary>The invariant tori that were asked for.</summary>
    public IReadOnlyList<Torus> Tori { get; internal init => field = [.. value]; } = [];

    /// <summary>What a user should know about results that are otherwise sound.</summary>
    public IReadOnlyList<string> Warnings { get; internal init => field = [.. value]; } = [];

    /// <summary>The computations that failed. Only the diagram carried by an exception has any.</summary>
    public IReadOnlyList<string> Failures { get; internal init => field = [.. value]; } = [];

    /// <summary>The command that reproduces the study, if one was given.</summary>
    public string Command { get; internal set; } = "";

    internal string Ranges => Second is null ? $"{Varied}" : $"{Varied} and {Second}";

    internal bool IsSweep { get; init; }

    /// <summary>The formulas, if the field came from any.</summary>
    internal Model? Model { get; init; }

    /// <summary>Null for a sweep, and for results that were saved without one.</summary>
    internal Lazy<Sketchbook>? Sketchbook { get; init; }

    /// <summary>The same results, with the command that a report and the JSON are to show.</summary>
    public Diagram WithCommand(string command)
    {
        var copy = (Diagram)MemberwiseClone();
        copy.Command = command;
        return copy;
    }

    /// <summary>An incomplete diagram is thrown, never returned, so that it cannot pass for a whole one.</summary>
    internal Diagram RequireWhole() => Failures.Count == 0 ? this : throw new StudyException(this);

    /// <inheritdoc/>
    public override string ToString()
    {
        IEnumerable<object> lines =
            [Ranges, .. Branches, .. Points, .. Equilibria, .. Orbits, .. Tori, .. Warnings, .. Failures];
        return string.Join(Environment.NewLine, lines);
    }
}

/// <summary>A parameter and the range over which it is varied.</summary>
public sealed class ParameterRange
{
    internal ParameterRange(string name, double from, double to) => (Name, From, To) = (name, from, to);

    /// <summary>The parameter.</summary>
    public string Name { get; }

    /// <summary>The lower end.</summary>
    public double From { get; }

    /// <summary>The upper end.</summary>
    public double To { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} from {Format.Number(From, 15)} to {Format.Number(To, 15)}";
}
