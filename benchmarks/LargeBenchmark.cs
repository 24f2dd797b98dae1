using System.Diagnostics;

namespace Tori.Benchmarks;

/// <summary>The first Hopf point, its coefficients and its cycles, for the Brusselator on a line.</summary>
internal static class LargeBenchmark
{
    public static bool Run()
    {
        bool right = true;
        foreach (int unknowns in (int[])[100, 1000])
        {
            var clock = Stopwatch.StartNew();
            var diagram = Models.Read("brusselator-line").With("n", unknowns / 2).Compile().Vary("len", 0.4, 0.6).Orbits(0.6);
            var hopf = (Onset)diagram.Points.Single();
            double error = (hopf.Comparison[^1].Beta / hopf.Exact.Beta - 1).Magnitude;
            Console.WriteLine($"{unknowns,5} unknowns: {clock.Elapsed.TotalSeconds:F1} s, peak {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB; {hopf}; {diagram.Orbits.Single()}");
            right &= error < 1e-3;
        }
        return right;
    }
}
