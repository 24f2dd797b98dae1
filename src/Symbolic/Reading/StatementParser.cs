using System.Globalization;

namespace Tori.Symbolic;

/// <summary>Text to statements. A statement with an error is reported and left out, and reading goes on.</summary>
internal sealed class StatementParser
{
    private readonly Diagnostics diagnostics;
    private readonly bool readsOutputs;
    private readonly ModelTemplate template = new();
    private StatementGroup? block;

    // The last range of the present line, which later items of a list may share.
    private StatementGroup? repeated;

    // The indices of the name that is being declared.
    private IndexedSyntax? indexed;

    // The kind of the list just read, which goes on after a ';' as in "par a = 1; b = 2".
    private StatementKind? openList;
    private bool done;

    private StatementParser(Diagnostics diagnostics, bool readsOutputs) =>
        (this.diagnostics, this.readsOutputs) = (diagnostics, readsOutputs);

    private RangeSyntax? OwnRange => indexed?.Operands.OfType<RangeSyntax>().FirstOrDefault();

    /// <summary>
    /// The formulas of <c>aux</c> lines are read only on request, so that a fault in one stops no study.
    /// </summary>
    public static ModelTemplate Parse(SourceText text, Diagnostics diagnostics, bool readsOutputs = false)
    {
        var lexer = new Lexer(text, diagnostics);
        var parser = new StatementParser(diagnostics, readsOutputs);
        while (!lexer.AtEnd && !parser.done)
        {
            parser.ReadOrReport(lexer.NextStatement());
            lexer.InBlock = parser.block is not null;
        }

        if (parser.block?.Range is { } open)
        {
            diagnostics.Error(open.Position, "this block is never closed; end it with a line '%'");
        }

        bool hasEquation = parser.template.Groups.Exists(group => group.Statements.Exists(s => s.IsWrittenEquation));
        if (!diagnostics.HasErrors && !hasEquation && !parser.template.HasDerivatives)
        {
            diagnostics.Error(Position.Start, "the model has no equations; write one as x' = ... or dx/dt = ...");
        }

        return parser.template;
    }

    /// <summary>A text that is one formula and nothing else.</summary>
    public static Syntax ParseFormula(string text, Diagnostics diagnostics)
    {
        var lexer = new Lexer(SourceText.Plain(text.TrimEnd()).WithinLimit(diagnostics), diagnostics);
        try
        {
            var tokens = lexer.NextStatement();
            var formula = tokens.HasArrays
                ? throw new SyntaxException(Position.Start, "indices, sums and shifts can be used only in a model; give this formula a name there")
                : new FormulaParser(tokens).ParseToEnd();
            return lexer.AtEnd ? formula : throw new SyntaxException(tokens.Peek().Position, "expected a single formula");
        }
        catch (SyntaxException error)
        {
            throw diagnostics.Fatal(error.Position, error.Message);
        }
    }

    /// <summary>Whether a statement that is yet to be read ends its file.</summary>
    public static bool IsDone(TokenCursor tokens)
    {
        var (word, next) = (tokens.Peek(), tokens.Peek(1));
        if (next.Kind == TokenKind.End)
        {
            return word.Kind == TokenKind.Name && "done".StartsWith(word.Text, StringComparison.OrdinalIgnoreCase);
        }

        return word.IsWord("done") && next is { FollowsBlank: true, Text: not ("=" or "'" or "(" or "/") };
    }

    private static bool HasEquals(TokenCursor tokens) => tokens.Tokens.Any(token => token.Is('='));

    private static bool IsBoundary(Token word) =>
        word.Text.ToUpperInvariant() is "B" or "BDRY" or "BNDRY" or "BOUNDARY";

    /// <summary>As in XPPAUT, the first letters of a keyword decide.</summary>
    private static StatementKind? ListKind(Token word) =>
        word.StartsWith("p") ? StatementKind.Parameter
        : word.StartsWith("n") ? StatementKind.Number
        : word.StartsWith("i") ? StatementKind.Initial
        : word.IsWord("symmetry") ? StatementKind.Symmetry
        : null;

    private static bool StartsWithKeyword(TokenCursor tokens) =>
        tokens.Peek() is var word
        && tokens.Peek(1) is { Kind: TokenKind.Name or TokenKind.Number, FollowsBlank: true }
        && (ListKind(word) is not null || word.StartsWith("au") || word.IsWord("set") || word.IsWord("only")
            || IsBoundary(word) || Unsupported.Keyword(word) is not null);

    private static bool UsesIndex(Syntax syntax) => syntax is IndexSyntax || Array.Exists(syntax.Operands, UsesIndex);

    private void ReadOrReport(TokenCursor tokens)
    {
        try
        {
            repeated = null;
            int groups = template.Groups.Count;
            Read(tokens);

            // Lines that are skipped do not count.
            template.HasArrays |= template.Groups.Count > groups && tokens.HasArrays;
        }
        catch (SyntaxException error)
        {
            diagnostics.Error(error.Position, error.Message);
            template.HasArrays |= tokens.HasArrays;
            template.UnreadNames.UnionWith(tokens.Tokens.Where(token => token.Kind == TokenKind.Name).Select(token => token.Text));
        }
    }

    private void Read(TokenCursor tokens)
    {
        var first = tokens.Peek();
        var continued = tokens.SharesLine && tokens.IsListOfNumbers ? openList : null;
        openList = null;
        if (continued is { } kind)
        {
            ReadList(kind, tokens);
        }
        else if (IsDone(tokens))
        {
            done = true;
        }
        else if (tokens.Accept('@'))
        {
            ReadOptions(tokens);
        }
        else if (tokens.Accept('!'))
        {
            Define(StatementKind.DerivedParameter, ReadName(tokens), tokens);
        }
        else if (tokens.Accept('%'))
        {
            ReadBlockMark(first, tokens);
        }
        else if (StartsWithKeyword(tokens))
        {
            ReadKeyword(ReadName(tokens), tokens);
        }
        else if (!tokens.AtEnd)
        {
            ReadEquation(EquationShape.WithPrimes(tokens));
        }
    }

    private void ReadEquation(TokenCursor tokens)
    {
        var first = tokens.Peek();
        if (EquationShape.IsRelation(tokens))
        {
            var parser = new FormulaParser(tokens) { IsLeftSide = true };
            var left = parser.ParseToEnd();
            indexed = parser.Repeated;
            template.HasDerivatives = true;
            Add(Statement.Relating(left, Formula(tokens), indexed));
        }
        else if (first.Kind == TokenKind.Name)
        {
            ReadNamed(ReadName(tokens), tokens);
        }
        else
        {
            throw first.Text == "0" && tokens.Peek(1).Is('=')
                ? new SyntaxException(first.Position, Unsupported.Algebraic)
                : tokens.Unexpected("an equation, a definition or a keyword");
        }
    }

    private void ReadBlockMark(Token mark, TokenCursor tokens)
    {
        if (!tokens.Peek().Is('['))
        {
            block = null;
            if (!tokens.AtEnd)
            {
                diagnostics.Warn(mark.Position, "this '%' closes the block; start a comment inside a block with '#'");
            }

            return;
        }

        if (block is not null)
        {
            throw new SyntaxException(mark.Position, "blocks cannot be nested; close the first with a line '%'");
        }

        block = new FormulaParser(tokens).ParseIndex(allowsRange: true) is RangeSyntax range && tokens.AtEnd
            ? new StatementGroup(range, isBlock: true)
            : throw new SyntaxException(mark.Position, "a block starts with a range on a line of its own, such as %[1..5]");
        template.Groups.Add(block);
    }

    private Token ReadName(TokenCursor tokens)
    {
        var name = tokens.ExpectName();
        indexed = new FormulaParser(tokens).ParseIndices(name, allowsRange: true);
        return name;
    }

    /// <summary>The name of a derivative of what was just read.</summary>
    private Token Primed(Token name, string primes)
    {
        indexed = indexed?.Ending(primes);
        return new Token(TokenKind.Name, name.Text + primes, name.Position, name.FollowsBlank);
    }

    private void ReadNamed(Token name, TokenCursor tokens)
    {
        string primes = tokens.AcceptPrimes();
        if (primes.Length > 0 && tokens.Accept('('))
        {
            ReadBracketed(Primed(name, primes), tokens);
        }
        else if (primes.Length > 0)
        {
            // x″ = … is the equation of the variable x′.
            template.HasDerivatives |= primes.Length > 1;
            Define(StatementKind.Equation, Primed(name, primes[1..]), tokens);
        }
        else if (name.StartsWith("d") && name.Text.Length > 1 && tokens.Accept('/'))
        {
            if (!tokens.Peek().IsWord("dt") || char.IsAsciiDigit(name.Text[1]))
            {
                throw new SyntaxException(name.Position, "a derivative is written x' or dx/dt, with 't' as the time");
            }

            tokens.Next();
            indexed = indexed is null ? null : new IndexedSyntax(name.Position, [name.Text[1..], .. indexed.Parts[1..]], indexed.Operands);
            Define(StatementKind.Equation, new Token(TokenKind.Name, name.Text[1..], name.Position, followsBlank: false), tokens);
        }
        else if (tokens.Peek().Is('='))
        {
            Define(StatementKind.Subexpression, name, tokens);
        }
        else if (IsBoundary(name) && indexed is null && tokens.Peek().FollowsBlank && !HasEquals(tokens))
        {
            // A boundary condition, which may start with a bracket, does not change the equations.
            return;
        }
        else if (tokens.Accept('('))
        {
            ReadBracketed(name, tokens);
        }
        else if (indexed is null && (tokens.AtEnd || tokens.Peek().FollowsBlank))
        {
            ReadKeyword(name, tokens);
        }
        else
        {
            throw tokens.Unexpected($"a prime or '=' after {name}");
        }
    }

    /// <summary>What follows "name(": an initial value or a function.</summary>
    private void ReadBracketed(Token name, TokenCursor tokens)
    {
        if (tokens.Peek().Text == "0")
        {
            tokens.Next();
            tokens.Expect(')');
            tokens.Expect('=');
            AddValue(StatementKind.Initial, name, new FormulaParser(tokens).ParseToEnd(), isInitialFormula: OwnRange is not null);
            return;
        }

        if (tokens.Peek().IsWord("t") && tokens.Peek(1).Is('+'))
        {
            throw new SyntaxException(name.Position, Unsupported.Maps);
        }

        if (name.Text.EndsWith('\''))
        {
            throw new SyntaxException(name.Position, $"write {name.Text} = ... for an equation, or {name.Text}(0) = ... for an initial value");
        }

        var arguments = new NameTable([]);
        do
        {
            var argument = tokens.ExpectName();
            if (!arguments.Add(argument.Text))
            {
                throw new SyntaxException(argument.Position, $"{name} has two arguments called {argument}");
            }
        }
        while (tokens.Accept(','));
        tokens.Expect(')');
        Define(StatementKind.Function, name, tokens, [.. arguments.Names]);
    }

    private void ReadKeyword(Token word, TokenCursor tokens)
    {
        if (ListKind(word) is { } kind)
        {
            ReadList(kind, tokens);
        }
        else if (word.StartsWith("au"))
        {
            var name = readsOutputs ? ReadName(tokens) : tokens.ExpectName();
            template.OutputNames.Add(name.Text);
            if (readsOutputs)
            {
                Define(StatementKind.Output, name, tokens);
            }
        }
        else if (word.StartsWith("b") && !IsBoundary(word) && !tokens.AtEnd && !HasEquals(tokens))
        {
            diagnostics.Warn(word.Position, $"{word} starts a boundary condition in XPPAUT, so this line is skipped");
        }
        else if (!IsBoundary(word) && !word.IsWord("set") && !word.IsWord("only"))
        {
            string hint = NameTable.Suggestion(word.Text, ["par", "init", "number", "aux", "symmetry", "done"]);
            throw new SyntaxException(word.Position, Unsupported.Keyword(word) ?? $"{word} starts no equation or definition, and is not a keyword{hint}");
        }
    }

    private void ReadList(StatementKind kind, TokenCursor tokens)
    {
        do
        {
            var name = ReadName(tokens);
            if (kind is StatementKind.Initial or StatementKind.Symmetry)
            {
                name = Primed(name, tokens.AcceptPrimes());
            }

            if (tokens.Accept('='))
            {
                AddValue(kind, name, new FormulaParser(tokens).ParseListValue());
            }
            else if (kind is StatementKind.Parameter or StatementKind.Number
                && tokens.Peek().Is('(')
                && tokens.Peek(1).Text == "0")
            {
                SkipInitialValue(name, tokens);
            }
            else if (kind != StatementKind.Symmetry && (tokens.AtEnd || tokens.Peek().Is(',') || tokens.Peek().Kind == TokenKind.Name))
            {
                diagnostics.Warn(name.Position, $"{name} is given no value, so it is 0");
                AddValue(kind, name, new NumberSyntax(name.Position, 0));
            }
            else
            {
                throw tokens.Unexpected($"'=' after {name}");
            }

            tokens.Accept(',');
        }
        while (!tokens.AtEnd);
        openList = kind == StatementKind.Symmetry ? null : kind;
    }

    /// <summary>XPPAUT reads <c>par x(0)=2</c> as a parameter called "x(0)", which leaves x as it was.</summary>
    private void SkipInitialValue(Token name, TokenCursor tokens)
    {
        tokens.Expect('(');
        tokens.Next();
        tokens.Expect(')');
        tokens.Expect('=');
        new FormulaParser(tokens).ParseListValue();
        diagnostics.Warn(
            name.Position,
            $"'{name.Text}(0)' in this list sets no initial value, as in XPPAUT; write init {name.Text}=... for that");
    }

    /// <summary>Options are for XPPAUT's integrator and plots, but two of them bear on what the equations mean.</summary>
    private void ReadOptions(TokenCursor tokens)
    {
        while (!tokens.AtEnd)
        {
            var key = tokens.Next();
            if (!tokens.Accept('='))
            {
                continue;
            }

            if (key.StartsWith("meth") && tokens.Peek().StartsWith("d"))
            {
                throw new SyntaxException(key.Position, $"the method {tokens.Peek()} makes the equations a map; {Unsupported.Maps}");
            }

            if (key.IsWord("t0") && tokens.Peek().Text.Trim('0', '.').Length > 0)
            {
                double sign = tokens.Accept('-') ? -1 : 1;
                template.StartTime = double.TryParse(tokens.Peek().Text, CultureInfo.InvariantCulture, out double start) && double.IsFinite(start) ? sign * start : 0;
                diagnostics.Warn(key.Position, "the initial state is taken at t = 0, and at 't0' only if the field is undefined at 0");
            }
        }
    }

    private void Define(StatementKind kind, Token name, TokenCursor tokens, params string[] arguments)
    {
        tokens.Expect('=');
        Add(new Statement(kind, name.Text, name.Position, Formula(tokens), arguments) { Indexed = indexed });
    }

    private Syntax Formula(TokenCursor tokens)
    {
        var parser = new FormulaParser(tokens);
        var formula = parser.ParseToEnd();
        template.HasDerivatives |= parser.HasDerivatives;
        return formula;
    }

    private void AddValue(StatementKind kind, Token name, Syntax value, bool isInitialFormula = false)
    {
        var statement = new Statement(kind, name.Text, name.Position, value) { Indexed = indexed, IsInitialFormula = isInitialFormula };
        if (statement.IsValue && !isInitialFormula && (value is NegationSyntax ? value.Operands[0] : value) is not (NumberSyntax or BracketSyntax))
        {
            diagnostics.Warn(value.Position, $"the value of {name} is read as a whole formula; XPPAUT would read only its leading number");
        }

        Add(statement);
    }

    private void Add(Statement statement)
    {
        var range = OwnRange;
        if (block is not null && range is not null)
        {
            throw new SyntaxException(range.Position, "a statement in a block cannot have a range of its own; use [j]");
        }

        var group = block ?? (range is null && indexed is not null && UsesIndex(indexed) ? repeated : null);
        if (group is null)
        {
            template.Groups.Add(group = new StatementGroup(range));
            repeated = range is null ? repeated : group;
        }

        group.Statements.Add(statement);
    }
}
