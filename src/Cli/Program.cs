using System.Text;
using Tori.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;

// The terminal flushes these and reports what fails. Disposing of them would only fail again.
var output = new StreamWriter(StandardStream.Output(), utf8, Terminal.PieceLength);
var error = new StreamWriter(StandardStream.Error(), utf8);

var waits = new Waits();
using var interruption = new Interruption(waits);
var terminal = new Terminal(Console.OpenStandardInput, output, error, !Console.IsErrorRedirected, interruption.Token)
{
    Waits = waits,
    InputPath = OperatingSystem.IsWindows() ? null : "/dev/stdin",
    OutputPath = OperatingSystem.IsWindows() ? null : "/dev/stdout",
};
return Commands.Run(args, terminal);
