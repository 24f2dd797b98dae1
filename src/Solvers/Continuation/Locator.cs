namespace Tori.Solvers.Continuation;

/// <summary>A located zero of a test function.</summary>
/// <param name="Probe">The solution there.</param>
/// <param name="Errors">An estimate of the error in each unknown.</param>
internal sealed record Zero<T>(Probe<T> Probe, double[] Errors)
    where T : class, IProblem<T>
{
    /// <summary>The derivative of the test function by u.</summary>
    public double Slope { get; init; }

    /// <summary>Whether the sign changes through a pole or a jump, with no zero.</summary>
    public bool IsJump { get; init; }

    /// <summary>Whether interpolation across a singular point fell short of its goal.</summary>
    public bool IsRough { get; init; }

    public double ValueError => Errors[Probe.Node.Problem.Parameter];

    /// <summary>A zero that is known only to lie in a very short interval, given by one of its ends.</summary>
    public static Zero<T> Within(Interval<T> interval, Probe<T> end)
    {
        // The weighted error of the solutions themselves.
        const double Tolerance = 1e-11;
        double[] across = interval.B.Node.In(end.Node.Problem).X.Minus(interval.A.Node.In(end.Node.Problem).X);
        double[] weights = end.Node.Weights;
        for (int i = 0; i < across.Length; i++)
            across[i] = Math.Abs(across[i]) + Tolerance / weights[i];
        return new(end with { U = interval.A.U + interval.Width / 2 }, across);
    }
}

/// <summary>Pins down the zero of a test function within one step, and estimates the error of its place.</summary>
internal sealed partial class Locator<T>(Segment<T> segment)
    where T : class, IProblem<T>
{
    /// <summary>The weighted distance at which two solutions differ by rounding only.</summary>
    private const double Rounding = 1e-16;

    /// <summary>On a mesh, the first root need only be so close that one secant step on a finer mesh finishes it.</summary>
    private const double BeforeRefining = 1e-8;

    /// <summary>A value this many times those at the ends is near a pole.</summary>
    private const double Pole = 1e3;

    /// <summary>A value that stays above this share of those at the ends has jumped.</summary>
    private const double Jump = 1e-3;

    /// <summary>A slope is taken from a value at least this many times the rounding.</summary>
    private const double ClearOfNoise = 1e3;

    /// <summary>The weighted error in λ beyond which a finer mesh is tried, up to the finest level.</summary>
    private const double MeshGoal = 1e-11;
    private const int FinestLevel = 3;

    // Secant steps on a finer mesh, and the weighted length at which they are done.
    private const int MostSecantSteps = 8;
    private const double ShortestSecantStep = 1e-12;

    public Outcome<Probe<T>> ProbeAt(double u, Probe<T> nearby, bool remember = true) =>
        ProbeOn(segment, u, nearby, 0, needsTangent: true, remember);

    /// <summary>The solution at a value of an unknown that the interval passes. Its tangent is only a neighbour's.</summary>
    public Outcome<Node<T>> AtValue(Interval<T> interval, Index parameter, double value) => Outcome.Of(() =>
    {
        double Miss(double u) => segment.SolveAt(u).Value[parameter] - value;
        var (a, b) = interval;
        double root = Roots.Bracketed(Miss, a.U, a.Node.X[parameter] - value, b.U, b.Node.X[parameter] - value, ShortestSecantStep);
        double[] x = segment.SolveAt(root).Value;
        x[parameter] = value;
        return segment.End with { X = x };
    });

    /// <summary>A zero at which the branch itself is regular, so that Newton's method can go right up to it.</summary>
    public Outcome<Zero<T>> Regular(Interval<T> interval, TestFunction<T> test, bool needsTangent) =>
        Outcome.Guarded(() =>
        {
            var zero = Bracketed(interval, test, needsTangent);
            return segment.Problem.HasMesh && zero is { Failed: false, Value.IsJump: false }
                ? OnFinerMeshes(zero.Value, test, needsTangent)
                : zero;
        });

    /// <summary>The same zero after two secant steps on a test function that has less rounding.</summary>
    public Outcome<Zero<T>> Polished(Zero<T> zero, Func<Probe<T>, double> exact) => Outcome.Guarded<Zero<T>>(() =>
    {
        // A longer step has found another zero. What rounding leaves is taken as a share of the first error.
        const double LongestStep = 1e-4;
        const double RoundingLeft = 1e-3;
        var root = zero.Probe;
        double step = 0;
        for (int iteration = 0; iteration < 2; iteration++)
        {
            step = exact(root) / zero.Slope;
            if (!(Math.Abs(step) < LongestStep))
                return new Failure("the two test functions disagree");
            root = ProbeOn(segment, root.U - step, root, 0, needsTangent: false).Value;
        }
        double[] errors = Sizes(root.Node.Tangent.Times(3 * step * segment.Length)).Plus(RoundingLeft, zero.Errors);
        for (int i = 0; i < errors.Length; i++)
            errors[i] = Math.Min(errors[i], zero.Errors[i]);
        return zero with { Probe = root, Errors = errors };
    });

    private static double[] Sizes(double[] vector) => Array.ConvertAll(vector, Math.Abs);

    private static Outcome<Probe<T>> ProbeOn(
        Segment<T> on, double u, Probe<T> nearby, int level, bool needsTangent, bool remember = false) =>
        Outcome.Guarded<Probe<T>>(() =>
        {
            if (needsTangent)
            {
                var node = on.NodeAt(u, remember);
                return node.Failed ? node.Failure : new Probe<T>(u, node.Value, nearby, level);
            }
            var x = on.SolveAt(u);
            return x.Failed ? x.Failure : new Probe<T>(u, nearby.Node.In(on.Problem) with { X = x.Value }, nearby, level);
        });

    private Outcome<Zero<T>> Bracketed(Interval<T> interval, TestFunction<T> test, bool needsTangent)
    {
        var first = new Reading(interval.A, test(interval.A)!);
        var last = new Reading(interval.B, test(interval.B)!);
        double largest = Math.Max(first.Size, last.Size);
        List<Reading> seen = [first, last];
        Failure? failure = null;

        // Returning zero stops the search, at a pole or where nothing can be computed. The best reading then stands.
        double Read(double u)
        {
            var probe = ProbeOn(segment, u, interval.A, 0, needsTangent);
            if (probe.Failed || test(probe.Value) is not { } value)
            {
                failure = probe.Failed ? probe.Failure : new("its test function does not exist beside it");
                return 0;
            }
            seen.Add(new(probe.Value, value));
            return Math.Abs(value.Value) > Pole * largest ? 0 : value.Value;
        }

        double noise = Math.Min(first.Test.Noise, last.Test.Noise);
        double change = Math.Min(Math.Abs(last.Test.Value - first.Test.Value), 1);
        double enough = segment.Problem.HasMesh ? Math.Max(noise, BeforeRefining * change) : noise;
        Roots.Bracketed(Read, first.U, first.Test.Value, last.U, last.Test.Value, Rounding / segment.Length, enough);

        var root = first;
        foreach (var reading in seen)
        {
            if (reading.Size <= root.Size)
                root = reading;
        }
        if (root.Size <= Jump * largest + root.Test.Error)
            return WithErrors(root, seen, noise);
        if (failure is not null && seen[^1].Size <= largest)
            return failure;
        return Zero<T>.Within(Narrowest(seen), seen[^1].Probe) with { IsJump = true };
    }

    /// <summary>The last reading, and the nearest one of the other sign.</summary>
    private static Interval<T> Narrowest(List<Reading> seen)
    {
        var last = seen[^1];
        var other = seen.FindLast(reading => reading.Test.Value > 0 != last.Test.Value > 0)!;
        return last.U < other.U ? new(last.Probe, other.Probe) : new(other.Probe, last.Probe);
    }

    /// <summary>What is left of the test function, and its rounding, over its slope.</summary>
    private Zero<T> WithErrors(Reading root, List<Reading> seen, double noise)
    {
        var other = root == seen[0] ? seen[1] : seen[0];
        foreach (var reading in seen)
        {
            bool isClear = reading != root && reading.Size > ClearOfNoise * (noise + root.Size);
            if (isClear && Math.Abs(reading.U - root.U) < Math.Abs(other.U - root.U))
                other = reading;
        }
        double rise = other.Test.Value - root.Test.Value;
        var node = root.Probe.Node.In(segment.Problem);
        double[] chord = other.Probe.Node.In(segment.Problem).X.Minus(node.X);
        double[] errors = Sizes(chord.Times((root.Size + 3 * noise) / rise));
        return new(root.Probe, errors) { Slope = rise / (other.U - root.U) };
    }

    /// <summary>The zero is found again on a finer mesh. How far it moves is its error.</summary>
    private Outcome<Zero<T>> OnFinerMeshes(Zero<T> zero, TestFunction<T> test, bool needsTangent)
    {
        var root = zero.Probe;
        double step = test(root)!.Value / zero.Slope;
        for (int level = 1; level <= FinestLevel; level++)
        {
            var finer = segment.In(segment.Problem.Finer(level)!);
            double u = root.U - step;
            double[] slope = finer.SlopeAt(u);
            double[] before = root.Node.In(finer.Problem).X.Plus(-step, slope);
            for (int iteration = 0; iteration < MostSecantSteps; iteration++)
            {
                var probe = ProbeOn(finer, u, root, level, needsTangent);
                if (probe.Failed)
                    return probe.Failure.In("on a finer mesh");
                root = probe.Value;
                step = (test(root)?.Value ?? double.NaN) / zero.Slope;
                if (!(Math.Abs(step) < 1))
                    return new Failure("a finer mesh does not confirm it");
                if (Math.Abs(step) * segment.Length < ShortestSecantStep)
                    break;
                u -= step;
            }

            double[] errors = Sizes(root.Node.X.Minus(before)).Plus(Math.Abs(step), Sizes(slope));
            zero = zero with { Probe = root, Errors = errors };
            if (zero.ValueError * root.Node.Weights[finer.Problem.Parameter] <= MeshGoal)
                break;
        }
        return zero;
    }

    private sealed record Reading(Probe<T> Probe, Estimate Test)
    {
        public double U => Probe.U;

        public double Size => Math.Abs(Test.Value);
    }
}
