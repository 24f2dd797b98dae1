using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Switching;

/// <summary>
/// The branches that leave a point where several exponents, or pairs, cross together, as they do in a ring of identical
/// cells. They leave along certain rays of the critical space. No group is needed to find these: Newton's method is
/// started in many directions of that space, on a small sphere around the point.
/// </summary>
internal static class MultipleCrossing
{
    /// <summary>The weighted radius of the sphere. The rays differ by terms of its second or third order.</summary>
    public const double Radius = 0.02;

    private const int LargestMultiplicity = 4;
    private const int DirectionsPerExponent = 16;

    /// <summary>Trials go on until a whole set of them finds no new ray, but for no more than so many sets.</summary>
    private const int MostSets = 3;

    /// <summary>Two solutions are on one ray if their signatures differ by less than this share of the radius.</summary>
    private const double SameRay = 2e-3;

    /// <summary>Each round turns the plane that cuts the sphere towards the solution that was found.</summary>
    private const int Rounds = 3;

    /// <summary>The equations are nearly singular across the rays, so rounding is magnified there.</summary>
    private static readonly NewtonGoal Goal = new(1e-11, 1e-7, 40, Damped: true);

    /// <summary>One for each ray. None if the rays cannot be told apart, as where a continuous symmetry turns them.</summary>
    public static Seed[] Seeds(Bifurcation point, Func<int, Outcome<double[]>> critical, BaseProblem problem, double[] centre)
    {
        int multiplicity = point.Crossing.Multiplicity;
        int trials = multiplicity <= LargestMultiplicity ? DirectionsPerExponent * multiplicity * multiplicity / 2 : 0;
        List<Signature> rays = [];
        List<Seed> seeds = [];
        int solved = 0;

        // From λ at the point itself, some rays repel Newton's method. From λ on another ray they do not.
        double lead = 0;
        for (int trial = 0, last = 0; trial < Math.Min(last + trials, MostSets * trials); trial++)
        {
            var direction = critical(trial);
            var node = direction.Failed ? direction.Failure : OnSphere(problem, centre, direction.Value, Radius, lead);
            if (node.Failed)
                continue;
            solved++;
            lead = node.Value.Value - centre[BaseProblem.Parameter];
            var signature = node.Value.Problem.At(node.Value.X).Signature;
            if (rays.Exists(known => known.StateDistance(signature) < SameRay * Radius * (signature.State.Numbers.Length > 2 * problem.Dimension ? Radius : 1)))
                continue;
            rays.Add(signature);
            last = trial;
            double[] ray = problem.Import(node.Value.Problem, node.Value.X).Minus(centre);
            seeds.Add(new(IsTwoSided: false, share => Leave(problem, centre, ray, share * Radius)) { IsOneOfSeveral = true });
        }
        return solved > DirectionsPerExponent / 2 && rays.Count == solved ? [] : [.. seeds];
    }

    /// <summary>At a Hopf point the directions are the cycles Re(q e^{iφ}), for q among the critical vectors.</summary>
    public static Seed[] AtHopf(Bifurcation point)
    {
        var (origin, omega) = (point.Solution, point.Crossing.Frequency);
        if (!origin.IsSteady || origin.Problem.Drifts || origin.Dynamics.Rotation is not null)
            return [];
        var problem = origin.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(BaseProblem.FewestModes) };
        double[] centre = [.. origin.Values.Resized(problem.StateSize), Math.Log(omega), origin.Value];

        // One step of inverse iteration, from a shift this share beside the eigenvalue.
        const double Beside = 1e-6;
        var system = new ShiftedSystem(origin.Operator, new(Beside * omega, omega));
        Outcome<double[]> Direction(int trial) => Outcome.Of(() =>
        {
            var q = system.Solve(CriticalMode.Generic(origin.Mesh, origin.Dimension, trial), [], [], [], Beside).Solution;
            return Series.OfHarmonics([q.Times(0), q]).Resized(centre.Length);
        });
        return Seeds(point, Direction, problem, centre);
    }

    private static Outcome<Departure> Leave(BaseProblem problem, double[] centre, double[] ray, double radius)
    {
        var node = OnSphere(problem, centre, ray, radius);
        return node.Failed ? node.Failure : new Departure(node.Value, radius / 2);
    }

    private static Outcome<Node<BaseProblem>> OnSphere(BaseProblem problem, double[] centre, double[] direction, double radius, double lead = 0) =>
        Outcome.Guarded(() =>
        {
            double[] weights = problem.Weights(centre);
            Outcome<Node<BaseProblem>> node = default;
            for (int round = 0; round < Rounds; round++)
            {
                direction = direction.Times(1 / Newton.Length(direction, weights));
                double[] guess = centre.Plus(radius, direction);
                guess[BaseProblem.Parameter] += round == 0 ? lead : 0;
                node = Corrector.Start(problem, guess, direction, Goal);
                if (node.Failed)
                    return node;
                direction = problem.Import(node.Value.Problem, node.Value.X).Minus(centre);
            }

            // The branch that the point lies on cuts the sphere too.
            double reached = Newton.Length(direction, weights);
            bool isAcross = Math.Abs(direction[BaseProblem.Parameter]) * weights[BaseProblem.Parameter] < 0.999 * reached;
            return Math.Abs(reached / radius - 1) < SameRay && isAcross ? node : new Failure("Newton's method leads far from the point");
        });
}
