using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>The leading Lyapunov exponents normal to a torus, in θ-time, along one long trajectory on it.</summary>
internal sealed record NormalExponents(double[] Values, double Error)
{
    private const int MostKept = 6;

    public int Unstable => Values.Count(value => value > 0);

    /// <summary>The exponent nearest the axis.</summary>
    public double Slowest => Values.MinBy(Math.Abs);

    public bool HasSign => Error < 0.5 * Math.Abs(Slowest);

    /// <summary>These exponents, with an expected value for the slowest if its own sign could not be measured.</summary>
    public NormalExponents OrExpecting(double expected, double error) => HasSign ? this : new(Array.ConvertAll(Values, value => value == Slowest ? expected : value), error);

    /// <summary>Doubles the length of the trajectory until the slowest exponent is known to the given share of itself.</summary>
    public static NormalExponents Of(TorusFlow flow, double start, double share, int mostTurns)
    {
        var (surface, rule) = (flow.Surface, TorusFlow.Rule);
        var (problem, grid, pattern) = (surface.Problem, surface.Problem.Grid, surface.Problem.Orbit.Dynamics.Pattern);
        int n = problem.Dimension, stages = rule.Nodes.Length, nodes = flow.Steps.Points * stages, count = Math.Min(MostKept, n - problem.FreeRates - problem.Orbit.Dynamics.Laws.Count);
        double[] series = surface.X[..^1], angles = new double[nodes], timeRates = new double[nodes], states = new double[nodes * n], work = new double[stages * n * count];
        double[][] stateRows = flow.AtNodes(series);
        double[][][] tangentRows = [flow.AtNodes(grid.PhiDerivative(series)), .. problem.IsForced ? [] : (double[][][])[flow.AtNodes(grid.ThetaDerivative(series))]];
        double step = flow.Steps.Angle(1), phi = start;
        double[] times = grid.Theta.PhasesAt([.. Enumerable.Range(0, nodes).Select(node => (node / stages + rule.Nodes[node % stages]) * step)]).Times(problem.IsForced ? 1 / surface.Frequency : 0);

        List<double[]> basis = [.. Enumerable.Range(0, count).Select(k => Vectors.Generic(n, k))];
        BandLu? factors = null;
        double[] Turn()
        {
            phi = flow.Turn(phi, angles, timeRates).Phi % Math.Tau;
            for (int node = 0; node < nodes; node++)
                Series.Evaluate(stateRows[node], angles[node], states.AsSpan(node * n, n));
            double[] jacobians = problem.Orbit.Dynamics.At(surface.Parameters, times, states).Jacobian(), lengths = timeRates.Times(step), growth = new double[count];
            for (int last = stages - 1; last < nodes; last += stages)
            {
                factors = rule.Factor(pattern, jacobians.AsSpan((last + 1 - stages) * pattern.Count), lengths.AsSpan(last + 1 - stages), factors);
                rule.Advance(pattern, factors, basis, work);
                var tangents = Vectors.Orthonormal([.. Array.ConvertAll(tangentRows, rows => Series.Evaluate(rows[last], n, angles[last])), .. problem.Orbit.Dynamics.Normals]);
                basis.ForEach(vector => Vectors.ProjectOut(vector, tangents));
                double[] triangle = ProductEigenvalues.Orthonormalise(basis);
                for (int k = 0; k < count; k++)
                    growth[k] += Math.Log(triangle[k * count + k]) / Math.Tau;
            }
            return growth;
        }

        double[] Average(List<double[]> turns) =>
            turns.Select((growth, k) => growth.Times(TorusFlow.Window(k, turns.Count))).Aggregate((sum, term) => sum.Plus(1, term)).Times(1 / turns.Select((_, k) => TorusFlow.Window(k, turns.Count)).Sum());

        Turn();
        List<double[]> history = [];
        for (int turns = 32; ; turns *= 2)
        {
            while (history.Count < turns)
                history.Add(Turn());
            double[] whole = Average(history);
            int slowest = Array.IndexOf(whole, whole.MinBy(Math.Abs));
            double error = Math.Max(Math.Abs(whole[slowest] - Average(history[(turns / 2)..])[slowest]), Math.Abs(whole[slowest] - Average(history[(turns / 4)..])[slowest]));
            if (error > share * Math.Abs(whole[slowest]) && turns < mostTurns)
                continue;
            // Steps that resolve the torus do not resolve a much faster decay, whose exponent is then only a bound.
            return new([.. whole.OrderDescending().Where((value, k) => k == 0 || value * step > -1)], error);
        }
    }
}
