using Tori.Solvers.BaseSolutions;
using Tori.Solvers.Fourier;
using Tori.Solvers.Starting;
using Tori.Solvers.Studies;

namespace Tori.Benchmarks;

/// <summary>How the cost of one Newton step on an orbit grows with the number of modes.</summary>
internal static class NewtonBenchmark
{
    private const double TimeTarget = 15, MemoryTarget = 12;

    public static bool Run()
    {
        var study = Models.Load("rossler").With("a", 0.3).With("x", 3).Vary("a", 0.2, 0.4).FromCycle();
        var node = Starter.Find(new Findings(study.Settings));
        // The nearest meshes that span at least 64 to 640 modes.
        int[] modes = [new Mesh(63).Modes, new Mesh(640).Modes];

        // A whole step from a guess that is off in the parameter: residual, Jacobian, factors, and a solve to 1e-10.
        Action Step(int count)
        {
            var problem = node.Problem.On(new Mesh(count));
            double[] guess = problem.Import(node.Problem, node.X);
            guess[BaseProblem.Parameter] += 1e-3;
            return () =>
            {
                BaseSolution at = problem.At(guess);
                _ = at.Solve(at.FixedParameters(), at.Residual, 1e-10) ?? throw new InvalidOperationException("The step failed.");
            };
        }

        var steps = Array.ConvertAll(modes, Step);
        double[] seconds = Timing.MedianSeconds(steps), bytes = Array.ConvertAll(steps, step => Timing.BytesPerCall(step, 20));
        for (int k = 0; k < modes.Length; k++)
            Console.WriteLine($"{modes[k],5} modes: {seconds[k] * 1e6,7:F0} µs, {bytes[k] / 1024,6:F0} KiB allocated");
        Console.WriteLine($"time ratio {seconds[1] / seconds[0]:F1} (target {TimeTarget}), memory ratio {bytes[1] / bytes[0]:F1} (target {MemoryTarget})");
        return true;
    }
}
