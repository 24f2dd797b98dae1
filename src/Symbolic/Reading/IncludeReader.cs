using System.Text;

namespace Tori.Symbolic;

/// <summary>Writes included files out in a model's text, so that the text needs none of them again.</summary>
internal sealed class IncludeReader(string modelSource, string modelFolder, Diagnostics diagnostics)
{
    private readonly StringBuilder whole = new();
    private readonly List<Position> parts = [];
    private readonly List<string> files = [];

    // The included files that are being read, each inside the one before.
    private readonly Stack<string> open = [];
    private int wholeLine = 1;
    private int inclusions;
    private long characters;

    /// <summary>A text that is not from a file includes from the current folder, as XPPAUT does.</summary>
    public static SourceText Read(string text, bool isFile, Diagnostics diagnostics)
    {
        string source = diagnostics.Source;
        string[] own = isFile ? [Path.GetFullPath(source)] : [];
        if (text.Length > Limits.TextLength
            || SbmlFile.IsXml(text)
            || !text.Contains(IncludeLine.Word, StringComparison.OrdinalIgnoreCase))
        {
            return new(text, Array.AsReadOnly(own), []);
        }

        string folder = isFile ? Path.GetDirectoryName(source) ?? "" : "";
        var reader = new IncludeReader(source, folder, diagnostics) { characters = text.Length };
        reader.files.AddRange(own);
        reader.Copy(text, source, folder);
        return new(reader.whole.ToString(), reader.files.AsReadOnly(), [.. reader.parts]);
    }

    /// <summary>Copies one file, and those that it includes.</summary>
    private void Copy(string text, string source, string folder)
    {
        var lexer = new Lexer(SourceText.Plain(text), new Diagnostics(source));
        bool isIncluded = open.Count > 0;
        var part = StartPart(source, 1);
        int copied = 0, end = text.Length;
        while (!lexer.AtEnd)
        {
            int start = lexer.Offset, line = lexer.Line;
            var ahead = lexer.LineAhead;
            wholeLine = part.Order + line - part.Line;
            bool endsInclusion = isIncluded && ahead.TrimEnd() is "#done";
            if (StatementParser.IsDone(lexer.NextStatement()) || endsInclusion)
            {
                // The end of an included file is not the end of the model.
                end = isIncluded ? start : end;
                break;
            }

            if (IncludeLine.Parse(ahead) is not { } include)
            {
                continue;
            }

            var place = new Position(line, 1) { Source = source, Order = wholeLine };
            if (Find(include, folder, place) is { } path)
            {
                whole.Append(text, copied, start - copied);
                Include(include.Name, path, place);
                copied = Math.Min(lexer.Offset, text.Length);
                part = StartPart(source, lexer.Line);
            }

            wholeLine = part.Order + lexer.Line - part.Line;
        }

        var rest = text.AsSpan(copied, end - copied);
        whole.Append(rest);
        wholeLine = part.Order + Lexer.CountLineEnds(rest);
    }

    private Position StartPart(string source, int line)
    {
        parts.Add(new Position(line, 1) { Source = source, Order = wholeLine });
        return parts[^1];
    }

    /// <summary>The path of the file to read; null if the line stays a comment.</summary>
    private string? Find(IncludeLine include, string folder, Position place)
    {
        // XPPAUT looks where it runs, which is usually the model's folder, even from a file in another.
        string[] candidates = [Path.Combine(folder, include.Name), Path.Combine(modelFolder, include.Name)];
        string? path = Array.Find(candidates, File.Exists);
        if (include.IsExact && path is null)
        {
            diagnostics.Suspect(place, $"there is no file '{candidates[0]}' to include, so this line is a comment");
        }
        else if (!include.IsExact && path is not null)
        {
            diagnostics.Suspect(place, $"'{path}' is not included: '#include' must start its line, in lower case");
        }

        return include.IsExact ? path : null;
    }

    private void Include(string name, string path, Position place)
    {
        string fullPath = Path.GetFullPath(path);
        RequireRoom(path, fullPath, place);
        string text = Load(path, place);
        string opening = $"# start of '{name}'\n", closing = $"# end of '{name}'\n";
        if ((characters += opening.Length + text.Length + closing.Length) > Limits.TextLength)
        {
            throw diagnostics.Fatal(
                place, $"with '{path}', the text is longer than the limit of {Limits.TextLength} characters");
        }

        if (!files.Contains(fullPath))
        {
            files.Add(fullPath);
        }

        whole.Append(opening);
        wholeLine++;
        open.Push(fullPath);
        Copy(text, path, Path.GetDirectoryName(path) ?? "");
        open.Pop();
        if (whole[^1] != '\n')
        {
            // After a lone carriage return this completes a line end, and adds none.
            wholeLine += whole[^1] == '\r' ? 0 : 1;
            whole.Append('\n');
        }

        whole.Append(closing);
        wholeLine++;
    }

    private void RequireRoom(string path, string fullPath, Position place)
    {
        if (open.Contains(fullPath) || path == modelSource)
        {
            throw diagnostics.Fatal(place, $"'{path}' includes itself");
        }

        if (open.Count == Limits.IncludeDepth)
        {
            throw diagnostics.Fatal(place, $"included files are nested beyond the limit of {Limits.IncludeDepth}");
        }

        if (++inclusions > Limits.Inclusions)
        {
            throw diagnostics.Fatal(place, $"files are included more often than the limit of {Limits.Inclusions}");
        }
    }

    private string Load(string path, Position place)
    {
        try
        {
            // Pipes and devices have no length, and reading one might never end.
            var file = new FileInfo(path);
            if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: 0 })
            {
                diagnostics.Suspect(place, $"'{path}' is empty or not a plain file, so nothing is included");
                return "";
            }

            using var stream = File.OpenRead(path);
            return SourceDecoder.Decode(stream);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw diagnostics.Fatal(place, $"'{path}' cannot be included: {failure.Message}");
        }
    }
}
