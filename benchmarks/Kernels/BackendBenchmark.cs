using Tori.Compile;

namespace Tori.Benchmarks;

/// <summary>What compiling costs and what it saves: the figures behind the choice of back end in <see cref="Kernel"/>.</summary>
internal static class BackendBenchmark
{
    private static readonly Backend Compiled = (Backend)CompiledTape.HardwareWidth;

    public static bool Run()
    {
        Console.WriteLine("first call, in ms (the first row includes loading each back end)");
        Console.WriteLine($"{"field",-16}{"read",10}{"interpreted",13}{"compiled",10}");
        foreach (var sample in (SampleField[])[.. SampleField.All, Ring(200), Ring(2000)])
        {
            double reading = Timing.Seconds(() => Model.Parse(sample.Text));
            double interpreting = Timing.Seconds(Call(sample, Backend.Interpreted, 1, out _));
            double compiling = Timing.Seconds(Call(sample, Compiled, 1, out _));
            Console.WriteLine($"{sample.Name,-16}{reading * 1e3,10:F1}{interpreting * 1e3,13:F1}{compiling * 1e3,10:F1}");
        }

        Console.WriteLine($"\nlater calls, in ns\n{"field",-16}{"points",10}{"interpreted",13}{"compiled",10}");
        bool agree = true;
        foreach (var sample in SampleField.All)
        {
            foreach (int count in (int[])[1, 16, 256])
            {
                double[] seconds = Timing.MedianSeconds(Call(sample, Backend.Interpreted, count, out var first), Call(sample, Compiled, count, out var second));
                Console.WriteLine($"{sample.Name,-16}{count,10}{seconds[0] * 1e9,13:F0}{seconds[1] * 1e9,10:F0}");
                agree &= first.SequenceEqual(second);
            }
        }

        return agree;
    }

    private static SampleField Ring(int size) => new(
        $"ring_{size}",
        "par d=0.5, a=0.2\n" + string.Join('\n', Enumerable.Range(0, size).Select(i => $"u{i}' = d*(u{(i + size - 1) % size} - 2*u{i} + u{(i + 1) % size}) + u{i}*(1-u{i})*(u{i}-a)")),
        [.. Enumerable.Repeat((0.0, 1.0), size)]);

    private static Action Call(SampleField sample, Backend backend, int count, out double[] output)
    {
        var model = Model.Parse(sample.Text);
        var kernels = new FormulaKernels(model, backend);
        double[] parameters = [.. model.Parameters.Values], times = new double[count], states = sample.States(count);
        double[] result = output = new double[states.Length];
        return () => kernels.Field(new GridPoints(parameters, times, states), result);
    }
}
