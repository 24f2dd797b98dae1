using Tori.Reports.Text;

namespace Tori.Reports.Json;

/// <summary>The JSON of <c>tori check</c>.</summary>
internal static class FieldWriter
{
    public static string Of(VectorField field) => JsonOutput.Document(field.Variables, field.Parameters, field.Model?.Warnings ?? [], json =>
    {
        json.Texts("equations", field.Model?.Equations ?? []);
        json.Numbers("state", (double[])[.. field.InitialState]);
        var (time, rates) = field.AtStart();
        json.Numbers("field", rates);
        json.Number("time", time);
        json.Number("period", FieldText.Period(field));
    });
}
