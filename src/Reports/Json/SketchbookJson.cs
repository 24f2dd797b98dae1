namespace Tori.Reports.Json;

/// <summary>Writes and reads the key <c>sketches</c> of a study.</summary>
internal static class SketchbookJson
{
    public static void Write(JsonOutput json, Diagram diagram, Sketchbook book)
    {
        json.Texts("variables", Array.ConvertAll(book.Variables, i => diagram.Variables[i]));
        json.Texts("aux", book.Aux);
        json.List("branches", diagram.Branches, branch => json.List(null, branch.Samples, sample => json.Object(null, () =>
        {
            if (!book.Pictures.TryGetValue(sample, out var picture))
                return;
            if (book.Aux.Length > 0)
            {
                json.Numbers("auxMinimum", picture.AuxMinimum);
                json.Numbers("auxMaximum", picture.AuxMaximum);
            }
            Write(json, picture.Sketch);
        })));
    }

    public static void Write(JsonOutput json, Sketch? sketch)
    {
        if (sketch is null)
            return;
        json.Numbers("times", sketch.Times);
        json.List("laps", sketch.Laps, lap => json.Numbers(null, lap));
    }

    public static Sketchbook Read(JsonInput json, string[] variables, Branch[] branches)
    {
        int Place(JsonInput name) =>
            Array.IndexOf(variables, name.Text) is >= 0 and int i ? i : throw name.Error("is no variable");
        var book = new Sketchbook(json["variables"].List(Place), json["aux"].List(name => name.Text), []);
        if (book.Variables.Length == 0)
            throw json["variables"].Error("is empty");
        foreach (var (branch, pictures) in branches.Zip(json["branches"].List(item => item, branches.Length)))
        {
            foreach (var (sample, picture) in branch.Samples.Zip(pictures.List(item => item, branch.Samples.Count)))
            {
                double[] Aux(string name) => book.Aux.Length == 0 ? [] : picture[name].NumbersOrGaps(book.Aux.Length);
                book.Pictures[sample] = new(Aux("auxMinimum"), Aux("auxMaximum"), Sketch(picture, book));
            }
        }
        return book;
    }

    private static Sketch? Sketch(JsonInput json, Sketchbook book)
    {
        if (json.Find("times")?.Numbers() is not { } times)
            return null;
        double[][] laps = json["laps"].List(lap => lap.NumbersOrGaps(times.Length * (book.Variables.Length + book.Aux.Length)));
        return times.Length > 1 && laps.Length > 0 ? new(times, laps) : throw json.Error("has an empty sketch");
    }
}
