using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>The values at which tori are asked for, as one branch meets them.</summary>
/// <param name="findings">Those of the study.</param>
/// <param name="others">The tori that earlier branches have met.</param>
internal sealed class AskedTori(Findings findings, IReadOnlyList<Signature> others)
{
    /// <summary>The moments of two descriptions of one torus agree to this share, since their angles are nearly rigid.</summary>
    private const double SameTorus = 0.01;

    /// <summary>Doubled tori come back through their point as themselves. The two sides of a fold differ by more.</summary>
    private const double SameOnBranch = 1e-4;

    /// <summary>The operations that finishing one torus of a small model may take.</summary>
    private const long FinishingWork = 20_000_000_000;

    private readonly HashSet<double> met = [];

    public double[] Values => findings.Settings.TorusValues;

    public double[] Unmet => Array.FindAll(Values, value => !met.Contains(value));

    public List<Signature> Delivered { get; } = [];

    /// <summary>False if this branch or another has met the same torus.</summary>
    public bool Deliver(Node<CircleProblem> node)
    {
        var signature = node.Problem.SolutionAt(node.X).Signature;
        bool IsAmong(IEnumerable<Signature> known, double share) =>
            known.Any(other => other.Place.Numbers[0] == node.Value && other.Matches(signature, share));
        if (IsAmong(others, SameTorus) || IsAmong(Delivered, SameOnBranch))
        {
            met.Add(node.Value);
            return false;
        }
        Delivered.Add(signature);
        Deliver(node.Value, () => CircleFinisher.Finish(new(node.Problem, node.X)));
        return true;
    }

    /// <summary>Those between a Neimark-Sacker point and a value near it, each from the normal form.</summary>
    public void DeliverNear(Coefficients terms, double upTo)
    {
        double origin = terms.Frame.Base.Value;
        foreach (double value in Array.FindAll(Values, value => (value - origin) * (value - upTo) < 0 || value == upTo))
            Deliver(value, () => Near(terms, value));
    }

    /// <summary>On a very thin torus, rounding can defeat the laps. The normal form's own coordinates then serve.</summary>
    private static Torus Near(Coefficients terms, double value)
    {
        double eps = Math.Sqrt(Math.Abs((value - terms.Frame.Base.Value) / terms.Lambda2));
        var torus = Outcome.Of(() =>
        {
            var guess = CircleGuess.OfNormalForm(terms, eps, TorusFinisher.FirstTolerance, value);
            return CircleFinisher.Finish(guess, guess.Problem.Contraction);
        });
        if (!torus.Failed)
            return torus.Value;
        var near = NearTorus.Find(terms, eps, TorusFinisher.FirstTolerance, value).In("this close to the point").Value;
        return TorusFinisher.Finish(near.Problem, near.X, null);
    }

    /// <summary>
    /// The torus is finished once the branch has ended, so that its cost is no part of a step's. The jobs keep the order in
    /// which they came.
    /// </summary>
    private void Deliver(double value, Func<Torus> finish)
    {
        met.Add(value);
        string what = $"the torus at {findings.Settings.Axis.Describe(value)}";
        findings.Work.Add(Stage.Tori, what, rank: -1, work: () =>
        {
            findings.Report(() => what);
            long allowed = Schedule.Scaled(FinishingWork, findings.Settings.Field.Variables.Count);
            if (!Work.Within(allowed, () => findings.Tori.Add(finish().WithValue(value))))
                throw new SolverException("bringing it to full accuracy takes more than its share of work");
        });
    }
}
