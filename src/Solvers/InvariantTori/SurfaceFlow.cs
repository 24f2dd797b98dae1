namespace Tori.Solvers.InvariantTori;

/// <summary>The linearised flow on a torus that is given as a double series.</summary>
internal sealed class SurfaceFlow : ITorusFlow
{
    private readonly TorusFlow flow;

    /// <summary>The φ-series of the state at each collocation node of a turn.</summary>
    private readonly double[][] stateRows;

    /// <summary>The same at s = 0, of each tangent whose rate is free.</summary>
    private readonly double[][] tangentRows;

    /// <summary>The model's t at each node.</summary>
    private readonly double[] times;

    public SurfaceFlow(TorusFlow flow)
    {
        this.flow = flow;
        var problem = flow.Surface.Problem;
        var grid = problem.Grid;
        double[] series = flow.Surface.X[TorusProblem.Shape];
        stateRows = flow.AtNodes(series);
        double[] byPhi = grid.Row(grid.PhiDerivative(series), 0);
        tangentRows = problem.IsForced ? [byPhi] : [byPhi, grid.Row(grid.ThetaDerivative(series), 0)];

        int stages = TorusFlow.Stages;
        double[] nodes = Array.ConvertAll(
            Vectors.Indices(flow.NodeCount), node => (node / stages + TorusFlow.Rule.Nodes[node % stages]) * LongestStep);
        times = grid.Theta.PhasesAt(nodes).Times(problem.IsForced ? 1 / flow.Surface.Frequency : 0);
    }

    public Dynamics Dynamics => flow.Surface.Problem.Orbit.Dynamics;

    public double LongestStep => flow.Steps.Angle(1);

    public double[][] TangentsAt(double phi) =>
        Array.ConvertAll(tangentRows, row => Series.Evaluate(row, Dynamics.Dimension, phi));

    public double Carry(double phi, List<double[]> vectors, Action afterStep)
    {
        int n = Dynamics.Dimension;
        var angles = new double[flow.NodeCount];
        var timeRates = new double[flow.NodeCount];
        var states = new double[flow.NodeCount * n];
        double next = flow.Turn(phi, angles, timeRates).Phi;
        for (int node = 0; node < angles.Length; node++)
            Series.Evaluate(stateRows[node], angles[node], states.AsSpan(node * n, n));
        double[] jacobians = Dynamics.At(flow.Surface.Parameters, times, states).Jacobian();
        new CollocatedLap(Dynamics.Pattern, jacobians, timeRates.Times(LongestStep)).Carry(vectors, afterStep);
        return next;
    }
}
