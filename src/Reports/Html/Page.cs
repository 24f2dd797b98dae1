using System.Text;
using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>One page that needs nothing from the network.</summary>
internal static class Page
{
    /// <summary>With its styles and scripts, a page then stays under 5 MB.</summary>
    private const int MostBytes = 4_800_000;

    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

    /// <summary>They share one scope, and each uses only those before it.</summary>
    private static readonly string[] Scripts = ["elements.js", "axes.js", "plot.js", "torus.js", "solution.js", "view.js", "explorer.js", "page.js"];

    public static string Document(string title, string html) =>
        "<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + $"<meta http-equiv=\"Content-Security-Policy\" content=\"{Policy}\">"
        + $"{Element("title", title)}</head><body>{Standalone(html)}</body></html>\n";

    /// <summary>A piece of a page with its styles and scripts, for a notebook too.</summary>
    public static string Standalone(string html) =>
        $"<style>{Asset("report.css")}</style><div class=\"tori\">{html}</div>"
        + $"<script>(() => {{\n\"use strict\";\n{string.Concat(Scripts.Select(Asset))}}})();</script>";

    /// <summary>The parts in order, without those for which there is no room, and with a note if there are any.</summary>
    public static string Fitted(IEnumerable<string> parts)
    {
        var page = new StringBuilder();
        var (room, left) = (MostBytes, 0);
        foreach (string part in parts)
        {
            int size = Encoding.UTF8.GetByteCount(part);
            if (size > room)
            {
                left++;
                continue;
            }
            page.Append(part);
            room -= size;
        }
        string note = $"To keep this page small, it leaves out {Wording.Count(left, "part")}. The JSON and CSV files have everything.";
        return left == 0 ? page.ToString() : Bullets([note], "warnings") + page;
    }
}
