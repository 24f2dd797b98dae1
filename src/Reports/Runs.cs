namespace Tori.Reports;

/// <summary>The stretches of a sequence over which something stays the same.</summary>
internal static class Runs
{
    /// <summary>Cuts a sequence where the key of its steps changes; neighbouring runs share an item.</summary>
    public static IEnumerable<(TKey Key, List<T> Items)> Of<T, TKey>(IReadOnlyList<T> items, Func<T, T, TKey> key)
    {
        for (int start = 0, end = 1; end < items.Count; end++)
        {
            var present = key(items[end - 1], items[end]);
            if (end + 1 < items.Count && Equals(key(items[end], items[end + 1]), present))
                continue;
            yield return (present, [.. items.Skip(start).Take(end - start + 1)]);
            start = end;
        }
    }
}
