using System.Net;

namespace Tori.Reports.Html;

/// <summary>Pieces of HTML. Every function here takes plain text and escapes it, unless its parameter is called html.</summary>
internal static class Markup
{
    /// <summary>A cell with more characters than this holds words, and may take several lines.</summary>
    private const int LongestUnbroken = 44;

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string Element(string tag, string text) => $"<{tag}>{Text(text)}</{tag}>";

    public static string Section(string title, params IEnumerable<string> html) =>
        $"<section>{Element("h2", title)}{string.Concat(html)}</section>";

    /// <summary>A section that shows only its heading until it is opened.</summary>
    public static string Folded(string title, params IEnumerable<string> html) =>
        $"<details><summary>{Text(title)}</summary>{string.Concat(html)}</details>";

    /// <summary>A figure that explorer.js brings to life. With no script, it stays as it is.</summary>
    public static string Explorer(string html, string caption, string dataHtml) =>
        $"<div class=\"explorer\">{Figure(html, caption)}{dataHtml}</div>";

    public static string Figures(params IEnumerable<string> html) =>
        $"<div class=\"figures\">{string.Concat(html)}</div>";

    public static string Figure(string html, string caption, bool wide = false) => $"<figure{(wide ? " class=\"wide\"" : "")}>{html}{Element("figcaption", caption)}</figure>";

    public static string Bullets(IEnumerable<string> items, string style = "") => $"<ul class=\"{style}\">{string.Concat(items.Select(item => Element("li", item)))}</ul>";

    /// <summary>The first row is the header.</summary>
    public static string Table(IEnumerable<string[]> rows)
    {
        static string Cell(string text, bool isHeader) =>
            text.Length > LongestUnbroken ? $"<td class=\"words\">{Text(text)}</td>" : Element(isHeader ? "th" : "td", text);
        string html = string.Concat(rows.Select((row, k) => $"<tr>{string.Concat(row.Select(cell => Cell(cell.Trim(), k == 0)))}</tr>"));
        return html.Length == 0 ? "" : $"<div class=\"scroll\"><table>{html}</table></div>";
    }

    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
