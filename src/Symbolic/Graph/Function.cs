namespace Tori.Symbolic;

/// <summary>
/// A built-in function. Each row holds its names, its LaTeX, and its value and derivative or its formula in other rows.
/// </summary>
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

    public static readonly Function Atan2 = Binary("atan2", @"\operatorname{atan2}", Math.Atan2, (_, y, x, d) => x / (x.Squared() + y.Squared()) * d, (_, y, x, d) => -y / (x.Squared() + y.Squared()) * d);

    private static readonly Function Truth = Step("true", "", 1, (a, _) => a != 0 ? 1 : 0);
    private static readonly Function Heaviside = Step("heav", @"\operatorname{H}", 1, (a, _) => a >= 0 ? 1 : 0);
    private static readonly Function Floor = Step("flr floor", @"\left\lfloor #1\right\rfloor", 1, (a, _) => Math.Floor(a));
    private static readonly Function Less = Step("<", "<", 2, (a, b) => a < b ? 1 : 0);
    private static readonly Operation Truncate = new((a, _) => Math.Truncate(a), Flat) { Piece = (f, _, _) => f };
    private static readonly Operation LogGamma = new(SpecialFunctions.LogGamma, (_, a, order, d) => a.Apply(LogGamma!, 1 + order) * d, Flat);

    /// <summary>if(c)then(a)else(b), which takes three arguments through <see cref="Choose"/>.</summary>
    public static readonly Function If = new("if", "", 3, (a, _) => a);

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
        Atan2,
        new("sec", @"\sec", 1, (a, _) => 1 / Cos.Of(a)),
        new("csc cosec", @"\csc", 1, (a, _) => 1 / Sin.Of(a)),
        new("cot cotan", @"\cot", 1, (a, _) => Cos.Of(a) / Sin.Of(a)),
        new("sech", @"\operatorname{sech}", 1, (a, _) => 1 / Cosh.Of(a)),
        new("csch cosech", @"\operatorname{csch}", 1, (a, _) => 1 / Sinh.Of(a)),
        new("coth cotanh", @"\coth", 1, (a, _) => 1 / Tanh.Of(a)),
        new("sqr", @"\left(#1\right)^{2}", 1, (a, _) => a.Squared()),
        new("pow", @"\left(#1\right)^{#2}", 2, (a, b) => a.Apply(Operation.Power, b)),
        new("log", @"\log_{#1}\left(#2\right)", 2, (b, a) => Log.Of(a) / Log.Of(b)),
        Inverse("arcsec asec", "acos"), Inverse("arccosec arccsc acsc", "asin"), Inverse("arccotan arccot acot", "atan"),
        Inverse("arsech arcsech asech", "acosh"), Inverse("arcosech arccosech arccsch arcsch acsch", "asinh"), Inverse("arcotanh arccotanh arccoth arcoth acoth", "atanh"),

        Unary("erf", @"\operatorname{erf}", (a, _) => SpecialFunctions.Erf(a), (_, a, _, d) => 2 / Math.Sqrt(Math.PI) * Exp.Of(-a.Squared()) * d),
        Unary("erfc", @"\operatorname{erfc}", (a, _) => SpecialFunctions.Erfc(a), (_, a, _, d) => -2 / Math.Sqrt(Math.PI) * Exp.Of(-a.Squared()) * d),
        new("lgamma", @"\ln\Gamma", 1, (a, _) => a.Apply(LogGamma, a.Constant(0))),
        Bessel("besselj", "J", SpecialFunctions.BesselJ, -1), Bessel("bessely", "Y", SpecialFunctions.BesselY, -1), Bessel("besseli", "I", SpecialFunctions.BesselI, 1),

        If, Heaviside, Floor, Less,
        new("quotient", @"\operatorname{quotient}", 2, (a, b) => (a / b).Apply(Truncate)),
        Of("rem", @"\operatorname{rem}", 2, new((a, b) => a % b, (_, _, _, d) => d, (f, a, b, d) => -Quotient(f, a, b) * d) { Piece = Quotient }),
        Step("factorial", @"\left(#1\right)!", 1, (a, _) => SpecialFunctions.Factorial(a)),
        Step("xor", @"\operatorname{xor}", 2, (a, b) => (a != 0) != (b != 0) ? 1 : 0),
        Step("ceil", @"\left\lceil #1\right\rceil", 1, (a, _) => Math.Ceiling(a)),
        Step("sign sgn signum", @"\operatorname{sgn}", 1, (a, _) => Math.Sign(a)),
        Step("not", @"\neg", 1, (a, _) => a == 0 ? 1 : 0),
        Step(">", ">", 2, (a, b) => a > b ? 1 : 0), Step("<=", @"\le", 2, (a, b) => a <= b ? 1 : 0), Step(">=", @"\ge", 2, (a, b) => a >= b ? 1 : 0),
        Step("==", "=", 2, (a, b) => a == b ? 1 : 0), Step("!=", @"\ne", 2, (a, b) => a != b ? 1 : 0),
        Step("&", @"\land", 2, (a, b) => a != 0 && b != 0 ? 1 : 0), Step("|", @"\lor", 2, (a, b) => a != 0 || b != 0 ? 1 : 0),
        Of("abs", @"\left|#1\right|", 1, new((a, _) => Math.Abs(a), (_, a, _, d) => ((2 * Heaviside.Of(a)) - 1) * d) { Piece = (_, a, _) => Heaviside.Of(a) }),
        Of("min", @"\min", 2, new(Math.Min, (_, a, b, d) => Less.Of(a, b).Guarding(d), (_, a, b, d) => (1 - Less.Of(a, b)).Guarding(d)) { Piece = (_, a, b) => Less.Of(a, b) }),
        Of("max", @"\max", 2, new(Math.Max, (_, a, b, d) => (1 - Less.Of(a, b)).Guarding(d), (_, a, b, d) => Less.Of(a, b).Guarding(d)) { Piece = (_, a, b) => Less.Of(a, b) }),
        Of("mod", @"\operatorname{mod}", 2, new((a, b) => a % b < 0 ? (a % b) + b : a % b, (_, _, _, d) => d, (f, a, b, d) => -Quotient(f, a, b) * d) { Piece = Quotient }),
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

    /// <summary>Whether it is written between its arguments, as a comparison is.</summary>
    public static bool IsOperator(string name) => !char.IsLetter(name[0]) && name[0] != '_';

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

    /// <summary>Each branch is guarded, so that one that is undefined does no harm where it is not taken.</summary>
    public static Term Choose(Term condition, Term then, Term otherwise) =>
        Truth.Of(condition).Guarding(then) + (1 - Truth.Of(condition)).Guarding(otherwise);

    private static Term Flat(Term f, Term a, Term b, Term d) => d.Constant(0);

    /// <summary>The whole number k in mod(a, b) = a − k b.</summary>
    private static Term Quotient(Term f, Term a, Term b) => Floor.Of(0.5 + ((a - f) / b));

    private static Function Of(string names, string latex, int arity, Operation operation) =>
        new(names, latex, arity, (a, b) => arity == 1 ? a.Apply(operation) : a.Apply(operation, b), operation);

    private static Function Unary(string names, string latex, Func<double, double, double> value, TangentRule rule) =>
        Of(names, latex, 1, new(value, rule));

    private static Function Binary(string names, string latex, Func<double, double, double> value, TangentRule byLeft, TangentRule byRight) =>
        Of(names, latex, 2, new(value, byLeft, byRight));

    /// <summary>A piecewise constant. It is undefined where an operand is, so that no comparison hides a NaN.</summary>
    private static Function Step(string names, string latex, int arity, Func<double, double, double> value) =>
        Of(names, latex, arity, new((a, b) => double.IsNaN(a) || (arity == 2 && double.IsNaN(b)) ? double.NaN : value(a, b), Flat, Flat) { Piece = (f, _, _) => f });

    private static Function Inverse(string names, string ofReciprocal) =>
        new(names, $@"\operatorname{{{names.Split(' ')[0]}}}", 1, (a, _) => Find(ofReciprocal, 1)!.Of(1 / a));

    /// <summary>The order is truncated; 2 Z_n′ = Z_{n−1} ± Z_{n+1}.</summary>
    private static Function Bessel(string name, string letter, Func<double, double, double> value, double sign)
    {
        Operation? bessel = null;
        bessel = new(value, Flat, (_, n, x, d) => 0.5 * ((n - 1).Apply(bessel!, x) + (sign * (1 + n).Apply(bessel!, x))) * d);
        return new(name, $@"{letter}_{{#1}}\left(#2\right)", 2, (n, x) => n.Apply(Truncate).Apply(bessel, x));
    }
}
