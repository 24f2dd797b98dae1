using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace Tori.Solvers.Floquet;

/// <summary>
/// The matrices that carry perturbations over Radau steps, for a small model: one step to each vector lane. That rules
/// out pivoting, which the rule's own matrix does not need as long as a step is not stiff.
/// </summary>
/// <remarks>
/// The stages solve Σ_k D_ik Y_k − h A_i Y_i = −D_i0 I, and the last stage is the step's matrix. The system is stored
/// row by row with its n right-hand sides, and each entry is a vector of lanes.
/// </remarks>
internal static class StepMatrices
{
    /// <summary>The elimination is dense, so larger models use the banded factors of each step.</summary>
    public const int LargestOrder = 8;

    /// <summary>The rule's own pivots are above 1.</summary>
    private const double SmallestPivot = 0.3;

    /// <summary>Each step's n×n matrix, given A and the step's length at each node; null at a small pivot.</summary>
    public static double[]? Of(RadauRule rule, Sparsity pattern, double[] values, double[] lengths)
    {
        int n = pattern.Order;
        int stages = rule.Nodes.Length;
        int size = stages * n;
        int steps = lengths.Length / stages;
        var matrices = new double[steps * n * n];
        var system = new double[size * RowLength(size, n)];
        for (int first = 0; first < steps; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, steps - first);
            var nodeLengths = lengths.AsSpan(first * stages, count * stages);
            SetDerivatives(system, rule, n);
            SubtractJacobians(system, pattern, stages, values.AsSpan(first * stages * pattern.Count), nodeLengths);
            if (!TryEliminate(system, size, n))
                return null;
            ReadLastStage(system, size, n, count, matrices.AsSpan(first * n * n));
        }
        return matrices;
    }

    private static int RowLength(int size, int n) => (size + n) * Lanes.Count;

    /// <summary>Starts every lane with D ⊗ I, and the right-hand sides −D_i0 I.</summary>
    private static void SetDerivatives(double[] system, RadauRule rule, int n)
    {
        int stages = rule.Nodes.Length;
        int width = RowLength(stages * n, n);
        ref double a = ref MemoryMarshal.GetArrayDataReference(system);
        system.AsSpan().Clear();
        for (int row = 0; row < stages * n; row++)
        {
            double[] weights = rule.Derivative[row / n];
            for (int k = 0; k <= stages; k++)
            {
                var entry = new Lanes(k < stages ? weights[k + 1] : -weights[0]);
                entry.StoreUnsafe(ref a, (nuint)(row * width + (k * n + row % n) * Lanes.Count));
            }
        }
    }

    /// <summary>Subtracts h A at each node from its stage's diagonal block, in its step's lane.</summary>
    private static void SubtractJacobians(
        double[] system, Sparsity pattern, int stages, ReadOnlySpan<double> values, ReadOnlySpan<double> lengths)
    {
        int n = pattern.Order;
        int width = RowLength(stages * n, n);
        for (int node = 0; node < lengths.Length; node++)
        {
            var (lane, stage) = Math.DivRem(node, stages);
            int corner = stage * n * (width + Lanes.Count) + lane;
            for (int e = 0; e < pattern.Count; e++)
            {
                int at = corner + pattern.Rows[e] * width + pattern.Columns[e] * Lanes.Count;
                system[at] -= lengths[node] * values[node * pattern.Count + e];
            }
        }
    }

    /// <summary>Gaussian elimination. Only the last stage is wanted, so only its rows are made diagonal.</summary>
    private static bool TryEliminate(double[] system, int size, int n)
    {
        int lanes = Lanes.Count;
        int width = RowLength(size, n);
        ref double a = ref MemoryMarshal.GetArrayDataReference(system);
        for (int k = 0; k < size; k++)
        {
            var pivot = Vector.LoadUnsafe(ref a, (nuint)(k * (width + lanes)));
            if (!Vector.GreaterThanAll(Vector.Abs(pivot), new Lanes(SmallestPivot)))
                return false;
            var inverse = Lanes.One / pivot;
            for (int i = Math.Min(k + 1, size - n); i < size; i++)
            {
                var factor = i == k ? Lanes.Zero : inverse * Vector.LoadUnsafe(ref a, (nuint)(i * width + k * lanes));
                nuint to = (nuint)(i * width + (k + 1) * lanes);
                nuint from = (nuint)(k * width + (k + 1) * lanes);
                nuint end = (nuint)((i + 1) * width);
                for (; to < end; to += (nuint)lanes, from += (nuint)lanes)
                    (Vector.LoadUnsafe(ref a, to) - factor * Vector.LoadUnsafe(ref a, from)).StoreUnsafe(ref a, to);
            }
        }
        return true;
    }

    /// <summary>Divides the last stage's right-hand sides by its diagonal, for each lane that holds a step.</summary>
    private static void ReadLastStage(double[] system, int size, int n, int steps, Span<double> matrices)
    {
        int width = RowLength(size, n);
        for (int lane = 0; lane < steps; lane++)
        {
            for (int i = 0, row = size - n; i < n; i++, row++)
            {
                double inverse = 1 / system[row * (width + Lanes.Count) + lane];
                for (int k = 0; k < n; k++)
                    matrices[(lane * n + i) * n + k] = inverse * system[row * width + (size + k) * Lanes.Count + lane];
            }
        }
    }
}
