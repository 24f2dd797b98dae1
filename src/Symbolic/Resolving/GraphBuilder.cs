using System.Runtime.CompilerServices;

namespace Tori.Symbolic;

/// <summary>Turns bound formulas into nodes, writing out each call of a user's function once for each set of arguments.</summary>
internal sealed class GraphBuilder(ExpressionGraph graph, Dictionary<Syntax, Meaning> meanings, Diagnostics diagnostics)
{
    private readonly Dictionary<string, Node> calls = [];
    private RemovableSingularities? singularities;
    private int depth;
    private int expandedTerms;

    public ExpressionGraph Graph => graph;

    /// <summary>Whether the time is 0.</summary>
    public bool IsAtStart { get; init; }

    /// <summary>Whether a constant may be infinite or undefined, as in a branch that is never taken.</summary>
    public bool AllowsNonFinite { get; init; }

    /// <summary>What each declared name stands for. A name must be here before a formula that uses it is built.</summary>
    public Dictionary<Statement, Node> Values { get; } = [];

    /// <summary>Where each node that reads the time was first written.</summary>
    public Dictionary<Node, Position> TimePositions { get; } = [];

    /// <summary>A piecewise constant for each switch, which changes where the switch flips, and where that was written.</summary>
    public Dictionary<Node, Position> Switches { get; } = [];

    public Node Build(Statement statement) => Build(statement.Formula, []);

    public static Operation OperationOf(Token symbol) => symbol.Text[0] switch
    {
        '+' => Operation.Add,
        '-' => Operation.Subtract,
        '*' => Operation.Multiply,
        _ => Operation.Divide,
    };

    private Node Build(Syntax syntax, Node[] arguments)
    {
        if (++depth > Limits.ExpandedNesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw diagnostics.Fatal(syntax.Position, $"with its functions written out, this formula is nested too deeply; the limit is {Limits.ExpandedNesting} levels");
        }

        if (arguments.Length > 0 && ++expandedTerms > Limits.ExpandedTerms)
        {
            throw diagnostics.Fatal(syntax.Position, $"written out, the functions exceed the limit of {Limits.ExpandedTerms} terms");
        }

        // A branch that a constant condition rules out is not built, which also ends a recursion.
        var operands = new Node[syntax.Operands.Length];
        bool isChoice = syntax is CallSyntax && meanings[syntax] is Meaning.BuiltIn builtIn && builtIn.Function == Function.If;
        for (int i = 0; i < operands.Length; i++)
        {
            operands[i] = isChoice && i > 0 && operands[0].IsConstant && operands[0].Is(0) == (i == 1) ? Graph.Constant(0) : Build(syntax.Operands[i], arguments);
        }

        var node = syntax switch
        {
            NumberSyntax number => Graph.Constant(number.Value),
            NameSyntax => Name(meanings[syntax], arguments),
            CallSyntax when isChoice => Function.Choose(Graph.Term(operands[0]), Graph.Term(operands[1]), Graph.Term(operands[2])).Node,
            CallSyntax => Call(meanings[syntax], operands),
            ChainSyntax chain => Chain(chain, operands),
            NegationSyntax => Graph.Apply(Operation.Negate, operands[0]),
            _ when operands[0].Is(Math.E) => Function.Exp.Of(Graph.Term(operands[1])).Node,
            _ => Graph.Apply(Operation.Power, operands[0], operands[1]),
        };
        depth--;
        if (syntax is CallSyntax && !node.IsConstant && (isChoice || node.Operation?.Piece is not null))
        {
            Switches.TryAdd(isChoice ? Function.Choose(Graph.Term(operands[0]), Graph.Term(Graph.Constant(1)), Graph.Term(Graph.Constant(0))).Node : Piece(node), syntax.Position);
        }

        return Checked(node, syntax.Position);
    }

    private Node Piece(Node node) =>
        node.Operation!.Piece!(Graph.Term(node), Graph.Term(node.Left!), Graph.Term(node.Right ?? node.Left!)).Node;

    private Node Name(Meaning meaning, Node[] arguments) => meaning switch
    {
        Meaning.Argument argument => arguments[argument.Index],
        Meaning.Declared declared => Values[declared.Statement],
        _ when meaning == Meaning.Time => IsAtStart ? Graph.Constant(0) : Graph.Input(Inputs.Time),
        _ => Graph.Constant(meaning == Meaning.Pi ? Math.PI : Math.E),
    };

    private Node Call(Meaning meaning, Node[] operands)
    {
        if (meaning is Meaning.BuiltIn builtIn)
        {
            return builtIn.Function.Of(Graph.Term(operands[0]), Graph.Term(operands[^1])).Node;
        }

        var function = ((Meaning.Declared)meaning).Statement;
        string key = function.Name;
        foreach (var operand in operands)
        {
            key += $" {operand.Id}";
        }

        if (!calls.TryGetValue(key, out var result))
        {
            calls[key] = result = Build(function.Formula, operands);
        }

        return result;
    }

    private Node Chain(ChainSyntax chain, Node[] operands)
    {
        var result = operands[0];
        for (int i = 1; i < operands.Length; i++)
        {
            var symbol = chain.Operators[i - 1];
            if (symbol.Is('/') && operands[i].Is(0) && !AllowsNonFinite)
            {
                diagnostics.Error(symbol.Position, "division by zero");
                continue;
            }

            result = Graph.Apply(OperationOf(symbol), result, operands[i]);
            result = Checked(chain.IsSum ? result : (singularities ??= new RemovableSingularities(Graph)).Regular(result), symbol.Position);
        }

        return result;
    }

    private Node Checked(Node node, Position position)
    {
        if (node.IsConstant && !double.IsFinite(node.Value) && !AllowsNonFinite)
        {
            diagnostics.Error(position, $"this part of the formula is {(double.IsNaN(node.Value) ? "not a real number" : "infinite")}");
            return Graph.Constant(1);
        }

        // Simplification and composite functions make inner nodes too, a few levels down at most.
        if ((node.Reads & Inputs.Time) != 0 && TimePositions.TryAdd(node, position) && node.Left is not null)
        {
            Checked(node.Left, position);
            Checked(node.Right ?? node.Left, position);
        }

        return node;
    }
}
