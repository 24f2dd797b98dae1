namespace Tori.Symbolic;

/// <summary>Finds a name exactly if it can, and otherwise ignoring case.</summary>
internal sealed class NameTable
{
    public const int Missing = -1;
    public const int Ambiguous = -2;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int> exact = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> ignoringCase = new(StringComparer.OrdinalIgnoreCase);

    public NameTable(IEnumerable<string> initial)
    {
        foreach (string name in initial)
        {
            Add(name);
        }
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>"; did you mean 'x'?" for the candidate fewest edits away, or nothing when none is close.</summary>
    public static string Suggestion(string name, IEnumerable<string> candidates)
    {
        string? nearest = null;
        int least = Math.Min(3, (name.Length + 1) / 2) + 1;
        foreach (string candidate in candidates)
        {
            if (Math.Abs(candidate.Length - name.Length) < least)
            {
                int distance = EditDistance(name.ToUpperInvariant(), candidate.ToUpperInvariant(), least);
                (nearest, least) = distance < least ? (candidate, distance) : (nearest, least);
            }
        }

        return nearest is null ? "" : $"; did you mean '{nearest}'?";
    }

    /// <summary>The candidate that differs from a name only in case or by one edit; null if there is none.</summary>
    public static string? SlipOf(string name, string[] candidates) =>
        Array.Find(candidates, candidate => EditDistance(name.ToUpperInvariant(), candidate.ToUpperInvariant(), 2) < 2);

    public static string Quoted(IEnumerable<string> items, string separator = ", ") => string.Join(separator, items.Select(item => $"'{item}'"));

    /// <summary>Adds a name at the next index, unless that very spelling is there already.</summary>
    public bool Add(string name)
    {
        if (!exact.TryAdd(name, names.Count))
        {
            return false;
        }

        ignoringCase[name] = ignoringCase.ContainsKey(name) ? Ambiguous : names.Count;
        names.Add(name);
        return true;
    }

    public int FindExactly(string name) => exact.TryGetValue(name, out int index) ? index : Missing;

    /// <summary>The name's index, <see cref="Missing"/> or <see cref="Ambiguous"/>.</summary>
    public int Find(string name) =>
        exact.TryGetValue(name, out int index) || ignoringCase.TryGetValue(name, out index) ? index : Missing;

    /// <summary>The name's index, or an exception that says what kind of name was wanted.</summary>
    public int Require(string name, string kind)
    {
        ArgumentNullException.ThrowIfNull(name);
        int index = Find(name);
        if (index >= 0)
        {
            return index;
        }

        const int Listed = 12;
        string hint = Suggestion(name, names);
        if (hint.Length == 0)
        {
            hint = names.Count == 0 ? "; the model has none" : $"; the model has {Quoted(names.Take(Listed))}{(names.Count > Listed ? ", ..." : "")}";
        }

        throw new ArgumentException(index == Ambiguous ? DescribeAmbiguity(name) : $"unknown {kind} '{name}'{hint}");
    }

    public string DescribeAmbiguity(string name) =>
        $"'{name}' could be {Quoted(names.Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)), " or ")}; spell it as it is declared";

    /// <summary>Insertions, deletions, changes and swaps of neighbours, counted no further than the limit.</summary>
    private static int EditDistance(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int limit)
    {
        int shared = a.CommonPrefixLength(b);
        a = a[shared..];
        b = b[shared..];
        if (a.IsEmpty || b.IsEmpty || limit <= 1)
        {
            return Math.Min(limit, Math.Max(a.Length, b.Length));
        }

        int rest = EditDistance(a[1..], b[1..], limit - 1);
        rest = EditDistance(a[1..], b, rest);
        rest = EditDistance(a, b[1..], rest);
        bool swapped = a.Length > 1 && b.Length > 1 && a[0] == b[1] && a[1] == b[0];
        return 1 + (swapped ? EditDistance(a[2..], b[2..], rest) : rest);
    }
}
