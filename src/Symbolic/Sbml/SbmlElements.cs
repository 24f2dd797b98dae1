using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Tori.Symbolic;

/// <summary>The children and attributes of an SBML element. A fault is a <see cref="SyntaxException"/> at its place.</summary>
internal static class SbmlElements
{
    public static Position Position(this XObject item)
    {
        // The reader gives the column of an element's name, and not of its bracket.
        IXmlLineInfo place = item;
        return new(place.LineNumber, item is XElement ? place.LinePosition - 1 : place.LinePosition);
    }

    public static SyntaxException Error(this XObject item, string message) => new(item.Position(), message);

    public static string Tag(this XElement element) => $"<{Printable(element.Name.LocalName)}>";

    /// <summary>Text from the file on one line, without what a terminal would obey, and cut to the length of a name.</summary>
    public static string Printable(string text)
    {
        static bool IsHidden(char letter) =>
            char.IsControl(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format;
        string plain = string.Concat(text.Take(Limits.NameLength).Select(letter => IsHidden(letter) ? ' ' : letter));
        plain = string.Join(' ', plain.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return text.Length > Limits.NameLength ? (plain is [.., var last] && char.IsHighSurrogate(last) ? plain[..^1] : plain) + "..." : plain;
    }

    /// <summary>Requires that the element has no other core children, so that a misspelt one is not passed over.</summary>
    public static void RequireOnly(this XElement element, params string[] names)
    {
        if (Content(element).FirstOrDefault(child => !names.Contains(child.Name.LocalName)) is { } other)
        {
            throw other.Error($"{other.Tag()} cannot stand in {element.Tag()}{NameTable.Suggestion(other.Name.LocalName, names)}");
        }
    }

    public static XElement? Child(this XElement element, string name) =>
        Content(element).Where(child => child.Name.LocalName == name).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw several[1].Error($"{element.Tag()} can have only one <{name}>"),
        };

    /// <summary>The items of a list such as <c>listOfSpecies</c>, which may be missing.</summary>
    public static XElement[] List(this XElement element, string name, params string[] items)
    {
        var list = element.Child(name);
        list?.RequireOnly(items);
        return list is null ? [] : [.. Content(list)];
    }

    /// <summary>The formula in an element's <c>math</c>; null if there is none.</summary>
    public static XElement? Math(this XElement element) => element.Child("math")?.Elements().ToArray() switch
    {
        null or [] => null,
        [var formula] => formula,
        var several => throw several[1].Error("<math> can hold only one formula"),
    };

    public static string? Text(this XElement element, string attribute) => element.Attribute(attribute)?.Value.Trim();

    public static string Id(this XElement element, string attribute = "id") =>
        Identifier(element, element.Text(attribute) ?? throw element.Error($"{element.Tag()} needs the attribute '{attribute}'"));

    public static string Identifier(XElement place, string text) =>
        text.Length > Limits.NameLength ? throw place.Error($"this id is longer than the limit of {Limits.NameLength} characters")
        : text is [not (>= '0' and <= '9'), ..] && text.All(letter => char.IsLetter(letter) || char.IsAsciiDigit(letter) || letter == '_') ? text
        : throw place.Error($"'{Printable(text)}' is no id, which has letters, digits and '_', and starts with no digit");

    public static bool Flag(this XElement element, string attribute) => element.Text(attribute) switch
    {
        null or "false" or "0" => false,
        "true" or "1" => true,
        var other => throw element.Attribute(attribute)!.Error($"'{attribute}' must be true or false, not '{Printable(other)}'"),
    };

    public static double? Number(this XElement element, string attribute) =>
        element.Attribute(attribute) is { } given ? ParseNumber(given, given.Value) : null;

    /// <summary>A double of XML Schema.</summary>
    public static double ParseNumber(XObject place, string text)
    {
        text = text.Trim();
        if (text is "INF" or "+INF" or "-INF" or "NaN")
        {
            return text == "NaN" ? double.NaN : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        string hint = text.Contains(',', StringComparison.Ordinal) ? "; decimals take a point, not a comma" : "";
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw place.Error($"'{Printable(text)}' is not a number of double precision{hint}");
    }

    /// <summary>The children in the element's own namespace, and its math, without notes and annotations.</summary>
    private static IEnumerable<XElement> Content(XElement element) => element.Elements().Where(child =>
        child.Name.LocalName is not ("notes" or "annotation")
        && (child.Name.LocalName == "math" || child.Name.Namespace == element.Name.Namespace || child.Name.Namespace == XNamespace.None));
}
