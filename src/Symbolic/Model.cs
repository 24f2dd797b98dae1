using Tori.Symbolic;

namespace Tori;

/// <summary>
/// A system of ordinary differential equations read from formulas, with its parameters and initial state. Immutable.
/// </summary>
/// <example><code>var model = Model.Parse("x' = y; y' = (mu - x^2)*y - x; par mu=-1");</code></example>
public sealed class Model
{
    private readonly SourceText text;
    private readonly ModelTemplate template;
    private readonly IReadOnlyList<string> readingWarnings;

    // The values given to With, by declared name. They outlast a change of size.
    private readonly Dictionary<string, double> settings;

    private Statement[]? settable;

    private Model(
        SourceText text,
        ModelTemplate template,
        IReadOnlyList<string> readingWarnings,
        Dictionary<string, double> settings,
        Diagnostics diagnostics)
    {
        this.template = template;
        this.readingWarnings = readingWarnings;
        this.settings = settings;
        this.text = text;
        Source = diagnostics.Source;
        Syntax = ArrayExpander.Expand(template, settings, diagnostics);
        (Field, Values) = Resolver.Resolve(Syntax, diagnostics);
        WarnOfLostSettings(diagnostics);
        Warnings = [.. diagnostics.Warnings().Union(readingWarnings)];
    }

    private Model(Model other, Dictionary<string, double> settings, ModelValues values)
    {
        (template, readingWarnings, this.settings) = (other.template, other.readingWarnings, settings);
        (Source, text, Warnings) = (other.Source, other.text, other.Warnings);
        (Syntax, Field, Values) = (other.Syntax, other.Field, values);
    }

    /// <summary>The file's path, or the label that was given to the text.</summary>
    public string Source { get; }

    /// <summary>The text as it was read, before any <see cref="With"/>.</summary>
    /// <remarks>Each <c>#include</c> line is replaced by the text of its file.</remarks>
    public string Text => text.Text;

    /// <summary>The full paths of all files read: the model's own, if it was loaded, and those included.</summary>
    public IReadOnlyList<string> Files => text.Files;

    /// <summary>The names of the variables, in the order of their equations.</summary>
    public IReadOnlyList<string> Variables => Values.Variables;

    /// <summary>The parameters and their values, in the order of their declaration.</summary>
    public IReadOnlyDictionary<string, double> Parameters => Values.Parameters;

    /// <summary>The initial value of each variable; 0 where the model gives none.</summary>
    public IReadOnlyList<double> InitialState => Values.InitialState;

    /// <summary>Places where the text may not mean what was intended, each as <c>FILE:LINE:COLUMN: message</c>.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Each variable's equation, printed back as text with its indices and sums written out.</summary>
    public IReadOnlyList<string> Equations => ModelPrinter.Equations(Syntax, Notation.Text);

    /// <summary>The named subexpressions and functions, printed back as text.</summary>
    public IReadOnlyList<string> Definitions => ModelPrinter.Definitions(Syntax, Notation.Text);

    internal string[] ToMathMl() => ModelPrinter.MathMl(template);

    /// <inheritdoc cref="ModelTemplate.Title"/>
    internal string? Title => template.Title;

    /// <inheritdoc cref="ModelTemplate.Labels"/>
    internal IReadOnlyDictionary<string, string> Labels => template.Labels;

    internal bool HasArrays => template.HasArrays;

    internal double StartTime => template.StartTime;

    internal ModelSyntax Syntax { get; }

    internal ResolvedField Field { get; }

    internal ModelValues Values { get; }

    /// <summary>
    /// Reads a model from its text, in the model language or SBML. An <c>#include</c> line reads from the current
    /// folder.
    /// </summary>
    /// <param name="text">Statements, separated by line ends or semicolons.</param>
    /// <param name="source">What errors and warnings call the text.</param>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Model Parse(string text, string source = "<text>")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(source);
        var diagnostics = new Diagnostics(source);
        return Build(IncludeReader.Read(text, isFile: false, diagnostics), diagnostics);
    }

    /// <summary>Reads a model from a file. SBML is recognised by its content.</summary>
    /// <exception cref="ModelException">The text has errors.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Model Load(string path)
    {
        using var stream = File.OpenRead(path);
        var diagnostics = new Diagnostics(path);
        return Build(IncludeReader.Read(SourceDecoder.Decode(stream), isFile: true, diagnostics), diagnostics);
    }

    /// <summary>Reads a model from the rest of a stream, which is left open.</summary>
    /// <param name="stream">The model's bytes.</param>
    /// <param name="source">What errors and warnings call the text.</param>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Model Read(Stream stream, string source)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Parse(SourceDecoder.Decode(stream), source);
    }

    /// <summary>This model with another value for a parameter, a <c>number</c> constant or a variable's initial value.</summary>
    /// <remarks>A constant may change the size of arrays. Values that were set before are kept.</remarks>
    /// <exception cref="ArgumentException">There is no such name, or the value is not finite.</exception>
    /// <exception cref="ModelException">With this value of a constant, a formula is undefined or an index is out of range.</exception>
    public Model With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        var candidates = Settable();
        if (Syntax.Statements.Any(s => s.IsDefinition && s.Name == name))
        {
            throw new ArgumentException($"'{name}' is defined by a formula and cannot be set; declare it with 'par' to make it a parameter");
        }

        var target = candidates[new NameTable(candidates.Select(s => s.Name)).Require(name, "parameter, constant or variable")];
        ModelValues.RequireFinite(name, value);
        var changed = new Dictionary<string, double>(settings) { [target.Name] = value };

        return IsFolded(target) || Field.HasLinkedStarts
            ? new Model(text, template, readingWarnings, changed, new Diagnostics(Source))
            : new Model(this, changed, Values.With(target.Name, value));
    }

    /// <summary>The equations and definitions as a LaTeX <c>aligned</c> environment.</summary>
    public string ToLatex() => ModelPrinter.Latex(template, Syntax);

    /// <summary>A text that <see cref="Parse"/> reads back as this model, with its present values.</summary>
    public override string ToString() => string.Join('\n', template.HasArrays
        ? TemplatePrinter.Lines(template, Syntax, settings, Values)
        : ModelPrinter.Lines(Syntax, Field.Constants, Values, new(template.Respellings))) + "\n";

    /// <summary>The declared spelling of a name whose value is part of the formulas, and no input; otherwise null.</summary>
    internal string? FoldedName(string name)
    {
        var candidates = Settable();
        int index = new NameTable(candidates.Select(s => s.Name)).Find(name);
        return index >= 0 && IsFolded(candidates[index]) ? candidates[index].Name : null;
    }

    /// <summary>The formula of a parameter that follows others; null for any other.</summary>
    internal string? Tie(string parameter) =>
        Array.Find(Settable(), s => s.Name == parameter) is { } statement && IsTied(statement) ? Notation.Text.Print(statement.Formula) : null;

    /// <summary>A model from its saved <see cref="Text"/>. No file is read, whatever the text says.</summary>
    internal static Model Restore(string text, string source) => Build(SourceText.Plain(text), new Diagnostics(source));

    /// <summary>The statements with the <c>aux</c> quantities among them.</summary>
    internal ModelSyntax WithOutputs(Diagnostics diagnostics) => template.OutputNames.Count == 0
        ? Syntax
        : ArrayExpander.Expand(StatementParser.Parse(text, diagnostics, readsOutputs: true), settings, diagnostics);

    private static Model Build(SourceText text, Diagnostics diagnostics)
    {
        var template = SbmlFile.IsXml(text.WithinLimit(diagnostics).Text)
            ? SbmlTranslator.Read(text.Text, diagnostics)
            : StatementParser.Parse(text, diagnostics);
        return new Model(text, template, diagnostics.Warnings(), [], diagnostics);
    }

    private void WarnOfLostSettings(Diagnostics diagnostics)
    {
        if (settings.Count == 0)
        {
            return;
        }

        foreach (string name in settings.Keys.Except(Settable().Select(s => s.Name)))
        {
            diagnostics.Warn(Position.Start, $"a value was set for '{name}', which the model does not have at this size");
        }
    }

    private bool IsFolded(Statement statement) =>
        statement.Kind == StatementKind.Number || Syntax.FoldedParameters.Contains(statement.Name) || IsTied(statement);

    private bool IsTied(Statement statement) =>
        statement.Kind == StatementKind.Parameter && Field.HasLinkedStarts && Values.IsTied(Values.ParameterIndex(statement.Name));

    private Statement[] Settable() =>
        settable ??= [.. Syntax.Statements.Where(s => s.Kind is StatementKind.Equation or StatementKind.Parameter or StatementKind.Number)];
}
