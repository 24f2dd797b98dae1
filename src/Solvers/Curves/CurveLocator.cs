using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>Pins down the zero of a quantity between two probes of a curve, and estimates the error of its place.</summary>
internal sealed class CurveLocator(Segment<CriticalProblem> segment)
{
    public CurveProbe? TryProbe(double u) => TryProbe(segment, u, 0);

    /// <summary>Null if the change of sign is a pole or a jump.</summary>
    public CurvePoint? Zero(PointType type, CurveProbe a, CurveProbe b, Func<CurveProbe, Estimate?> quantity)
    {
        var (first, last) = (quantity(a)!, quantity(b)!);
        double largest = Math.Max(Math.Abs(first.Value), Math.Abs(last.Value));
        List<(CurveProbe Probe, Estimate Reading)> seen = [(a, first), (b, last)];
        bool isPole = false;

        // A zero stops the search where nothing can be computed, as at a branch point; the best probe so far then stands.
        double Read(double u)
        {
            if (TryProbe(u) is not { } probe || quantity(probe) is not { } reading)
                return 0;
            seen.Add((probe, reading));
            return (isPole = Math.Abs(reading.Value) > 1e3 * largest) ? 0 : reading.Value;
        }
        Roots.Bracketed(Read, a.U, first.Value, b.U, last.Value, 1e-15 / segment.Length, 0.1 * Math.Min(first.Error, last.Error));
        var (root, at) = seen.MinBy(each => Math.Abs(each.Reading.Value));
        if (isPole || Math.Abs(at.Value) > 1e-3 * largest + at.Error)
            return isPole || seen.Count > 20 || type is PointType.Bautin or PointType.Chenciner && Math.Abs(seen[^1].Reading.Value) > largest ? null : throw new SolverException("Newton's method fails beside it");

        // The slope is taken from the nearest probe that is clear of rounding.
        var (other, there) = seen.Where(each => each.Probe != root).MinBy(each => (Math.Abs(each.Reading.Value) < 1e3 * (at.Error + Math.Abs(at.Value)), Math.Abs(each.Probe.U - root.U)));
        double slope = (there.Value - at.Value) / (other.U - root.U);
        double[] error = root.Node.Tangent.Times(segment.Length * (Math.Abs(at.Value) + at.Error) / slope);
        if (!segment.System.IsSteady)
        {
            // An orbit's point is found again with more modes; how far it moves is its error.
            var finer = segment.In(segment.System.Finer());
            if (TryProbe(finer, root.U, 1) is not { } again || quantity(again) is not { } reading || TryProbe(finer, root.U - reading.Value / slope, 1) is not { } better)
                throw new SolverException("a finer mesh does not confirm it");
            error = [.. better.Node.X.Minus(root.Node.In(finer.System).X).Zip(finer.System.Import(root.Node.System, error), (moved, rest) => Math.Abs(moved) + Math.Abs(rest))];
            root = better;
        }
        return new(type, root, CurvePoint.ErrorsOf(root.Solution, error));
    }

    private static CurveProbe? TryProbe(Segment<CriticalProblem> on, double u, int level)
    {
        try
        {
            return new(u, on.NodeAt(u, remember: false), level);
        }
        catch (SolverException)
        {
            return null;
        }
    }
}
