namespace Tori.Symbolic;

/// <summary>A built-in function. Each row holds its names, its LaTeX, and its value and derivative or its formula in other rows.</summary>
internal sealed class Function
{
    public static readonly Function Exp = Unary("exp", @"\exp", (a, _) => Math.Exp(a), (f, _, _, d) => f * d);
    public static readonly Function Log = Unary("ln log", @"\ln", (a, _) => Math.Log(a), (_, a, _, d) => 1 / a * d);
    public static readonly Function Sqrt = Unary("sqrt", @"\sqrt{#1}", (a, _) => Math.Sqrt(a), (f, _, _, d) => 0.5 / f * d);
    public static readonly Function Sin = Unary("sin", @"\sin", (a, _) => Math.Sin(a), (_, a, _, d) => Cos!.Of(a) * d);
    public static readonly Function Cos = Unary("cos", @"\cos", (a, _) => Math.Cos(a), (_, a, _, d) => -Sin.Of(a) * d);
    public static readonly Function Tan = Unary("tan", @"\tan", (a, _) => Math.Tan(a), (f, _, _, d) => (1 + f.Squared()) * d);
    public static readonly Function Sinh = Unary("sinh", @"\sinh", (a, _) => Math.Sinh(a), (_, a, _, d) => Cosh!.Of(a) * d);
    public static readonly Function Cosh = Unary("cosh", @"\cosh", (a, _) => Math.Cosh(a), (_, a, _, d) => Sinh.Of(a) * d);

    // Slopes are written so that they do not cancel: sech² and not 1 − tanh², (1 − a)(1 + a) and not 1 − a².
    public static readonly Function Tanh = Unary("tanh", @"\tanh", (a, _) => Math.Tanh(a), (_, a, _, d) => (1 / Cosh.Of(a)).Squared() * d);

    public static readonly IReadOnlyList<Function> All =
    [
        Exp, Log, Sqrt, Sin, Cos, Tan, Sinh, Cosh, Tanh,
        Unary("log10", @"\log_{10}", (a, _) => Math.Log10(a), (_, a, _, d) => 1 / Math.Log(10) / a * d),
        Unary("log2", @"\log_{2}", (a, _) => Math.Log2(a), (_, a, _, d) => 1 / Math.Log(2) / a * d),
        Unary("cbrt", @"\sqrt[3]{#1}", (a, _) => Math.Cbrt(a), (f, _, _, d) => 1 / (3 * f.Squared()) * d),
        Unary("asin arcsin", @"\arcsin", (a, _) => Math.Asin(a), (_, a, _, d) => 1 / Sqrt.Of((1 - a) * (1 + a)) * d),
        Unary("acos arccos", @"\arccos", (a, _) => Math.Acos(a), (_, a, _, d) => -1 / Sqrt.Of((1 - a) * (1 + a)) * d),
        Unary("atan arctan", @"\arctan", (a, _) => Math.Atan(a), (_, a, _, d) => 1 / (1 + a.Squared()) * d),
        Unary("asinh arcsinh arsinh", @"\operatorname{arsinh}", (a, _) => Math.Asinh(a), (_, a, _, d) => 1 / Sqrt.Of(1 + a.Squared()) * d),
        Unary("acosh arccosh arcosh", @"\operatorname{arcosh}", (a, _) => Math.Acosh(a), (_, a, _, d) => 1 / Sqrt.Of((a - 1) * (1 + a)) * d),
        Unary("atanh arctanh artanh", @"\operatorname{artanh}", (a, _) => Math.Atanh(a), (_, a, _, d) => 1 / ((1 - a) * (1 + a)) * d),
        Binary("atan2", @"\operatorname{atan2}", Math.Atan2, (_, y, x, d) => x / (x.Squared() + y.Squared()) * d, (_, y, x, d) => -y / (x.Squared() + y.Squared()) * d),
        new("sec", @"\sec", 1, (a, _) => 1 / Cos.Of(a)),
        new("csc cosec", @"\csc", 1, (a, _) => 1 / Sin.Of(a)),
        new("cot cotan", @"\cot", 1, (a, _) => Cos.Of(a) / Sin.Of(a)),
        new("sech", @"\operatorname{sech}", 1, (a, _) => 1 / Cosh.Of(a)),
        new("csch", @"\operatorname{csch}", 1, (a, _) => 1 / Sinh.Of(a)),
        new("coth", @"\coth", 1, (a, _) => 1 / Tanh.Of(a)),
        new("sqr", @"\left(#1\right)^{2}", 1, (a, _) => a.Squared()),
        new("pow", @"\left(#1\right)^{#2}", 2, (a, b) => a.Apply(Operation.Power, b)),
        new("log", @"\log_{#1}\left(#2\right)", 2, (b, a) => Log.Of(a) / Log.Of(b)),
    ];

    private readonly Func<Term, Term, Term> build;

    private Function(string names, string latex, int arity, Func<Term, Term, Term> build, Operation? operation = null)
    {
        Names = names.Split(' ');
        Latex = latex;
        Arity = arity;
        Operation = operation;
        this.build = build;
    }

    public string[] Names { get; }

    /// <summary>An operator that goes before the bracketed arguments, or a pattern with #1 and #2 in their places.</summary>
    public string Latex { get; }

    public int Arity { get; }

    /// <summary>The node's operation; null for a function that is a formula in others.</summary>
    public Operation? Operation { get; }

    /// <summary>The function of that name which takes so many arguments; failing that, any of that name.</summary>
    public static Function? Find(string name, int arity)
    {
        Function? found = null;
        foreach (var function in All)
        {
            if ((found is null || function.Arity == arity) && function.Names.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                found = function;
            }
        }

        return found;
    }

    public Term Of(Term a) => build(a, a);

    public Term Of(Term a, Term b) => build(a, b);

    private static Function Unary(string names, string latex, Func<double, double, double> value, TangentRule rule)
    {
        var operation = new Operation(value, rule);
        return new Function(names, latex, 1, (a, _) => a.Apply(operation), operation);
    }

    private static Function Binary(string names, string latex, Func<double, double, double> value, TangentRule byLeft, TangentRule byRight)
    {
        var operation = new Operation(value, byLeft, byRight);
        return new Function(names, latex, 2, (a, b) => a.Apply(operation, b), operation);
    }
}
