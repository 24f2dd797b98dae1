using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Bifurcations;

/// <summary>A named crossing, in the range or not, as a study remembers it so that no branch is computed twice.</summary>
internal sealed class Bifurcation
{
    /// <summary>Two tangents whose cosine is above this belong to one branch.</summary>
    private const double Parallel = 0.9999;

    public Bifurcation(Crossing crossing, int doublings)
    {
        Crossing = crossing;
        Doublings = doublings;
        IsHalving = crossing.Kind is CrossingKind.SideBranch or CrossingKind.Branch
            && Covering.GoesRound(Solution, times: 2, Covering.SameLapAtBranchPoint);
        Type = (crossing.Kind, Solution.IsEquilibrium) switch
        {
            (CrossingKind.Oscillation, true) => PointType.Hopf,
            (CrossingKind.Oscillation, false) => PointType.NeimarkSacker,
            (CrossingKind.Fold, true) => PointType.Fold,
            (CrossingKind.Fold, false) => PointType.CycleFold,
            (CrossingKind.Doubling, _) => PointType.PeriodDoubling,
            (_, true) => BranchSeed.StartsToDrift(crossing) ? PointType.RotatingWave : PointType.Branch,
            _ => IsHalving ? PointType.PeriodDoubling : PointType.CycleBranch,
        };
        double frequency = crossing.Kind == CrossingKind.Oscillation ? crossing.Frequency : 0;
        var solution = IsHalving ? BaseSignature.Of(Solution, covers: 2) : Solution.Signature;
        Signature = solution.With(Names.Of(Type), frequency, frequency + double.Epsilon);
    }

    public Crossing Crossing { get; }

    public BaseSolution Solution => Crossing.Solution;

    public PointType Type { get; }

    public Signature Signature { get; }

    /// <summary>Whether a doubled orbit has come back to the doubling at which it was born.</summary>
    public bool IsHalving { get; }

    /// <summary>How many doublings led to the branch on which it was found.</summary>
    public int Doublings { get; }

    /// <summary>The coefficients, at a Hopf or Neimark-Sacker point.</summary>
    public OnsetAnalysis? Analysis { get; set; }

    /// <summary>Whether the branch that leaves this point has been computed, or is being.</summary>
    public bool IsSwitched { get; set; }

    /// <summary>False if only a search reached the branch on which it was found.</summary>
    public bool IsConnected { get; set; }

    /// <summary>On a modulated wave a Neimark-Sacker point bears a three-torus, which is not computed.</summary>
    public bool BearsTori => Type == PointType.NeimarkSacker && (Solution.IsSteady || !Solution.Problem.Drifts);

    public string Description =>
        $"the {Names.Of(Type)} point at {Solution.Axis.Name} = {Format.Measured(Crossing.Value, Crossing.ValueError, 8)}";

    public bool IsSameAs(Bifurcation other) =>
        Signature.Matches(other.Signature) || (Type == other.Type && Translation.Relates(Solution, other.Solution));

    /// <summary>Whether two visits to one branch point came along the same branch.</summary>
    public bool IsAlongSameBranch(Bifurcation other)
    {
        if (Crossing.Kind != CrossingKind.Branch || other.Crossing.Kind != CrossingKind.Branch)
            return Crossing.Kind == other.Crossing.Kind;
        double[] mine = Direction();
        double[] theirs = other.Direction();
        return Math.Abs(Vectors.Dot(mine, theirs)) > Parallel * Vectors.Norm(mine) * Vectors.Norm(theirs);
    }

    /// <summary>The tangent as a change of signature, with λ counted as in steps.</summary>
    private double[] Direction()
    {
        const double Step = 1e-6;
        double[] change = Solution.Problem.At(Solution.X.Plus(Step, Crossing.Tangent)).Signature.From(Solution.Signature);
        change[0] *= BaseSignature.SingleParameterShare;
        return change;
    }
}
