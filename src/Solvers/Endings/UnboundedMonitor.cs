using Tori.Solvers.Continuation;

namespace Tori.Solvers.Endings;

/// <summary>
/// Ends a branch whose solutions run off to infinity: a variable grows while the parameters stand still, and no
/// nonlinearity lies ahead that could turn it.
/// </summary>
internal sealed class UnboundedMonitor<T>(Func<Probe<T>, BaseSolution> solutionOf) : Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>The parameters stand still while they stay within this share of their scales.</summary>
    private const double Standstill = 1e-7;

    private const double SteadyGrowth = 4;

    /// <summary>A family of cycles, or a canard, also grows at one value of the parameter, and stays bounded.</summary>
    private const double OrbitGrowth = 1e6;

    /// <summary>A variable that oscillates by less than this share of its value grows as an equilibrium's does.</summary>
    private const double Ripple = 1e-3;

    private double[]? parameters;
    private double[] sizes = [];

    public override BranchEnd? EndAfter(Scanner<T> scan)
    {
        var solution = solutionOf(scan.End);
        double[] now = solution.Dynamics.ToModel(solution.Problem.Magnitudes(solution.X, floor: 1));

        // Towards zero the local scale has no end, so it counts only where the range keeps away from zero.
        bool HasMoved(Axis axis) =>
            Math.Abs(solution.Parameters[axis.Index] - parameters[axis.Index]) > Standstill * (axis.From * axis.To > 0 ? axis.Scale : axis.Width);
        if (parameters is null || Array.Exists(solution.Problem.Axes, HasMoved))
        {
            parameters = solution.Parameters;
            sizes = now;
            return null;
        }

        double[] own = solution.Dynamics.ToModel(solution.Problem.Magnitudes(solution.X, floor: 0));
        double Growth(int i) =>
            own[i] > SteadyGrowth * sizes[i] && HardlyOscillates(solution, i) ? SteadyGrowth : OrbitGrowth;
        int[] grown = Array.FindAll(Vectors.Indices(own.Length), i => own[i] > Growth(i) * sizes[i]);
        if (grown.Length == 0 || NaturalScale.Headroom(solution, now, grown) > 0)
            return null;
        return new(EndReason.Unbounded, $"grows without bound as it nears {Asymptote(solution)}");
    }

    private static bool HardlyOscillates(BaseSolution solution, int variable)
    {
        double[] values = solution.Values;
        double first = values[variable];
        for (int at = variable; at < values.Length; at += solution.Dimension)
        {
            if (Math.Abs(values[at] - first) > Ripple * Math.Abs(first))
                return false;
        }
        return true;
    }

    private static string Asymptote(BaseSolution solution) => string.Join(", ", solution.Problem.Axes.Reverse().Select(axis =>
    {
        double value = solution.Parameters[axis.Index];
        return axis.Describe(axis.Contains(0) && Math.Abs(value) < Standstill * axis.Width ? 0 : value);
    }));
}
