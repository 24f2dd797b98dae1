namespace Tori.Symbolic;

/// <summary>A statement as it is written, taken at one value of j.</summary>
internal sealed class StatementInstance(Statement template, StatementGroup group, int? index)
{
    public Statement Template => template;

    public StatementGroup Group => group;

    public int? Index => index;

    public string Name { get; set; } = template.Name;

    public bool HasArgument(string name) => template.Arguments.Length > 0 && Arguments.Find(name) != NameTable.Missing;

    private NameTable Arguments => field ??= new NameTable(template.Arguments);
}

/// <summary>
/// The names that indices and shifts can refer to. A name that is declared twice is left for <see cref="Scope"/> to
/// report.
/// </summary>
internal sealed class Declarations
{
    private readonly NameTable names = new([]);
    private readonly List<StatementInstance> named = [];
    private readonly Dictionary<StatementInstance, (StatementInstance[] Sequence, int Place)> places = [];

    public void Add(StatementInstance instance)
    {
        if (instance.Template.IsDeclaration && names.Add(instance.Name))
        {
            named.Add(instance);
        }
    }

    public StatementInstance? Find(string name) =>
        name is not ("t" or "pi") && names.Find(name) is >= 0 and int index ? named[index] : null;

    /// <summary>Lays out the two sequences along which XPPAUT's shift walks.</summary>
    public void Arrange(List<StatementInstance> instances)
    {
        IEnumerable<StatementInstance> All(params StatementKind[] kinds) =>
            instances.Where(instance => kinds.Contains(instance.Template.Kind));

        StatementInstance[][] sequences =
        [
            [.. All(StatementKind.Equation), .. All(StatementKind.Subexpression)],
            [.. All(StatementKind.Parameter, StatementKind.Number, StatementKind.DerivedParameter)],
        ];
        foreach (var sequence in sequences)
        {
            for (int i = 0; i < sequence.Length; i++)
            {
                places[sequence[i]] = (sequence, i);
            }
        }
    }

    /// <summary>The name that is declared a number of places after another.</summary>
    public string Shift(NameSyntax start, int offset)
    {
        if (Find(start.Name) is not { } instance || !places.TryGetValue(instance, out var at))
        {
            throw new SyntaxException(start.Position, $"'shift' cannot start from '{start.Name}', which is not a variable, parameter, constant or named subexpression");
        }

        return at.Sequence.ElementAtOrDefault(at.Place + offset)?.Name
            ?? throw new SyntaxException(start.Position, $"the shift is out of range: nothing is declared {Notation.Digits(offset)} places after '{start.Name}'");
    }
}
