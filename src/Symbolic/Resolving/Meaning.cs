namespace Tori.Symbolic;

/// <summary>What a name or a call in a formula refers to.</summary>
internal abstract class Meaning
{
    public static readonly Meaning Time = new Reserved();
    public static readonly Meaning Pi = new Reserved();
    public static readonly Meaning Euler = new Reserved();

    /// <summary>A name that the model declares.</summary>
    internal sealed class Declared(Statement statement) : Meaning
    {
        public Statement Statement => statement;
    }

    /// <summary>An argument of the function whose body this is.</summary>
    internal sealed class Argument(int index) : Meaning
    {
        public int Index => index;
    }

    internal sealed class BuiltIn(Function function) : Meaning
    {
        public Function Function => function;
    }

    private sealed class Reserved : Meaning;
}
