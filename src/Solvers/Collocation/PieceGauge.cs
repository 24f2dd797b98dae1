using System.Runtime.CompilerServices;

namespace Tori.Solvers.Collocation;

/// <summary>
/// The conditions that fix the ends of the pieces. Moving the end between pieces j − 1 and j by a time ξ changes
/// <code>
///     v by ξ·hat(s)·dv/dt,    log h_{j−1} by ξ/h_{j−1},    log h_j by −ξ/h_j,
/// </code>
/// where the hat is 1 at that end and falls to 0 at the next ones. The solution's difference from the anchor is
/// orthogonal to that change. The conditions add up to the usual phase condition.
/// </summary>
internal sealed class PieceGauge
{
    private static readonly ConditionalWeakTable<PiecewiseProblem, PieceGauge> Known = [];

    private readonly int count;
    private readonly int n;

    /// <summary>For each piece, its part in the condition at its start and then at its end: the nodes, and log h.</summary>
    private readonly double[] rows;

    private PieceGauge(PiecewiseProblem problem)
    {
        count = problem.Pieces.Count;
        n = problem.Dimension;
        rows = new double[2 * count * RowLength];
        var curve = problem.CurveOf(problem.Anchor);
        double[] slopes = curve.OnEachPiece(Element.NodeSlopes);
        double[] weights = problem.Weights(problem.Anchor);
        for (int j = 0; j < count; j++)
        {
            // Each condition is multiplied by the shorter of its two durations, which makes its entries of order 1.
            double duration = curve.Durations[j];
            double atStart = Math.Min(1, curve.Durations[(j + count - 1) % count] / duration);
            double atEnd = Math.Min(1, curve.Durations[(j + 1) % count] / duration);
            var start = rows.AsSpan(2 * j * RowLength, RowLength);
            var end = rows.AsSpan((2 * j + 1) * RowLength, RowLength);
            for (int at = 0; at < RowLength - 1; at++)
            {
                int k = at / n;
                double relative = weights[(j * Element.Degree * n + at) % problem.ValueCount] / weights[problem.ValueCount];
                double change = Element.Degree * Element.NodeWeights[k] * relative * relative * slopes[j * (RowLength - 1) + at];
                start[at] = atStart * (1 - Element.Nodes[k]) * change;
                end[at] = atEnd * Element.Nodes[k] * change;
            }
            start[^1] = -atStart;
            end[^1] = atEnd;
        }
    }

    private int RowLength => (Element.Degree + 1) * n + 1;

    public static PieceGauge Of(PiecewiseProblem problem) => Known.GetValue(problem, key => new(key));

    /// <summary>Piece j's part in the condition at its start, or at its end.</summary>
    public ReadOnlySpan<double> Row(int j, bool atEnd) => rows.AsSpan((2 * j + (atEnd ? 1 : 0)) * RowLength, RowLength);

    /// <summary>Adds the value of each condition for a difference from the anchor.</summary>
    public void Apply(double[] difference, Span<double> conditions)
    {
        int length = Element.Degree * n;
        for (int j = 0; j < count; j++)
        {
            int next = (j + 1) % count;
            double Part(ReadOnlySpan<double> row) =>
                Vectors.Dot(row[..length], difference.AsSpan(j * length))
                + Vectors.Dot(row.Slice(length, n), difference.AsSpan(next * length))
                + row[^1] * difference[count * length + j];
            conditions[j] += Part(Row(j, atEnd: false));
            conditions[next] += Part(Row(j, atEnd: true));
        }
    }
}
