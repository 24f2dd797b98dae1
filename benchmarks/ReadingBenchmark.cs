using Tori.Compile;

namespace Tori.Benchmarks;

/// <summary>How reading, differentiating and compiling grow with the number of equations.</summary>
internal static class ReadingBenchmark
{
    public static bool Run()
    {
        string text = Models.Read("brusselator-line").Text;
        foreach (int equations in (int[])[200, 2000])
        {
            string sized = text.Replace("n=32", $"n={equations / 2}", StringComparison.Ordinal);
            var model = Model.Parse(sized);
            void Kernels(Backend backend)
            {
                var kernels = new FormulaKernels(model, backend);
                var at = new GridPoints([.. model.Parameters.Values], [0.0], [.. model.InitialState]);
                kernels.Field(at, new double[equations]);
                kernels.Jacobian(at, new double[kernels.JacobianRows.Length]);
            }
            double[] seconds = Timing.MedianSeconds(() => Model.Parse(sized), () => Kernels(Backend.Interpreted));
            double compiled = Enumerable.Range(0, 3).Min(_ => Timing.Seconds(() => Kernels(Backend.Compiled256)));
            Console.WriteLine($"{equations,5} equations: read in {seconds[0] * 1e3:F1} ms; F and J derived in {seconds[1] * 1e3:F1} ms, and compiled in {compiled * 1e3:F0} ms");
        }
        return true;
    }
}
