using System.Text;
using Tori.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8);
using var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
using var interruption = new Interruption();
return Commands.Run(args, new Terminal(Console.OpenStandardInput, output, error, ShowsProgress: !Console.IsErrorRedirected, interruption.Token));
