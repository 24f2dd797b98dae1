using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>The linearised flow along one lap of a torus, from J and the step's duration at each Radau node.</summary>
internal sealed class CollocatedLap
{
    private static readonly RadauRule Rule = RadauRule.NinthOrder;

    private readonly Sparsity pattern;
    private readonly double[] jacobians, lengths;

    public CollocatedLap(Sparsity pattern, double[] jacobians, double[] lengths)
    {
        this.pattern = pattern;
        this.jacobians = jacobians;
        this.lengths = lengths;
        Work.Add(Operations);
    }

    public long Operations => lengths.Length / Rule.Nodes.Length * Rule.StepWork(pattern, Rule.Band(pattern));

    /// <summary>Carries vectors along it, in place.</summary>
    public void Carry(List<double[]> vectors, Action afterStep)
    {
        int stages = Rule.Nodes.Length;
        var work = new double[stages * pattern.Order * vectors.Count];
        BandLu? factors = null;
        for (int first = 0; first < lengths.Length; first += stages)
        {
            factors = Rule.Factor(pattern, jacobians.AsSpan(first * pattern.Count), lengths.AsSpan(first), factors);
            Rule.Advance(pattern, factors, vectors, work);
            afterStep();
        }
    }

    /// <summary>The matrix of each step, row by row.</summary>
    public double[] Matrices()
    {
        int n = pattern.Order;
        List<double[]> columns = [.. Dense.Rows(Dense.Identity(n), n)];
        var matrices = new double[lengths.Length / Rule.Nodes.Length * n * n];
        int at = 0;
        Carry(columns, () =>
        {
            for (int k = 0; k < n; k++)
            {
                for (int i = 0; i < n; i++)
                {
                    matrices[at + i * n + k] = columns[k][i];
                    columns[k][i] = i == k ? 1 : 0;
                }
            }
            at += n * n;
        });
        return matrices;
    }
}
