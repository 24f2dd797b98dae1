namespace Tori.Solvers.Bifurcations;

/// <summary>How a quantity runs over an interval, judged from its ends and from a witness outside.</summary>
/// <param name="Bulge">Its path is the chord ± bulge·u(1 − u), at worst.</param>
/// <param name="MayReachZero">Whether it could come to zero inside, although its ends have one sign.</param>
internal readonly record struct Course(double Bulge, bool MayReachZero)
{
    private const double Safety = 4;

    public static Course Of(double a, double first, double b, double last, double witness, double seen, double noise)
    {
        double curvature = ((seen - last) / (witness - b) - (last - first) / (b - a)) / (witness - a);
        double bulge = Safety * Math.Abs(curvature) * (b - a) * (b - a) - noise;

        // Where two exponents change places the path has a corner, which only the witness's straight line shows.
        double ahead = witness < a ? first + (first - seen) * (b - a) / (a - witness) : last + (last - seen) * (a - b) / (b - witness);
        return new(bulge, bulge >= Math.Pow(Math.Sqrt(Math.Abs(first)) + Math.Sqrt(Math.Abs(last)), 2) || ahead * Math.Sign(first) < -noise);
    }
}
