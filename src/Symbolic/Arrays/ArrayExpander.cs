namespace Tori.Symbolic;

/// <summary>
/// Writes a template out as plain statements: first all the names, so that formulas can look ahead, and then the
/// formulas.
/// </summary>
internal sealed class ArrayExpander
{
    private const int TermsInStatement = 4;

    private readonly Diagnostics diagnostics;
    private readonly Declarations declarations = new();
    private readonly FormulaExpander formulas;
    private readonly List<StatementInstance> instances = [];

    private ArrayExpander(ModelTemplate template, IReadOnlyDictionary<string, double> settings, Diagnostics diagnostics)
    {
        this.diagnostics = diagnostics;
        formulas = new FormulaExpander(declarations, settings, new XppautIndices(template, diagnostics), diagnostics);
    }

    /// <summary>
    /// The plain statements, with the settings in place of the values that the text gives to constants and parameters.
    /// </summary>
    public static ModelSyntax Expand(ModelTemplate template, IReadOnlyDictionary<string, double> settings, Diagnostics diagnostics)
    {
        var expander = new ArrayExpander(template, settings, diagnostics);
        expander.Declare(template);
        var statements = expander.WriteOut(template.HasArrays);
        return new ModelSyntax(template.HasDerivatives ? OrderReduction.Of(statements, diagnostics) : statements)
        {
            Settings = settings,
            IsImported = template.IsImported,
            UnreadNames = template.UnreadNames,
            OutputNames = template.OutputNames,
            FoldedParameters = expander.formulas.FoldedParameters,
        };
    }

    private void Declare(ModelTemplate template)
    {
        // A range may use a constant that is declared further down.
        var plain = new Dictionary<StatementGroup, StatementInstance>();
        foreach (var group in template.Groups)
        {
            if (group is { Range: null, Statements: [{ Indexed: null } statement] })
            {
                declarations.Add(plain[group] = new StatementInstance(statement, group, null));
            }
        }

        foreach (var group in template.Groups)
        {
            if (plain.TryGetValue(group, out var instance))
            {
                instances.Add(instance);
            }
            else if (group.Statements.Count > 0)
            {
                diagnostics.Attempt(() => Repeat(group));
            }
        }

        // One array that is missing would make each of its names an error.
        if (template.HasArrays)
        {
            diagnostics.ThrowIfErrors();
            declarations.Arrange(instances);
        }
    }

    private void Repeat(StatementGroup group)
    {
        foreach (int? index in Indices(group))
        {
            foreach (var statement in group.Statements)
            {
                formulas.Count(TermsInStatement + statement.Arguments.Length, statement.Position);
                var instance = new StatementInstance(statement, group, index);
                instance.Name = formulas.Name(instance);
                instances.Add(instance);
                declarations.Add(instance);
            }
        }
    }

    private IEnumerable<int?> Indices(StatementGroup group)
    {
        if (group.Range is not { } range)
        {
            return [null];
        }

        var outside = new StatementInstance(new Statement(StatementKind.Subexpression, "", range.Position, range), group, null);
        int first = formulas.Bound(range.Operands[0], outside), last = formulas.Bound(range.Operands[1], outside);
        if (last < first && range.Operands is [NumberSyntax, not NumberSyntax])
        {
            diagnostics.Warn(range.Position, $"this range is not empty: it runs down from {Notation.Digits(first)} to {Notation.Digits(last)}");
        }

        int count = Math.Abs(last - first) + 1;
        formulas.Count(count, range.Position);
        return Enumerable.Range(0, count).Select(step => (int?)(last < first ? first - step : first + step));
    }

    private List<Statement> WriteOut(bool hasArrays)
    {
        var statements = new List<Statement>(instances.Count);
        var failed = new HashSet<Statement>();
        foreach (var instance in instances)
        {
            var template = instance.Template;
            void Write() => statements.Add(
                new Statement(template.Kind, instance.Name, template.Position, hasArrays || template.IsValue ? formulas.Formula(instance) : template.Formula, template.Arguments)
                {
                    IsInitialFormula = template.IsInitialFormula,
                    Group = instance.Group,
                });

            if (!failed.Contains(template) && !diagnostics.Attempt(Write))
            {
                failed.Add(template);
            }
        }

        if (failed.Count > 0)
        {
            diagnostics.ThrowIfErrors();
        }

        return statements;
    }
}
