using System.Globalization;
using Tori.Solvers.Continuation;
using Tori.Solvers.Fourier;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.Studies;

namespace Tori.Benchmarks;

/// <summary>The torus of forced van der Pol at ε = 0.3, beside the factorisations that a dense Newton method would need on the same grid.</summary>
internal static class TorusBenchmark
{
    private const double Eps = 0.3;

    private const string DenseFactorisation = """
        import sys, time, numpy, scipy.linalg
        a = numpy.asfortranarray(numpy.random.default_rng(1).standard_normal((int(sys.argv[1]),) * 2))
        times = []
        for _ in range(7):
            b = a.copy(order="F")
            start = time.perf_counter()
            scipy.linalg.lu_factor(b, overwrite_a=True, check_finite=False)
            times.append(time.perf_counter() - start)
        print(sorted(times)[3])
        """;

    public static bool Run()
    {
        var findings = new Findings(Models.Load("forced-van-der-pol").Vary("lam", 0.4, 0.8).Settings with { WithOrbits = true });
        new BranchStudy(findings).Run();
        var terms = findings.Bifurcations.Single(point => point.Type == PointType.NeimarkSacker).Analysis!.Best!;
        var chosen = NearTorus.Find(terms, Eps, TorusFinisher.FirstTolerance).Value.Problem.Grid;
        TorusGrid[] grids = [chosen, new(new Mesh((int)(3.3 * chosen.Theta.Modes)), 3 * chosen.PhiModes)];

        // From the normal form to the converged torus, the chart included.
        (TorusProblem Problem, NewtonResult Result) Solve(TorusGrid grid)
        {
            var chart = NormalFormChart.At(terms, Eps, isWeak: true).On(grid);
            var problem = new TorusProblem(chart, TorusFinisher.FirstTolerance);
            return (problem, Newton.Solve(problem, chart.Guess(), [chart.AmplitudeRow()], problem.Goal).Value);
        }

        Action[] solves = Array.ConvertAll<TorusGrid, Action>(grids, grid => () => Solve(grid));
        double[] seconds = Timing.MedianSeconds(solves), bytes = Array.ConvertAll(solves, solve => Timing.BytesPerCall(solve, 3));
        var solved = Array.ConvertAll(grids, Solve);
        double[] residuals = Array.ConvertAll(solved, each => TorusDefect.Residual(each.Problem.Orbit, each.Problem.Grid, each.Result.X));
        for (int k = 0; k < grids.Length; k++)
        {
            Console.WriteLine($"{grids[k].Theta.Modes} × {grids[k].PhiModes} modes, {grids[k].Points} points: {seconds[k] * 1e3:F1} ms, {bytes[k] / 1e6:F0} MB allocated, "
                + $"{solved[k].Result.Iterations} Newton steps, residual {residuals[k]:g1}");
        }
        Console.WriteLine($"{(double)grids[1].Points / grids[0].Points:F1} times the points: {seconds[1] / seconds[0]:F1} times the time (target 15), {bytes[1] / bytes[0]:F1} times the memory (target 12)");

        // The dense method has the paper's unknowns only, ρ and λ. OpenBLAS is left to choose its own kernels and threads.
        double dense = double.Parse(Shell.Output("/usr/bin/python3", ["-c", DenseFactorisation, $"{chosen.Terms + 1}"], without: ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"]), CultureInfo.InvariantCulture);
        int steps = solved[0].Result.Iterations;
        Console.WriteLine($"dense LU of order {chosen.Terms + 1}: {dense * 1e3:F0} ms, times {steps} steps; ours is {dense * steps / seconds[0]:F1} times faster (target 30)");
        return residuals.Max() <= TorusFinisher.LargestResidual;
    }
}
