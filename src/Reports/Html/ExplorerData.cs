using Tori.Reports.Json;

namespace Tori.Reports.Html;

/// <summary>The JSON that explorer.js reads. A place is a sample, and everything else refers to places by number.</summary>
internal sealed class ExplorerData
{
    /// <summary>
    /// The page has room for so many least and greatest values. Beyond that, only the liveliest variables are offered.
    /// </summary>
    private const int MostExtremes = 120_000;

    /// <summary>For results that were saved without a choice of variables.</summary>
    private const int MostVariables = 60;

    /// <summary>Enough to zoom a thousandfold. Parameters keep all their digits, for canards.</summary>
    private const int Digits = 7;

    private const int MostExponents = 12;

    private readonly Diagram diagram;
    private readonly Sketchbook book;
    private readonly List<(BranchSample Sample, int Branch)> places;
    private readonly Dictionary<BranchSample, int> numbers = [];
    private readonly int[] variables;

    private ExplorerData(Diagram diagram, Drawing drawing)
    {
        this.diagram = diagram;
        places = [.. diagram.Branches.SelectMany((branch, k) => branch.Samples.Select(sample => (sample, k)))];
        var samples = places.ConvertAll(place => place.Sample);
        places.AddRange(drawing.Marks.Select(mark => mark.Sample).Except(samples).Select(sample => (sample, -1)));
        foreach (var (k, place) in places.Index())
            numbers.TryAdd(place.Sample, k);

        book = diagram.Sketchbook?.Value ?? new(Liveliest.Of(samples, MostVariables), [], []);
        int room = Math.Max(2, MostExtremes / (2 * places.Count) - book.Aux.Length);
        variables = room >= book.Variables.Length ? book.Variables : [.. Liveliest.Of(samples, room).Intersect(book.Variables).DefaultIfEmpty(book.Variables[0])];
    }

    /// <summary>A script element that holds data. With every '&lt;' escaped, no text in it can end the element.</summary>
    public static string Of(Diagram diagram, Drawing drawing)
    {
        var data = new ExplorerData(diagram, drawing);
        string text = JsonOutput.Document(json => data.Write(json, drawing));
        return $"<script type=\"application/json\">{text.Replace("<", "\\u003c", StringComparison.Ordinal)}</script>";
    }

    private static double[] Rounded(IEnumerable<double> values) =>
        [.. values.Select(value => Format.Rounded(value, Digits))];

    private void Write(JsonOutput json, Drawing drawing)
    {
        json.Objects("parameters", diagram.Second is { } second ? [diagram.Varied, second] : (ParameterRange[])[diagram.Varied], DiagramWriter.Range);
        json.Objects("quantities", [.. variables.Select(i => (Name: diagram.Variables[i], Column: Array.IndexOf(book.Variables, i))),
            .. book.Aux.Select((name, k) => (Name: name, Column: book.Variables.Length + k))], (_, quantity) =>
        {
            json.Text("name", Wording.Labelled(diagram.Model, quantity.Name));
            json.Number("column", quantity.Column);
        });
        json.Numbers("first", FirstShown());
        json.Number("hidden", diagram.Variables.Count - variables.Length);
        json.Flag("hasSketches", diagram.Sketchbook is not null);
        json.Texts("branches", diagram.Branches.Select(branch => Wording.Name(branch.Kind)));
        json.Objects("places", places, (_, place) => Place(json, place.Sample, place.Branch));
        json.Objects("strokes", drawing.Strokes, (_, stroke) =>
        {
            json.Numbers("places", NumbersOf(stroke.Samples));
            json.Text("colour", stroke.Colour);
            json.Text("name", stroke.Name ?? "");
            json.Flag("dashed", stroke.IsDashed);
        });
        json.Objects("areas", drawing.Tongues, (_, outline) =>
        {
            json.Numbers("places", NumbersOf(outline));
            json.Text("colour", Drawing.TongueColour);
        });
        json.Objects("marks", drawing.Marks, (_, mark) =>
        {
            json.Number("place", numbers[mark.Sample]);
            json.Text("label", mark.Label);
            json.Text("text", Wording.Sentence(mark.Point));
        });
    }

    /// <summary>The quantities of the first plots: the liveliest variable, and then the next two.</summary>
    private double[] FirstShown()
    {
        var samples = places.ConvertAll(place => place.Sample);
        int[] lively = [.. Liveliest.Of(samples, 1), .. Liveliest.Of(samples, 3), .. variables];
        return [.. lively.Intersect(variables).Take(3).Select(i => Array.IndexOf(variables, i))];
    }

    private double[] NumbersOf(List<BranchSample> samples) => [.. samples.Select(sample => numbers[sample])];

    private void Place(JsonOutput json, BranchSample sample, int branch)
    {
        var kind = diagram.Branches.ElementAtOrDefault(branch)?.Kind;
        var picture = book.Pictures.GetValueOrDefault(sample);
        double[] unknown = [.. book.Aux.Select(_ => double.NaN)];
        double[] least = Rounded([.. variables.Select(sample.MinimumOf), .. picture?.AuxMinimum ?? unknown]);
        double[] greatest = Rounded([.. variables.Select(sample.MaximumOf), .. picture?.AuxMaximum ?? unknown]);
        var exponents = Critical(sample, kind).Concat(sample.Exponents).Take(MostExponents);

        json.Number("branch", branch);
        json.Text("kind", KindOf(sample, kind));
        json.Numbers("at", sample.Second is { } second ? [sample.Value, second] : (double[])[sample.Value]);
        json.Numbers("greatest", greatest);
        if (!least.SequenceEqual(greatest))
            json.Numbers("least", least);
        json.Number("period", sample.Period);
        json.Number("rotation", sample.RotationNumber);
        json.Number("unstable", sample.Unstable);
        json.Numbers("exponents", Rounded(exponents.SelectMany(each => (double[])[each.Real, each.Imaginary])));
        SketchbookJson.Write(json, picture?.Sketch);
    }

    /// <summary>The exponents that define a curve, which its samples leave out.</summary>
    private static Complex[] Critical(BranchSample sample, BranchKind? kind) => kind switch
    {
        BranchKind.HopfCurve or BranchKind.NeimarkSackerCurve when sample.Omega is { } omega => [new(0, omega), new(0, -omega)],
        BranchKind.PeriodDoublingCurve => [new(0, 0.5)],
        BranchKind.FoldCurve or BranchKind.CycleFoldCurve or BranchKind.BranchCurve or BranchKind.TongueEdge => [0],
        _ => [],
    };

    /// <summary>A branch begins with a sample of the kind that it leaves.</summary>
    private static string KindOf(BranchSample sample, BranchKind? kind) => sample switch
    {
        _ when kind == BranchKind.HomoclinicCurve => "homoclinic orbit",
        { Period: null } => "equilibrium",
        { Speed: not null } => kind == BranchKind.RotatingWaves ? "rotating wave" : "wave",
        { RotationNumber: not null } when kind is BranchKind.Tori or BranchKind.TorusCurve => "torus",
        _ => "orbit",
    };
}
