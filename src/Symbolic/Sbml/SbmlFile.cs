using System.Xml;
using System.Xml.Linq;

namespace Tori.Symbolic;

/// <summary>Opens the XML of an SBML file, and refuses what is not level 2 or 3 core.</summary>
internal static class SbmlFile
{
    private const string PackagePrefix = "http://www.sbml.org/sbml/level3/";

    /// <summary>These packages never change what the equations mean.</summary>
    private static readonly string[] HarmlessPackages = ["core", "layout", "render", "groups", "fbc", "req"];

    /// <summary>No statement of the model language starts so.</summary>
    public static bool IsXml(string text) => text.AsSpan().TrimStart() is ['<', ..];

    /// <summary>The <c>model</c> element, and the level.</summary>
    public static (XElement Model, int Level) Open(string text, Diagnostics diagnostics)
    {
        var root = Parse(text);
        if (root.Name.LocalName != "sbml")
        {
            throw root.Error($"this is XML, but not SBML: its root element is {root.Tag()}");
        }

        int level = root.Text("level") switch
        {
            "2" => 2,
            "3" => 3,
            "1" => throw root.Error("SBML level 1 is not supported; convert the file to level 2 or 3"),
            _ => throw root.Error("the level of this SBML file is not given as 2 or 3"),
        };
        RefusePackages(root, diagnostics);
        diagnostics.ThrowIfErrors();
        root.RequireOnly("model");
        return (root.Child("model") ?? throw root.Error("this SBML file has no <model>"), level);
    }

    private static XElement Parse(string text)
    {
        // XML forbids blanks before its declaration, but pasted text often has them.
        int blanks = text.Length - text.AsSpan().TrimStart().Length;
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            LineNumberOffset = Lexer.CountLineEnds(text.AsSpan(0, blanks)),
        };
        XmlReader Reader() => XmlReader.Create(new StringReader(text[blanks..]), settings);
        try
        {
            using (var scan = Reader())
            {
                RequireShallow(scan);
            }

            using var reader = Reader();
            return XElement.Load(reader, LoadOptions.SetLineInfo | LoadOptions.PreserveWhitespace);
        }
        catch (XmlException broken) when (broken.LineNumber == 0 && text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and int start)
        {
            // The reader gives no place for this refusal.
            throw new SyntaxException(
                new(1 + Lexer.CountLineEnds(text.AsSpan(0, start)), 1), "a DTD is never read, and SBML has no use for one; remove the <!DOCTYPE>");
        }
        catch (XmlException broken)
        {
            // The library's message ends with the place, which ours begins with.
            string reason = SbmlElements.Printable(broken.Message.Split($" Line {broken.LineNumber}, ")[0]);
            throw new SyntaxException(
                new(Math.Max(1, broken.LineNumber), Math.Max(1, broken.LinePosition)), $"this is not well-formed XML: {reason}");
        }
    }

    private static void RequireShallow(XmlReader reader)
    {
        var place = (IXmlLineInfo)reader;
        while (reader.Read())
        {
            if (reader.Depth > Limits.Nesting)
            {
                throw new SyntaxException(
                    new(place.LineNumber, place.LinePosition), $"elements are nested deeper than the limit of {Limits.Nesting}");
            }
        }
    }

    private static void RefusePackages(XElement root, Diagnostics diagnostics)
    {
        var refused = new HashSet<string>();
        void Refuse(XObject place, XNamespace space)
        {
            if (refused.Add(Package(space)))
            {
                diagnostics.Error(place.Position(), $"the model needs the SBML package '{Package(space)}', which is not supported");
            }
        }

        foreach (var flag in root.Attributes().Where(each => each.Name.LocalName == "required" && each.Value.Trim() is "true" or "1"))
        {
            Refuse(flag, flag.Name.Namespace);
        }

        // A file can use a package without saying that it is required.
        foreach (var element in root.Descendants())
        {
            var space = element.Name.Namespace;
            if (space.NamespaceName.StartsWith(PackagePrefix, StringComparison.Ordinal) && !HarmlessPackages.Contains(Package(space)))
            {
                Refuse(element, space);
            }
        }
    }

    /// <summary>A package's namespace ends in …/level3/version1/NAME/version1.</summary>
    private static string Package(XNamespace space) =>
        SbmlElements.Printable(space.NamespaceName.Split('/') is [_, _, _, _, _, _, var name, ..] ? name : space.NamespaceName);
}
