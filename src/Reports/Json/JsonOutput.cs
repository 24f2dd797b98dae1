using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Tori.Reports.Json;

/// <summary>
/// Tori's conventions over a <see cref="Utf8JsonWriter"/>. A complex number is [re, im], and a number beyond the
/// range of a double is null. A null name makes an item of a list.
/// </summary>
internal sealed class JsonOutput(Utf8JsonWriter writer)
{
    public const int Schema = 1;

    private const int SampleDigits = 15;

    // Beyond this, the power of ten that scales a sample could overflow.
    private const double LargestRounded = 1e200;
    private const double SmallestRounded = 1e-200;

    private const int LongestNumber = 32;

    public static string Document(Action<JsonOutput> body)
    {
        // The default encoder would escape Greek letters and the prime of every equation.
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            var json = new JsonOutput(writer);
            json.Object(null, () =>
            {
                json.Number("schema", Schema);
                body(json);
            });
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static string Document(
        IReadOnlyList<string> variables,
        IReadOnlyDictionary<string, double> parameters,
        IEnumerable<string> warnings,
        Action<JsonOutput> body) => Document(json =>
    {
        json.Texts("variables", variables);
        json.Numbers("parameters", parameters);
        json.Texts("warnings", warnings);
        body(json);
    });

    public void Object(string? name, Action members)
    {
        Begin(name).WriteStartObject();
        members();
        writer.WriteEndObject();
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<JsonOutput, T> members) =>
        List(name, items, item => Object(null, () => members(this, item)));

    public void List<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        Begin(name).WriteStartArray();
        foreach (var item in items)
            write(item);
        writer.WriteEndArray();
    }

    public void Text(string? name, string value) => Begin(name).WriteStringValue(value);

    public void Texts(string name, IEnumerable<string> values) => List(name, values, value => Text(null, value));

    public void Flag(string name, bool value) => writer.WriteBoolean(name, value);

    /// <summary>A missing number leaves its key out.</summary>
    public void Number(string? name, double? value)
    {
        if (value is not { } known)
            return;

        // Adding zero turns -0 into 0.
        if (double.IsFinite(known))
            Begin(name).WriteNumberValue(known + 0.0);
        else
            Begin(name).WriteNullValue();
    }

    public void Pair(string? name, Complex value) => Numbers(name, (double[])[value.Real, value.Imaginary]);

    public void Numbers(string name, IReadOnlyDictionary<string, double> values) => Object(name, () =>
    {
        foreach (var (key, value) in values)
            Number(key, value);
    });

    public void Numbers(string? name, ReadOnlySpan<double> values)
    {
        Begin(name).WriteStartArray();
        foreach (double value in values)
            Number(null, value);
        writer.WriteEndArray();
    }

    public void Numbers(string? name, Complex[] values)
    {
        Begin(name).WriteStartArray();
        foreach (var value in values)
            Pair(null, value);
        writer.WriteEndArray();
    }

    /// <summary>The values as a list of rows, each so wide.</summary>
    public void Rows(string name, double[] values, int width)
    {
        writer.WriteStartArray(name);
        for (int start = 0; start < values.Length; start += width)
            Numbers(null, values.AsSpan(start, width));
        writer.WriteEndArray();
    }

    /// <summary>
    /// Rows of complex numbers to 15 digits, which take a fifth of the time of digits that read back exactly.
    /// </summary>
    public void Samples(string name, double[] real, double[] imaginary, int width)
    {
        writer.WriteStartArray(name);
        for (int start = 0; start < real.Length; start += width)
        {
            writer.WriteStartArray();
            for (int i = start; i < start + width; i++)
            {
                writer.WriteStartArray();
                Rounded(real[i]);
                Rounded(imaginary[i]);
                writer.WriteEndArray();
            }
            writer.WriteEndArray();
        }
        writer.WriteEndArray();
    }

    private void Rounded(double value)
    {
        double size = Math.Abs(value);
        if (size is not (> SmallestRounded and < LargestRounded))
        {
            Number(null, value);
            return;
        }
        var invariant = CultureInfo.InvariantCulture;
        int shift = SampleDigits - 1 - (int)Math.Floor(Math.Log10(size));
        string digits = ((long)Math.Round(size * Math.Pow(10, shift))).ToString(invariant);
        string exponent = (digits.Length - 1 - shift).ToString(invariant);
        string sign = value < 0 ? "-" : "";
        Span<char> text = stackalloc char[LongestNumber];
        text.TryWrite(invariant, $"{sign}{digits.AsSpan(0, 1)}.{digits.AsSpan(1)}e{exponent}", out int length);
        writer.WriteRawValue(text[..length], skipInputValidation: true);
    }

    private Utf8JsonWriter Begin(string? name)
    {
        if (name is not null)
            writer.WritePropertyName(name);
        return writer;
    }
}
