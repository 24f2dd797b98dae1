using System.Text;

namespace Tori.Reports.Text;

/// <summary>A model as it was understood.</summary>
internal static class FieldText
{
    public static string Of(VectorField field)
    {
        var text = new StringBuilder();
        var (start, (time, rates)) = (field.InitialState, field.AtStart());
        string Labelled(string name) => Wording.Labelled(field.Model, name);
        string[] Tie(string name) => field.Model?.Tie(name) is { } formula ? [$"follows {formula}"] : [];
        if (field.Model?.Title is { } title)
            text.AppendLine(title).AppendLine();
        if (field.Model is { } model)
            text.AppendLine("Equations").AppendTable([.. model.Equations.Concat(model.Definitions).Select(equation => (string[])[equation])]).AppendLine();
        if (field.Parameters.Count > 0)
            text.AppendLine("Parameters").AppendTable([.. field.Parameters.Select(pair => (string[])[Labelled(pair.Key), Table.Cell(pair.Value, 15), .. Tie(pair.Key)])]).AppendLine();
        text.AppendLine(time == 0 ? "At the start" : $"At the start, t = {Format.Number(time)}").AppendTable([["variable", " state", " field"], .. field.Variables.Select((name, i) => (string[])[Labelled(name), Table.Cell(start[i], 15), Table.Cell(rates[i], 15)])]);
        if (field.Kernels.DependsOnTime)
            text.AppendLine().AppendLine(Period(field) is { } period ? $"Forced, with period {Format.Number(period, 15)}" : "Depends on t, with no period that can be inferred");
        return text.ToString();
    }

    public static double? Period(VectorField field)
    {
        try
        {
            return field.Forcing?.Value(field.ParameterValues);
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
