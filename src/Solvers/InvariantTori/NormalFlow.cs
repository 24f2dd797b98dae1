using System.Runtime.InteropServices;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Carries vectors along one trajectory on a torus, behind its tangents. After each step they are made orthonormal
/// again, and the diagonal of that QR factorisation gives their growth across the torus.
/// </summary>
internal sealed class NormalFlow
{
    private readonly ITorusFlow flow;
    private readonly List<double[]> basis;
    private readonly List<double[]> laws;
    private readonly int tangents;
    private readonly double[] growth;
    private double phi;

    /// <summary>At most so many generic vectors, at an angle φ of the section.</summary>
    public NormalFlow(ITorusFlow flow, double start, int most)
    {
        this.flow = flow;
        phi = start;
        int n = flow.Dynamics.Dimension;

        // Under a second forcing, a normal vector is one that leaves its phase alone, and such a vector stays so.
        double[][] phase = [.. Vectors.Indices(n).Skip(flow.Dynamics.ShownVariables.Count).Select(i => Vectors.Unit(n, i))];
        laws = Vectors.Orthonormal([.. flow.Dynamics.Normals, .. phase]);
        basis = phase.Length > 0 ? [] : [.. flow.TangentsAt(phi)];
        tangents = basis.Count;
        growth = new double[Math.Min(most, n - tangents - laws.Count) + 1];
        for (int k = 0; k + 1 < growth.Length; k++)
            basis.Add(Vectors.Generic(n, k));
    }

    /// <summary>
    /// Goes once round θ, and gives the rate at which each vector grew, in θ-time; and last that of the tangents.
    /// </summary>
    public double[] Turn()
    {
        Array.Clear(growth);
        phi = flow.Carry(phi, basis, Orthonormalise) % Math.Tau;

        // The tangents are renewed, since carried ones would drift into any unstable direction.
        double tangential = growth[^1];
        flow.TangentsAt(phi).AsSpan(0, tangents).CopyTo(CollectionsMarshal.AsSpan(basis));
        Orthonormalise();
        growth[^1] = tangential;
        return growth.Times(1 / Math.Tau);
    }

    /// <summary>The unit vector of the exponent with so many larger ones. The flow keeps its orientation.</summary>
    public double[] Direction(int index) => [.. basis[tangents + index]];

    private void Orthonormalise()
    {
        foreach (double[] vector in basis)
            Vectors.ProjectOut(vector, laws);
        double[] triangle = ProductEigenvalues.Orthonormalise(basis);
        for (int k = 0; k < basis.Count; k++)
            growth[k < tangents ? ^1 : k - tangents] += Math.Log(triangle[k * basis.Count + k]);
    }
}
