using System.Collections;

namespace Tori.Symbolic;

/// <summary>
/// A copy of some names and their values, in the order given, that no cast makes writable.
/// A ReadOnlyDictionary would hand out the dictionary that it wraps as its SyncRoot.
/// </summary>
internal sealed class NamedValues(IEnumerable<KeyValuePair<string, double>> pairs) : IReadOnlyDictionary<string, double>
{
    // A dictionary that is only added to enumerates in the order of adding.
    private readonly Dictionary<string, double> byName = new(pairs);

    public int Count => byName.Count;

    public IEnumerable<string> Keys => [.. byName.Keys];

    public IEnumerable<double> Values => [.. byName.Values];

    public double this[string key] => byName[key];

    public bool ContainsKey(string key) => byName.ContainsKey(key);

    public bool TryGetValue(string key, out double value) => byName.TryGetValue(key, out value);

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() => byName.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
