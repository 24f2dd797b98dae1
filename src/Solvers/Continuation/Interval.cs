namespace Tori.Solvers.Continuation;

/// <summary>A value along a branch, with its error; null where it does not exist.</summary>
internal delegate Estimate? TestFunction<T>(Probe<T> probe)
    where T : class, IProblem<T>;

/// <summary>The part of a segment between two probes.</summary>
internal sealed record Interval<T>(Probe<T> A, Probe<T> B)
    where T : class, IProblem<T>
{
    /// <summary>A test function may curve this many times more inside than three values show.</summary>
    private const double CurvatureMargin = 4;

    /// <summary>A bulge counts only if it is this many times the values' errors.</summary>
    private const double NoiseMargin = 100;

    /// <summary>A third probe, outside the interval, that shows how test functions curve.</summary>
    public Probe<T>? Witness { get; init; }

    /// <summary>How many times the segment was split to get here.</summary>
    public int Depth { get; init; }

    public double Width => B.U - A.U;

    /// <summary>Off the middle, where a symmetric problem has its singular point.</summary>
    public double SplitPoint => A.U + 0.48 * Width;

    public bool Holds(double u) => u >= A.U && u <= B.U;

    /// <summary>Whether the values at the ends differ in sign, and are not both lost in their errors.</summary>
    public bool ChangesSign(TestFunction<T> test) =>
        test(A) is { } first && test(B) is { } last
        && first.Value > 0 != last.Value > 0
        && (first.HasSign || last.HasSign);

    /// <summary>At worst, the test function is its chord ± bulge·t(1 − t), for t from 0 to 1.</summary>
    public double Bulge(TestFunction<T> test)
    {
        if (Witness is null || test(A) is not { } first || test(B) is not { } last || test(Witness) is not { } seen)
            return 0;
        double outerSlope = (seen.Value - last.Value) / (Witness.U - B.U);
        double innerSlope = (last.Value - first.Value) / Width;
        double curvature = (outerSlope - innerSlope) / (Witness.U - A.U);
        return CurvatureMargin * Math.Abs(curvature) * Width * Width - NoiseMargin * first.Error;
    }

    /// <summary>Whether the test function could have a pair of zeros inside, although its ends have one sign.</summary>
    public bool MayHideZeros(TestFunction<T> test)
    {
        if (Witness is null || test(A) is not { HasSign: true } first || test(B) is not { HasSign: true } last)
            return false;
        if (first.Value > 0 != last.Value > 0 || test(Witness) is not { } seen)
            return false;

        // The parabola through both ends touches zero at this bulge.
        double touching = Math.Pow(Math.Sqrt(Math.Abs(first.Value)) + Math.Sqrt(Math.Abs(last.Value)), 2);
        if (Bulge(test) >= touching)
            return true;

        // Where two exponents change places there is a corner, which only the witness's straight line shows.
        var (near, nearValue) = Witness.U < A.U ? (A, first.Value) : (B, last.Value);
        double extrapolated = nearValue + (nearValue - seen.Value) * Width / Math.Abs(near.U - Witness.U);
        return extrapolated * Math.Sign(first.Value) < -NoiseMargin * first.Error;
    }
}
