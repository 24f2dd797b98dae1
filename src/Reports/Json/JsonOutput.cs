using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Tori.Reports.Json;

/// <summary>The building blocks of the JSON format. A complex number is [re, im]; a number beyond the range of a double is null.</summary>
internal static class JsonOutput
{
    public const int Schema = 1;

    public static string Document(IReadOnlyList<string> variables, IReadOnlyDictionary<string, double> parameters, IEnumerable<string> warnings, Action<Utf8JsonWriter> body)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", Schema);
            json.List("variables", variables, json.WriteStringValue);
            json.Object("parameters", () =>
            {
                foreach (var (name, value) in parameters)
                    json.Number(name, value);
            });
            json.List("warnings", warnings, json.WriteStringValue);
            body(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Object(this Utf8JsonWriter json, string name, Action members)
    {
        json.WriteStartObject(name);
        members();
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> members) => json.List(name, items, item =>
    {
        json.WriteStartObject();
        members(json, item);
        json.WriteEndObject();
    });

    public static void List<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        json.Name(name).WriteStartArray();
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    /// <summary>A missing number leaves its key out.</summary>
    public static void Number(this Utf8JsonWriter json, string? name, double? value)
    {
        if (value is { } known && double.IsFinite(known))
            json.Name(name).WriteNumberValue(known + 0.0);
        else if (value is not null)
            json.Name(name).WriteNullValue();
    }

    public static void Pair(this Utf8JsonWriter json, string? name, Complex value) => json.Numbers(name, [value.Real, value.Imaginary]);

    public static void Numbers(this Utf8JsonWriter json, string? name, ReadOnlySpan<double> values)
    {
        json.Name(name).WriteStartArray();
        foreach (double value in values)
            json.Number(null, value);
        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string? name, Complex[] values)
    {
        json.Name(name).WriteStartArray();
        foreach (var value in values)
            json.Pair(null, value);
        json.WriteEndArray();
    }

    private static Utf8JsonWriter Name(this Utf8JsonWriter json, string? name)
    {
        if (name is not null)
            json.WritePropertyName(name);
        return json;
    }
}
