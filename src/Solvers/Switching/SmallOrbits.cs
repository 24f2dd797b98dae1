using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Switching;

/// <summary>
/// The curves of small orbits that leave a point of two parameters. Its centre manifold gives the orbit of a chosen
/// size, and its normal form the second frequency. The parameters then follow from linear equations, which is Newton's
/// first step.
/// </summary>
internal static class SmallOrbits
{
    /// <summary>The weighted sizes that are tried. A larger orbit is better conditioned, but further from the form.</summary>
    private static readonly double[] Sizes = [0.02, 0.007, 0.002, 0.0007];

    /// <summary>At a Bautin point.</summary>
    public static Outcome<Node<CriticalProblem>> Folds(CurvePoint point) =>
        OnCycles(point, CentreMode.Pair(point.Solution, point.Frequencies[0]), mode: 0, secondFrequency: null);

    /// <summary>At a zero-Hopf point, where ξ′ = b ξ² + c r² and r′ = d ξ r turn about the cycle at r √(−2cd).</summary>
    public static Outcome<Node<CriticalProblem>> ToriOfZeroHopf(CurvePoint point) =>
        OnCycles(point, PointForms.ZeroHopf.Modes(point.Solution, point.Frequencies), mode: 1, (manifold, radius) =>
            radius * Math.Sqrt(Math.Abs(2 * manifold.Rate(0, 0, 1, 1).Real * manifold.Rate(1, 1, 1).Real)));

    /// <summary>At a double Hopf point: the cycles of one pair, on which the other pair crosses.</summary>
    public static Outcome<Node<CriticalProblem>> ToriOfDoubleHopf(CurvePoint point, int pair) =>
        OnCycles(point, CentreMode.Pair(point.Solution, point.Frequencies[pair]), mode: 0, (_, _) => point.Frequencies[1 - pair]);

    /// <summary>At a generalized period doubling.</summary>
    public static Outcome<Node<CriticalProblem>> DoubledFolds(CurvePoint point)
    {
        var doubled = new DoubledOrbits(point.Solution);
        var (problem, x) = (doubled.Origin.Problem, doubled.Origin.X);
        double[] along = point.Solution.Problem.Doubled(point.Solution.X, point.Probe.Node.Tangent).Tangent[..x.Length];
        double[] weights = problem.Weights(x);
        double[] growth = doubled.Direction.Times(1 / Newton.Length(doubled.Direction, weights));
        var folds = new CriticalProblem(problem, [Newton.Row(growth, weights), Newton.Row(along, weights)], new FoldCondition());
        return Outcome.First(Sizes, size => Outcome.Guarded(() => CurveStart.Growing(folds, x.Plus(size, growth), growth)));
    }

    /// <summary>
    /// The surface of cycles has their size as one coordinate, and the distance along their Hopf curve as the other.
    /// </summary>
    private static Outcome<Node<CriticalProblem>> OnCycles(
        CurvePoint point, CentreMode[] modes, int mode, Func<CentreManifold, double, double>? secondFrequency)
    {
        var (origin, omega, n) = (point.Solution, modes[mode].Omega, point.Solution.Dimension);
        var hopf = CurveStart.OfPair(point.Probe.Critical, omega);
        if (hopf.Failed)
            return hopf.Failure.In("its Hopf curve");
        var manifold = new CentreManifold(origin, modes, order: 2, withAllTerms: true);
        var problem = origin.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(BaseProblem.FewestModes) };
        double[] Unknowns(double[] series, double logFrequency, double[] steady) =>
            [.. series.Resized(problem.StateSize), logFrequency, .. steady.AsSpan(n..origin.X.Length)];
        double[] Cycle(double radius)
        {
            var place = new Complex[modes.Length];
            List<double> states = [];
            foreach (double phase in problem.Mesh.Phases)
            {
                place[mode] = Complex.FromPolarCoordinates(radius, phase);
                place[mode + 1] = Complex.Conjugate(place[mode]);
                states.AddRange(manifold.At(place));
            }
            return Unknowns(problem.Mesh.Coefficients([.. states]), Math.Log(omega), origin.X);
        }

        double[] growth = Series.OfHarmonics([modes[mode].Vector.Times(0), modes[mode].Vector.Times(2)]).Resized(problem.Size);
        double[] weights = problem.Weights(Cycle(0));
        double unit = Newton.Length(growth, weights);
        double[] along = Unknowns(hopf.Value.Tangent[..n], 0, hopf.Value.Tangent);
        double[][] plane = [Newton.Row(growth.Times(1 / unit), weights), Newton.Row(along, weights)];
        return Outcome.First(Sizes, size => Outcome.Guarded(() =>
        {
            double[] guess = Cycle(size / unit);
            if (secondFrequency is null)
                return CurveStart.Growing(new(problem, plane, new FoldCondition()), guess, growth);
            double turns = secondFrequency(manifold, size / unit) / omega;
            double folded = Math.Abs(turns - Math.Round(turns));
            return CurveStart.Growing(new(problem, plane, PairCondition.Generic(problem.At(guess))), [.. guess, folded], growth);
        }));
    }
}
