namespace Tori.Symbolic;

/// <summary>Bounds that keep time, memory and stack depth in hand for any input.</summary>
internal static class Limits
{
    public const int TextLength = 4_000_000;

    /// <summary>Included files inside one another.</summary>
    public const int IncludeDepth = 32;

    /// <summary>Times that any file is included.</summary>
    public const int Inclusions = 1_000;

    public const int NameLength = 200;

    /// <summary>Brackets, calls and signs inside one another in one formula.</summary>
    public const int Nesting = 200;

    /// <summary>Levels of a formula once the user's functions are written out in it.</summary>
    public const int ExpandedNesting = 1_000;

    /// <summary>Terms written out for all calls of the user's functions.</summary>
    public const int ExpandedTerms = 1_000_000;

    /// <summary>Terms written out for all ranges and sums, those of their indices included.</summary>
    public const int ArrayTerms = 1_000_000;

    public const int Index = 1_000_000_000;

    /// <summary>Variables that a symmetry mixes with each other. Several sets count by the cubes of their sizes.</summary>
    public const int SymmetryBlock = 256;

    public const int SymmetryFrequency = 10_000;

    /// <summary>Primes on one name.</summary>
    public const int Order = 100;

    /// <summary>Operations in solving a system for its highest derivatives.</summary>
    public const int EliminationSteps = 2_000_000;

    public const int Errors = 100;

    /// <summary>Cycles that a forcing term may make in an inferred period.</summary>
    public const int Harmonic = 1_000;
}
