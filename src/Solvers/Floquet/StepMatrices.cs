using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace Tori.Solvers.Floquet;

/// <summary>
/// The matrices that carry perturbations over Radau steps, for a small model: one step to each vector lane. That rules out
/// pivoting, which the rule's own matrix does not need as long as a step is not stiff.
/// </summary>
internal static class StepMatrices
{
    public const int LargestOrder = 8;

    /// <summary>The rule's own pivots are above 1.</summary>
    private const double SmallestPivot = 0.3;

    /// <summary>The n×n matrix of each step, given A and the step's length at each node; null if a pivot is too small.</summary>
    public static double[]? Of(RadauRule rule, Sparsity pattern, double[] values, double[] lengths)
    {
        int n = pattern.Order, stages = rule.Nodes.Length, size = stages * n, steps = lengths.Length / stages, lanes = Lanes.Count, width = (size + n) * lanes;
        double[] matrices = new double[steps * n * n], system = new double[size * width];
        ref double a = ref MemoryMarshal.GetArrayDataReference(system);
        for (int firstStep = 0; firstStep < steps; firstStep += lanes)
        {
            // Σ_k D_ik Y_k − h A_i Y_i = −D_i0 I
            system.AsSpan().Clear();
            for (int row = 0; row < size; row++)
            {
                for (int k = 0; k <= stages; k++)
                    new Lanes(k < stages ? rule.Derivative[row / n][k + 1] : -rule.Derivative[row / n][0]).StoreUnsafe(ref a, (nuint)(row * width + (k * n + row % n) * lanes));
            }
            for (int node = firstStep * stages; node < Math.Min(steps, firstStep + lanes) * stages; node++)
            {
                int corner = node % stages * n * (width + lanes) + node / stages - firstStep;
                for (int e = 0; e < pattern.Count; e++)
                    system[corner + pattern.Rows[e] * width + pattern.Columns[e] * lanes] -= lengths[node] * values[node * pattern.Count + e];
            }

            // Only the last stage is wanted, so only its rows are cleared above the diagonal.
            for (int k = 0; k < size; k++)
            {
                var pivot = Vector.LoadUnsafe(ref a, (nuint)(k * (width + lanes)));
                if (!Vector.GreaterThanAll(Vector.Abs(pivot), new Lanes(SmallestPivot)))
                    return null;
                var inverse = Lanes.One / pivot;
                for (int i = Math.Min(k + 1, size - n); i < size; i++)
                {
                    var factor = i == k ? Lanes.Zero : inverse * Vector.LoadUnsafe(ref a, (nuint)(i * width + k * lanes));
                    for (nuint to = (nuint)(i * width + (k + 1) * lanes), from = (nuint)(k * width + (k + 1) * lanes), end = (nuint)((i + 1) * width); to < end; to += (nuint)lanes, from += (nuint)lanes)
                        (Vector.LoadUnsafe(ref a, to) - factor * Vector.LoadUnsafe(ref a, from)).StoreUnsafe(ref a, to);
                }
            }
            for (int lane = 0; lane < Math.Min(lanes, steps - firstStep); lane++)
            {
                for (int i = 0, row = size - n; i < n; i++, row++)
                {
                    double inverse = 1 / system[row * (width + lanes) + lane];
                    for (int k = 0; k < n; k++)
                        matrices[((firstStep + lane) * n + i) * n + k] = inverse * system[row * width + (size + k) * lanes + lane];
                }
            }
        }
        return matrices;
    }
}
