using Tori.Symbolic;

namespace Tori;

/// <summary>A system of ordinary differential equations read from formulas, with its parameters and initial state. Immutable.</summary>
/// <example><code>var model = Model.Parse("x' = y; y' = (mu - x^2)*y - x; par mu=-1");</code></example>
public sealed class Model
{
    private Model(string source, string text, ModelSyntax syntax, ResolvedField field, ModelValues values, IReadOnlyList<string> warnings)
    {
        Source = source;
        Text = text;
        Syntax = syntax;
        Field = field;
        Values = values;
        Warnings = warnings;
    }

    /// <summary>The file's path, or the label that was given to the text.</summary>
    public string Source { get; }

    /// <summary>The text as it was read, before any <see cref="With"/>.</summary>
    public string Text { get; }

    /// <summary>The names of the variables, in the order of their equations.</summary>
    public IReadOnlyList<string> Variables => Values.Variables;

    /// <summary>The parameters and their values, in the order of their declaration.</summary>
    public IReadOnlyDictionary<string, double> Parameters => Values.Parameters;

    /// <summary>The initial value of each variable; 0 where the model gives none.</summary>
    public IReadOnlyList<double> InitialState => Values.InitialState;

    /// <summary>Places where the text may not mean what was intended, each as <c>FILE:LINE:COLUMN: message</c>.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Each variable's equation, printed back as text.</summary>
    public IReadOnlyList<string> Equations => ModelPrinter.Equations(Syntax, Notation.Text);

    /// <summary>The named subexpressions and functions, printed back as text.</summary>
    public IReadOnlyList<string> Definitions => ModelPrinter.Definitions(Syntax, Notation.Text);

    internal ModelSyntax Syntax { get; }

    internal ResolvedField Field { get; }

    internal ModelValues Values { get; }

    /// <summary>Reads a model from its text.</summary>
    /// <param name="text">Statements, separated by line ends or semicolons.</param>
    /// <param name="source">What errors and warnings call the text.</param>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Model Parse(string text, string source = "<text>")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(source);
        var diagnostics = new Diagnostics(source);
        var syntax = StatementParser.Parse(text, diagnostics);
        var (field, values) = Resolver.Resolve(syntax, diagnostics);
        return new Model(source, text, syntax, field, values, diagnostics.Warnings());
    }

    /// <summary>Reads a model from a file.</summary>
    /// <exception cref="ModelException">The text has errors.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Model Load(string path)
    {
        using var stream = File.OpenRead(path);
        return Read(stream, path);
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
    /// <exception cref="ArgumentException">There is no such name, or the value is not finite.</exception>
    /// <exception cref="ModelException">With this value of a constant, a formula is undefined.</exception>
    public Model With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        var settable = Syntax.Statements.Where(s => s.Kind is StatementKind.Equation or StatementKind.Parameter or StatementKind.Number).ToArray();
        if (Syntax.Statements.Any(s => s.IsDefinition && s.Name == name))
        {
            throw new ArgumentException($"'{name}' is defined by a formula and cannot be set; declare it with 'par' to make it a parameter");
        }

        var target = settable[new NameTable(settable.Select(s => s.Name)).Require(name, "parameter, constant or variable")];
        if (target.Kind != StatementKind.Number)
        {
            return new Model(Source, Text, Syntax, Field, Values.With(target.Name, value), Warnings);
        }

        // Constants are folded into the graph, so it is built again.
        ModelValues.RequireFinite(name, value);
        var syntax = Syntax.Replace(target, new Statement(target.Kind, target.Name, target.Position, new NumberSyntax(target.Position, value)));
        return new Model(Source, Text, syntax, Resolver.Resolve(syntax, new Diagnostics(Source)).Field, Values, Warnings);
    }

    /// <summary>The equations and definitions as a LaTeX <c>aligned</c> environment.</summary>
    public string ToLatex() => ModelPrinter.Latex(Syntax);

    /// <summary>A text that <see cref="Parse"/> reads back as this model, with its present values.</summary>
    public override string ToString() => ModelPrinter.Text(Syntax, Field.Constants, Values);
}
