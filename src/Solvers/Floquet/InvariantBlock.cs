using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Floquet;

/// <summary>The Floquet vectors of one cluster of exponents, by inverse iteration on all of them together, so that they may be multiple.</summary>
internal static class InvariantBlock
{
    /// <summary>Orthonormal periodic functions that span the space of the exponents nearest the shift, which is in θ-time.</summary>
    public static List<ComplexField> Of(BaseSolution orbit, Complex shift, int size, ExponentKind kind)
    {
        var mesh = orbit.Mesh;
        var system = new ShiftedSystem(orbit.Operator, shift * orbit.Frequency);
        // For a negative multiplier, q e^{iθ/2} is to be real; q = g + conj(g) e^{−iθ} is so, and the solves keep it so.
        var back = new ComplexField(Array.ConvertAll(mesh.Phases, Math.Cos), Array.ConvertAll(mesh.Phases, phase => -Math.Sin(phase)));
        List<ComplexField> block = [.. Enumerable.Range(0, size).Select(k => CriticalMode.Generic(mesh, orbit.Dimension, k)).Select(start => kind switch
        {
            ExponentKind.Real => ComplexField.Of(start.Real),
            ExponentKind.Antiperiodic => start.Plus(1, start.Conjugate().TimesPointwise(back)),
            _ => start,
        })];
        for (int iteration = 0; iteration < 60; iteration++)
        {
            double change = 0;
            List<ComplexField> next = [];
            foreach (var vector in block)
            {
                var image = Rest(Rest(system.Solve(vector), next), next);
                next.Add(image.Times(1 / Math.Sqrt(mesh.Inner(image, image).Real)));
                change = Math.Max(change, Rest(next[^1], block).Norm() / next[^1].Norm());
            }
            block = next;
            if (change < 1e-12 && iteration > 0)
                break;
        }
        return block;

        ComplexField Rest(ComplexField vector, List<ComplexField> basis) => basis.Aggregate(vector, (rest, unit) =>
            rest.Plus(mesh.Inner(unit, rest) is var part && kind == ExponentKind.Complex ? -part : -part.Real, unit));
    }
}
