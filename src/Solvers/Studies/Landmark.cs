using Tori.Solvers.Bifurcations;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>A special point, inside the range or not, as the study remembers it so that no branch is computed twice.</summary>
internal sealed class Landmark
{
    public Landmark(Crossing crossing, int doublings)
    {
        (Crossing, Doublings) = (crossing, doublings);
        var solution = crossing.Solution;
        // An orbit that has become a double cover has come back to the doubling at which it was born.
        IsHalving = crossing.Kind == CrossingKind.SideBranch && IsDoubleCover(solution);
        Signature = Signature.Of(solution, IsHalving ? 0.5 : 1);
        Type = (crossing.Kind, solution.IsEquilibrium) switch
        {
            (CrossingKind.Oscillation, true) => PointType.Hopf,
            (CrossingKind.Oscillation, false) => PointType.NeimarkSacker,
            (CrossingKind.Fold, true) => PointType.Fold,
            (CrossingKind.Fold, false) => PointType.CycleFold,
            (CrossingKind.Doubling, _) => PointType.PeriodDoubling,
            (_, true) => StartsToDrift(crossing) ? PointType.RotatingWave : PointType.Branch,
            _ => IsHalving ? PointType.PeriodDoubling : PointType.CycleBranch,
        };
    }

    public Crossing Crossing { get; }

    public PointType Type { get; }

    public Signature Signature { get; }

    public bool IsHalving { get; }

    /// <summary>How many doublings led to the branch on which it was found.</summary>
    public int Doublings { get; }

    public OnsetAnalysis? Analysis { get; set; }

    /// <summary>Whether the branch that leaves this point has been computed, or is being.</summary>
    public bool IsSwitched { get; set; }

    /// <summary>On a modulated wave a Neimark-Sacker point bears a three-dimensional torus, which is not computed.</summary>
    public bool BearsTori => Type == PointType.NeimarkSacker && (Crossing.Solution.IsSteady || !Crossing.Solution.Problem.Drifts);

    public string Description => $"the {Names.Of(Type)} point at {Crossing.Solution.Axis.Name} = {Format.Measured(Crossing.Value, Crossing.ValueError, 8)}";

    public bool IsSameAs(Landmark other) => Type == other.Type && Signature.Matches(other.Signature)
        && (Crossing.Kind != CrossingKind.Oscillation || Math.Abs(Frequency / other.Frequency - 1) < 1e-6);

    /// <summary>Whether two visits to one branch point came along the same branch.</summary>
    public bool IsAlongSameBranch(Landmark other)
    {
        if (Crossing.Kind != CrossingKind.Branch || other.Crossing.Kind != CrossingKind.Branch)
            return Crossing.Kind == other.Crossing.Kind;
        double[] mine = Heading(), theirs = other.Heading();
        return Math.Abs(Vectors.Dot(mine, theirs)) > 0.9999 * Vectors.Norm(mine) * Vectors.Norm(theirs);
    }

    private double Frequency => Math.Abs(Crossing.Spectrum.Exponents[Crossing.Index].Imaginary);

    /// <summary>Whether one of the two branches through a circle of equilibria drifts.</summary>
    private static bool StartsToDrift(Crossing crossing) => crossing.Solution is { Problem.Drifts: true } point
        && (point.Problem.At(point.X.Plus(1e-3, crossing.Tangent)).IsDrifting
            || (Seed.Along(point, Seed.Across(point, crossing.Tangent))(1) is var (node, _) && node.System.At(node.X).IsDrifting));

    private static bool IsDoubleCover(BaseSolution orbit)
    {
        if (orbit.IsSteady || (orbit.Problem.Motion == Motion.Forced && orbit.Problem.Cover % 2 == 1))
            return false;
        double[] opposite = new SeriesSampler(orbit.Coefficients, orbit.Dimension).At(orbit.Mesh.AnglesAt(Array.ConvertAll(orbit.Mesh.Phases, phase => phase + Math.PI)));
        return Vectors.MaxAbs(opposite.Minus(orbit.Values)) < 1e-5 * Vectors.MaxAbs(orbit.Coefficients[orbit.Dimension..]);
    }

    private double[] Heading()
    {
        double[] heading = Signature.Of(Crossing.Solution.Problem.At(Crossing.Solution.X.Plus(1e-6, Crossing.Tangent))).From(Signature);
        heading[0] *= 0.01;
        return heading;
    }
}
