using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Floquet;

/// <summary>
/// The Floquet vectors of one cluster of exponents. Inverse iteration acts on all of them together, so the exponents
/// may be multiple.
/// </summary>
internal static class InvariantBlock
{
    /// <summary>The shift is close to the cluster, so far fewer iterations are usual.</summary>
    private const int MostIterations = 60;

    /// <summary>The span has converged when it moves by no more than the error of the linear solves.</summary>
    private const double SpanTolerance = 1e-12;

    /// <summary>
    /// Orthonormal periodic functions that span the space of the exponents nearest the shift, which is in θ-time.
    /// </summary>
    public static List<ComplexField> Of(BaseSolution orbit, Complex shift, int size, ExponentKind kind)
    {
        var mesh = orbit.Mesh;
        var system = new ShiftedSystem(orbit.Operator, shift * orbit.Frequency);
        List<ComplexField> block = [];
        for (int k = 0; k < size; k++)
            block.Add(OfKind(CriticalMode.Generic(mesh, orbit.Dimension, k), mesh, kind));

        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double change = 0;
            List<ComplexField> next = [];
            foreach (var vector in block)
            {
                // Gram–Schmidt needs two passes to be orthogonal to rounding.
                var image = ProjectedOut(system.Solve(vector), next, mesh, kind);
                image = ProjectedOut(image, next, mesh, kind);
                var unit = image.Times(1 / Math.Sqrt(mesh.Inner(image, image).Real));
                next.Add(unit);
                change = Math.Max(change, ProjectedOut(unit, block, mesh, kind).Norm() / unit.Norm());
            }
            block = next;
            if (change < SpanTolerance && iteration > 0)
                break;
        }
        return block;
    }

    /// <summary>Gives a starting vector g the symmetry of its kind, which the solves then keep.</summary>
    private static ComplexField OfKind(ComplexField start, Mesh mesh, ExponentKind kind)
    {
        if (kind == ExponentKind.Complex)
            return start;
        if (kind == ExponentKind.Real)
            return ComplexField.Of(start.Real);

        // For a negative multiplier q e^{iθ/2} must be real, as it is for q = g + conj(g) e^{−iθ}.
        var backwardTurn = new ComplexField(
            Array.ConvertAll(mesh.Phases, Math.Cos),
            Array.ConvertAll(mesh.Phases, phase => -Math.Sin(phase)));
        return start.Plus(1, start.Conjugate().TimesPointwise(backwardTurn));
    }

    /// <summary>The vector without its components along an orthonormal basis.</summary>
    private static ComplexField ProjectedOut(
        ComplexField vector, List<ComplexField> basis, Mesh mesh, ExponentKind kind)
    {
        foreach (var unit in basis)
        {
            // Only real combinations keep the symmetry of the real and anti-periodic kinds.
            Complex component = mesh.Inner(unit, vector);
            vector = vector.Plus(kind == ExponentKind.Complex ? -component : -component.Real, unit);
        }
        return vector;
    }
}
