namespace Tori.Reports.Csv;

/// <summary>A column's name: one of Tori's own, as a plain string is, or one that comes from the model.</summary>
internal sealed record Column(string Name, bool IsFixed)
{
    private const string Prefix = "model ";

    public static implicit operator Column(string name) => new(name, IsFixed: true);

    public static Column Named(string name) => new(name, IsFixed: false);

    public static IEnumerable<Column> Named(IEnumerable<string> names, string prefix = "") =>
        names.Select(name => Named(prefix + name));

    /// <summary>Fixed columns keep their names. A model's name that is taken gets a prefix until it is free.</summary>
    public static IEnumerable<string> UniqueNames(Column[] columns)
    {
        var wanted = columns.Select(column => column.Name).ToHashSet();
        var taken = columns.Where(column => column.IsFixed).Select(column => column.Name).ToHashSet();
        foreach (var column in columns)
        {
            string name = column.Name;
            if (!column.IsFixed && !taken.Add(name))
            {
                while (!wanted.Add(name))
                    name = Prefix + name;
            }
            yield return name;
        }
    }
}
