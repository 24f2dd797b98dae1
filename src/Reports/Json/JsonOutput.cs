using System.Globalization;
using System.Text;

namespace Tori.Reports.Json;

/// <summary>
/// Writes the JSON format. A complex number is [re, im]; a number beyond the range of a double is null. A null name makes an item of a list.
/// It is not built on System.Text.Json, whose loading would be a tenth of a short run.
/// </summary>
internal sealed class JsonOutput
{
    public const int Schema = 1;

    private readonly StringBuilder text = new();
    private bool isFirst = true;

    public static string Document(Action<JsonOutput> body)
    {
        var json = new JsonOutput();
        json.Object(null, () =>
        {
            json.Number("schema", Schema);
            body(json);
        });
        return json.text.ToString();
    }

    public static string Document(IReadOnlyList<string> variables, IReadOnlyDictionary<string, double> parameters, IEnumerable<string> warnings, Action<JsonOutput> body) => Document(json =>
    {
        json.Texts("variables", variables);
        json.Numbers("parameters", parameters);
        json.Texts("warnings", warnings);
        body(json);
    });

    public void Object(string? name, Action members)
    {
        Open(name, '{');
        members();
        Close('}');
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<JsonOutput, T> members) => List(name, items, item => Object(null, () => members(this, item)));

    public void List<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        Open(name, '[');
        foreach (var item in items)
            write(item);
        Close(']');
    }

    public void Text(string? name, string value)
    {
        Begin(name);
        Quote(value);
    }

    public void Texts(string name, IEnumerable<string> values) => List(name, values, value => Text(null, value));

    public void Flag(string name, bool value) => Begin(name).Append(value ? "true" : "false");

    /// <summary>A missing number leaves its key out.</summary>
    public void Number(string? name, double? value)
    {
        if (value is { } known)
            Begin(name).Append(double.IsFinite(known) ? (known + 0.0).ToString("R", CultureInfo.InvariantCulture) : "null");
    }

    public void Pair(string? name, Complex value) => Numbers(name, (double[])[value.Real, value.Imaginary]);

    public void Numbers(string name, IReadOnlyDictionary<string, double> values) => Object(name, () =>
    {
        foreach (var (key, value) in values)
            Number(key, value);
    });

    public void Numbers(string? name, ReadOnlySpan<double> values)
    {
        Open(name, '[');
        foreach (double value in values)
            Number(null, value);
        Close(']');
    }

    public void Numbers(string? name, Complex[] values)
    {
        Open(name, '[');
        foreach (var value in values)
            Pair(null, value);
        Close(']');
    }

    /// <summary>The values as a list of rows, each so wide.</summary>
    public void Rows(string name, double[] values, int width)
    {
        Open(name, '[');
        for (int start = 0; start < values.Length; start += width)
            Numbers(null, values.AsSpan(start, width));
        Close(']');
    }

    /// <summary>Rows of complex numbers to 15 digits, which take a fifth of the time of digits that read back exactly.</summary>
    public void Samples(string name, double[] real, double[] imaginary, int width)
    {
        Open(name, '[');
        for (int i = 0; i < real.Length; i++)
        {
            if (i % width == 0)
                Open(null, '[');
            Open(null, '[');
            Rounded(real[i]);
            Rounded(imaginary[i]);
            Close(']');
            if ((i + 1) % width == 0)
                Close(']');
        }
        Close(']');
    }

    private void Rounded(double value)
    {
        if (Math.Abs(value) is not (> 1e-200 and < 1e200))
        {
            Number(null, value);
            return;
        }
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        string digits = ((long)Math.Round(Math.Abs(value) * Math.Pow(10, 14 - exponent))).ToString(CultureInfo.InvariantCulture);
        Begin(null).Append(value < 0 ? "-" : "").Append(digits[0]).Append('.').Append(digits, 1, digits.Length - 1)
            .Append('e').Append((exponent + digits.Length - 15).ToString(CultureInfo.InvariantCulture));
    }

    private StringBuilder Begin(string? name)
    {
        if (!isFirst)
            text.Append(',');
        isFirst = false;
        return name is null ? text : Quote(name).Append(':');
    }

    private void Open(string? name, char bracket)
    {
        Begin(name).Append(bracket);
        isFirst = true;
    }

    private void Close(char bracket)
    {
        text.Append(bracket);
        isFirst = false;
    }

    private StringBuilder Quote(string value)
    {
        text.Append('"');
        foreach (char letter in value)
        {
            _ = letter switch
            {
                '"' or '\\' => text.Append('\\').Append(letter),
                '\n' => text.Append("\\n"),
                < ' ' => text.Append("\\u").Append(((int)letter).ToString("x4", CultureInfo.InvariantCulture)),
                _ => text.Append(letter),
            };
        }
        return text.Append('"');
    }
}
