using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Loops;

/// <summary>A point of a <see cref="LoopProblem"/>. Its grid is the Gauss points of all pieces.</summary>
internal sealed class Loop(LoopProblem problem, double[] x) : ISolution, ILinearisation
{
    /// <summary>Beyond this share of its extent, the loop has left its saddle.</summary>
    private const double Far = 0.3;

    private Saddle? saddle;
    private PiecewiseCurve? curve;
    private FieldSample? sample;
    private double[]? field, residual, distances;
    private LoopSystem? system;

    public LoopProblem Problem => problem;

    public double[] X => x;

    public BaseSolution Equilibrium { get; } = problem.Steady.At(x[(problem.ValueCount + 1)..]);

    public Saddle Saddle => saddle ??= new(Equilibrium);

    public PiecewiseCurve Curve => curve ??= problem.CurveOf(x);

    /// <summary>The time that a unit of s takes.</summary>
    public double TimeUnit => Math.Exp(x[problem.ValueCount]);

    /// <summary>The leading rates of leaving the saddle and of nearing it, per unit of s.</summary>
    public (double Leaving, double Arriving) Decay =>
        (Saddle.Leaving.Real * TimeUnit, -Saddle.Arriving.Real * TimeUnit);

    public FieldSample Sample => sample ??=
        Equilibrium.SampleAt(new double[problem.Count * Element.Degree], Curve.OnEachPiece(Element.GaussValues));

    public double[] Field => this.field ??= Sample.Field();

    /// <summary>The weighted distance of each node from the saddle.</summary>
    public double[] Distances => distances ??= DistancesFrom(Equilibrium.Values);

    /// <summary>The greatest of them.</summary>
    public double Extent => Vectors.MaxAbs(Distances);

    public string Place => Equilibrium.Place;

    public bool IsDirect => true;

    /// <summary>The saddle's, and the integrals of the second and third powers of each variable's excursion from it.</summary>
    public Signature Signature
    {
        get
        {
            int n = problem.Dimension;
            double[] sizes = problem.Sizes(x);
            double[] states = Curve.OnEachPiece(Element.GaussValues);
            double rate = Saddle.Leaving.Real;
            var moments = new double[2 * n];
            for (int at = 0; at < states.Length; at++)
            {
                // An angle that goes round does not come back, so its rate stands in.
                var (point, i) = Math.DivRem(at, n);
                double away = problem.Gain[i] == 0 ? states[at] - Equilibrium.Values[i] : Field[at] / rate;
                double share = rate * TimeUnit * Curve.Durations[point / Element.Degree] * Element.GaussWeights[point % Element.Degree];
                moments[i] += share * away * away;
                moments[n + i] += share * away * away * away;
            }
            double[] scale = Equilibrium.Dynamics.Scale;
            double[] Powers(double[] factors) =>
                [.. factors.Select(each => each * each), .. factors.Select(each => each * each * each)];
            var own = Equilibrium.Signature;
            var state = own.State.With(Dynamics.Multiplied(moments, Powers(scale)), Powers(Dynamics.Multiplied(sizes, scale)));
            return own with { Kind = "loop", State = state };
        }
    }

    /// <summary>The collocation equations, then the projections, the saddle's equations and the gauges.</summary>
    public double[] Residual
    {
        get
        {
            if (residual is not null)
                return residual;
            int n = problem.Dimension;
            int length = Element.Degree * n;
            double[] collocation = Curve.OnEachPiece(Element.GaussSlopes).Times(-1);
            for (int j = 0; j < problem.Count; j++)
                Vectors.AddScaled(collocation.AsSpan(j * length), TimeUnit * Curve.Durations[j], Field.AsSpan(j * length, length));
            var ends = new double[n];
            Dense.AddProduct(ends, Saddle.Stable, x[..n].Minus(Equilibrium.Values));
            Dense.AddProduct(ends, Saddle.Unstable, x[(problem.ValueCount - n)..problem.ValueCount].Minus(Equilibrium.Values).Minus(problem.Gain));
            double[] moved = x.Minus(problem.Anchor);
            return residual = [.. collocation, .. ends, .. Equilibrium.Residual, .. Array.ConvertAll(problem.Gauges, row => Vectors.Dot(row, moved))];
        }
    }

    public Spectrum SpectrumAt(int level, Spectrum? nearby) => Saddle.Spectrum;

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance) =>
        (system ??= new(this)).Solve([.. problem.Gauges, .. closing], right.Resized(x.Length));

    /// <summary>The weighted distance of each node from a state, or from its image after the gain if that is nearer.</summary>
    public double[] DistancesFrom(double[] state)
    {
        int n = problem.Dimension;
        double[] sizes = problem.Sizes(x);
        var result = new double[problem.ValueCount / n];
        for (int node = 0; node < result.Length; node++)
        {
            double fromStart = 0;
            double fromEnd = 0;
            for (int i = 0; i < n; i++)
            {
                double offset = (x[node * n + i] - state[i]) / sizes[i];
                double afterGain = offset - problem.Gain[i] / sizes[i];
                fromStart += offset * offset;
                fromEnd += afterGain * afterGain;
            }
            result[node] = Math.Sqrt(Math.Min(fromStart, fromEnd));
        }
        return result;
    }

    /// <summary>The least speed far from the saddle, over the greatest. It falls as a fold is about to appear there.</summary>
    public double LeastSpeedAway()
    {
        double[] speeds = Speeds();
        return speeds[SlowestAway(speeds)] / Vectors.MaxAbs(speeds);
    }

    /// <summary>
    /// The least distance from another equilibrium, as a share of the extent; 1 if it lingers at none. A loop through
    /// two saddles is not homoclinic.
    /// </summary>
    public double DistanceFromOtherRest()
    {
        int n = problem.Dimension;
        var other = Equilibrium.Corrected([.. x.AsSpan(SlowestAway(Speeds()) * n, n), .. Equilibrium.X.AsSpan(n)]);
        bool isOther = !other.Failed && DistancesFrom(other.Value.Values)[0] > Far * Extent / 2;
        return isOther ? Vectors.Least(DistancesFrom(other.Value.Values)) / Extent : 1;
    }

    /// <summary>How near it comes to its own saddle between leaving and returning, as a share of the extent.</summary>
    public double DistanceMidway()
    {
        double far = Far * Extent;
        int first = Array.FindIndex(Distances, distance => distance > far);
        int last = Array.FindLastIndex(Distances, distance => distance > far);
        return Vectors.Least(Distances.AsSpan(first..(last + 1))) / Extent;
    }

    private double[] Speeds() =>
        Array.ConvertAll(Dense.Rows(Field, problem.Dimension), velocity => Vectors.Norm(velocity));

    private int SlowestAway(double[] speeds)
    {
        double far = Far * Extent;
        return Vectors.PlaceOfLeast(Array.ConvertAll(
            Vectors.Indices(speeds.Length), node => Distances[node] > far ? speeds[node] : double.MaxValue));
    }
}
