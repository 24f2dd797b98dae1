using Tori.Benchmarks;

// Each benchmark returns whether its results were right.
var benchmarks = new Dictionary<string, Func<bool>>
{
    ["kernels"] = KernelBenchmark.Run,
    ["backends"] = BackendBenchmark.Run,
    ["torus"] = TorusBenchmark.Run,
    ["cable"] = () => CableBenchmark.Run(args[1..]),
    ["libraries"] = LibraryBenchmark.Run,
    ["reading"] = ReadingBenchmark.Run,
    ["auto"] = () => AutoBenchmark.Run(args[1..]),
    ["curves"] = CurveBenchmark.Run,
    ["warm"] = () => AutoBenchmark.Warm(args[1], args[2]),
    ["large"] = LargeBenchmark.Run,
    ["simulate"] = () => SimulationBenchmark.Run(args[1..]),
    ["newton"] = NewtonBenchmark.Run,
};

if (args is not [var name, ..] || !benchmarks.TryGetValue(name, out var run))
{
    Console.Error.WriteLine($"usage: dotnet run -c Release --project benchmarks -- {string.Join(" | ", benchmarks.Keys)}");
    return 2;
}

return run() ? 0 : 1;
