using System.Diagnostics;

namespace Tori.Benchmarks;

/// <summary>The seconds of one integration, and its samples variable by variable.</summary>
internal sealed record Sampled(double Seconds, double[] Values);

/// <summary>
/// The other programs of the simulation benchmark. Neither is charged for starting or for reading a model.
/// </summary>
internal sealed class SimulationPeers : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tori-simulate");

    private readonly Process python = Process.Start(
        new ProcessStartInfo("/usr/bin/python3", [Path.Combine(AppContext.BaseDirectory, "Simulation", "lsoda.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;

    public Sampled Lsoda(SimulationTask task, double relative, double absolute)
    {
        string start = string.Join(' ', task.Field.InitialState);
        string request = $"{task.Name} {task.End} {SimulationTask.Samples} {relative} {absolute} {start}";
        python.StandardInput.WriteLine(request);
        string line = python.StandardOutput.ReadLine() ?? throw new InvalidOperationException("scipy failed.");
        double[] answer = Numbers(line);
        return new(answer[0], answer[1..]);
    }

    /// <summary>The time of a run less that of one which writes as many samples over almost no time.</summary>
    public Sampled Cvode(SimulationTask task, double relative, double absolute)
    {
        const double Instant = 1e-9;
        double Seconds(double end)
        {
            string options = $"@ meth=cvode,total={end},dt={end / (SimulationTask.Samples - 1)},bound=1e30\n"
                + $"@ tol={relative},atol={absolute}{task.XppOptions}";
            File.WriteAllText(Path.Combine(folder.FullName, "task.ode"), $"{task.Text}\n{options}\ndone\n");
            return Timing.Seconds(() => Shell.Output("xppaut", ["task.ode", "-silent"], folder.FullName));
        }

        double idle = Seconds(Instant);
        double seconds = Seconds(task.End) - idle;
        double[][] rows = [.. File.ReadLines(Path.Combine(folder.FullName, "output.dat")).Select(Numbers)];
        var columns = Enumerable.Range(1, task.Field.Variables.Count);
        return new(seconds, [.. columns.SelectMany(column => rows.Select(row => row[column]))]);
    }

    public void Dispose()
    {
        python.StandardInput.Close();
        python.WaitForExit();
        python.Dispose();
        folder.Delete(recursive: true);
    }

    private static double[] Numbers(string line) => Array.ConvertAll(
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        word => double.TryParse(word, out double value) ? value : double.NaN);
}
