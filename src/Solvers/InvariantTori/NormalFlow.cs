using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Carries vectors along one trajectory on a torus by the linearised flow. After each step they are made normal to the
/// torus and orthonormal again, and the diagonal of that QR factorisation gives their growth.
/// </summary>
internal sealed class NormalFlow
{
    private readonly TorusFlow flow;
    private readonly Dynamics dynamics;
    private readonly int n;

    /// <summary>The φ-series of the state at each collocation node of a turn.</summary>
    private readonly double[][] stateRows;

    /// <summary>The same for each tangent whose rate is free.</summary>
    private readonly double[][][] tangentRows;

    /// <summary>The model's t, φ, dt/ds and the state at each node of the present turn.</summary>
    private readonly double[] times, angles, timeRates, states;

    private readonly List<double[]> basis;
    private readonly double[] work;
    private BandLu? factors;
    private double phi;

    /// <summary>So many generic vectors, at an angle φ of the section s = 0.</summary>
    public NormalFlow(TorusFlow flow, double start, int count)
    {
        var problem = flow.Surface.Problem;
        this.flow = flow;
        dynamics = problem.Orbit.Dynamics;
        n = problem.Dimension;
        phi = start;

        double[] series = flow.Surface.X[TorusProblem.Shape];
        stateRows = flow.AtNodes(series);
        double[][] phiTangent = flow.AtNodes(problem.Grid.PhiDerivative(series));
        tangentRows = problem.IsForced
            ? [phiTangent]
            : [phiTangent, flow.AtNodes(problem.Grid.ThetaDerivative(series))];

        times = problem.Grid.Theta.PhasesAt(NodeAngles(flow)).Times(problem.IsForced ? 1 / flow.Surface.Frequency : 0);
        angles = new double[flow.NodeCount];
        timeRates = new double[flow.NodeCount];
        states = new double[flow.NodeCount * n];
        work = new double[TorusFlow.Stages * n * count];
        basis = [.. Enumerable.Range(0, count).Select(k => Vectors.Generic(n, k))];
    }

    /// <summary>Goes once round θ, and gives the rate at which each vector grew, in θ-time.</summary>
    public double[] Turn()
    {
        phi = flow.Turn(phi, angles, timeRates).Phi % Math.Tau;
        for (int node = 0; node < angles.Length; node++)
            Series.Evaluate(stateRows[node], angles[node], states.AsSpan(node * n, n));
        double[] jacobians = dynamics.At(flow.Surface.Parameters, times, states).Jacobian();
        double[] lengths = timeRates.Times(flow.Steps.Angle(1));

        var pattern = dynamics.Pattern;
        int stages = TorusFlow.Stages;
        var growth = new double[basis.Count];
        for (int first = 0; first < angles.Length; first += stages)
        {
            var stepJacobians = jacobians.AsSpan(first * pattern.Count);
            factors = TorusFlow.Rule.Factor(pattern, stepJacobians, lengths.AsSpan(first), factors);
            TorusFlow.Rule.Advance(pattern, factors, basis, work);
            KeepNormal(first + stages - 1);
            double[] triangle = ProductEigenvalues.Orthonormalise(basis);
            for (int k = 0; k < growth.Length; k++)
                growth[k] += Math.Log(triangle[k * growth.Length + k]) / Math.Tau;
        }
        return growth;
    }

    /// <summary>s at each node of a turn.</summary>
    private static double[] NodeAngles(TorusFlow flow)
    {
        int stages = TorusFlow.Stages;
        double step = flow.Steps.Angle(1);
        var nodes = new double[flow.NodeCount];
        for (int node = 0; node < nodes.Length; node++)
            nodes[node] = (node / stages + TorusFlow.Rule.Nodes[node % stages]) * step;
        return nodes;
    }

    /// <summary>Removes from the basis the tangents at a node, and the normals of the conservation laws.</summary>
    private void KeepNormal(int node)
    {
        double[][] tangents = Array.ConvertAll(tangentRows, rows => Series.Evaluate(rows[node], n, angles[node]));
        var excluded = Vectors.Orthonormal([.. tangents, .. dynamics.Normals]);
        foreach (double[] vector in basis)
            Vectors.ProjectOut(vector, excluded);
    }
}
