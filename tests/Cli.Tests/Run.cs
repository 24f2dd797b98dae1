using System.Text;
using System.Text.Json;

namespace Tori.Cli.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static string Shipped(string name) => Path.Combine(AppContext.BaseDirectory, "models", name + ".ode");

    public static Run Of(params string[] arguments) => With("", arguments);

    public static Run With(string input, string[] arguments, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        int exitCode = Commands.Run(arguments, new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, ShowsProgress: false, cancellation));
        return new(exitCode, output.ToString(), error.ToString());
    }
}

/// <summary>A folder that is removed after the test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tori");

    public string this[string name] => Path.Combine(folder.FullName, name);

    public void Dispose() => folder.Delete(recursive: true);
}
