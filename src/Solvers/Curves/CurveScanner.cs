using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>Finds the special points in one segment of a curve, as the zeros of the quantities that it watches.</summary>
internal sealed class CurveScanner(Segment<CriticalProblem> segment)
{
    private const int Deepest = 7, MostProbes = 40, WatchedStable = 4;

    /// <summary>βR changes sign through a pole too, so its zeros are sought no nearer to one than this share of the segment.</summary>
    private const double BesidePole = 1e-3;

    private readonly CurveLocator locator = new(segment);

    private CriticalProblem Problem => segment.System;

    public List<CurvePoint> Points { get; } = [];

    /// <summary>In order, both ends included.</summary>
    public List<CurveProbe> Probes { get; } = [];

    public List<string> Failures { get; } = [];

    public void Scan(CurveProbe start, CurveProbe end, CurveProbe? witness)
    {
        Probes.Add(start);
        Split(start, end, witness, 0);
        foreach (var (a, b) in Intervals())
            Attempt(a, () => FindCrossings(a, b));
        double[] poles = Problem.Oscillates ? [.. Points.Where(point => point.IsPole).Select(point => point.Probe.U)] : [];
        Probes.AddRange(poles.SelectMany(u => (double[])[u - BesidePole, u + BesidePole]).Where(u => u is > 0 and < 1).Select(locator.TryProbe).OfType<CurveProbe>());
        Probes.Sort((a, b) => a.U.CompareTo(b.U));
        foreach (var (a, b) in Intervals().Where(ends => !poles.Any(u => u >= ends.First.U && u <= ends.Second.U)))
            Attempt(a, () => FindChangeOfCriticality(a, b));
        Points.Sort((a, b) => a.Probe.U.CompareTo(b.Probe.U));
    }

    private static bool ChangesSign(Estimate? first, Estimate? last) => first is not null && last is not null && first.Value > 0 != last.Value > 0 && (first.HasSign || last.HasSign);

    private static Func<CurveProbe, Estimate?> Margin(int k) => probe => k < probe.Others.Count ? new(probe.Others.Margin(k), probe.Others.Noise * (probe.Others.OfOrbit ? 0.01 : 0.1)) : null;

    private static Func<CurveProbe, Estimate?> Detuning(StrongResonance resonance) => probe => new(probe.Omega - resonance.Omega, 1e-13);

    private static IEnumerable<int> Watched(CurveProbe a, CurveProbe b) => Enumerable.Range(0, Math.Max(a.Others.Unstable, b.Others.Unstable) + WatchedStable);

    private StrongResonance[] Resonances => Problem is { Oscillates: true, IsSteady: false } ? StrongResonance.All[2..] : [];

    private List<(CurveProbe First, CurveProbe Second)> Intervals() => [.. Probes.Zip(Probes.Skip(1))];

    private void Attempt(CurveProbe near, Action work)
    {
        try
        {
            work();
        }
        catch (SolverException failure)
        {
            Failures.Add($"a special point near {near.Solution.Place} could not be settled: {failure.Message}");
        }
    }

    private void Split(CurveProbe a, CurveProbe b, CurveProbe? witness, int depth)
    {
        if (depth < Deepest && Probes.Count < MostProbes && (witness is null || IsUnclear(a, b, witness)) && locator.TryProbe(a.U + 0.48 * (b.U - a.U)) is { } middle)
        {
            Split(a, middle, b, depth + 1);
            Split(middle, b, a, depth + 1);
        }
        else
        {
            Probes.Add(b);
        }
    }

    private bool IsUnclear(CurveProbe a, CurveProbe b, CurveProbe witness)
    {
        bool MayHideZeros(Func<CurveProbe, Estimate?> quantity) => (quantity(a), quantity(b), quantity(witness)) is ({ HasSign: true } first, { HasSign: true } last, { } seen)
            && !ChangesSign(first, last) && Course.Of(a.U, first.Value, b.U, last.Value, witness.U, seen.Value, 100 * (first.Error + last.Error)).MayReachZero;
        return MayHideZeros(probe => probe.Growth) || Resonances.Select(Detuning).Any(MayHideZeros) || (!Problem.Oscillates && MayHideZeros(Advance(a)))
            || Watched(a, b).Any(k => MayHideZeros(Margin(k)) || (ChangesSign(Margin(k)(a), Margin(k)(b)) && a.Others.Kind(k) != b.Others.Kind(k)));
    }

    /// <summary>At a cusp both parameters stand still, and then go back the way they came.</summary>
    private static Func<CurveProbe, Estimate?> Advance(CurveProbe from) => probe => new(Vectors.Dot(probe.Heading, from.Heading) / Vectors.Norm(from.Heading), 1e-9);

    private void FindCrossings(CurveProbe a, CurveProbe b)
    {
        foreach (var resonance in Resonances.Where(resonance => ChangesSign(Detuning(resonance)(a), Detuning(resonance)(b))))
            Add(locator.Zero(resonance.Type, a, b, Detuning(resonance)));
        if (!Problem.Oscillates && ChangesSign(Advance(a)(a), Advance(a)(b)) && locator.Zero(PointType.Cusp, a, b, Advance(a)) is { } cusp && Vectors.Norm(cusp.Probe.Heading) < 1e-5)
            Add(cusp);
        foreach (int k in Watched(a, b).Where(k => ChangesSign(Margin(k)(a), Margin(k)(b))))
        {
            var unstable = (a.Others.Margin(k) > 0 ? a : b).Others;
            if (unstable.Exponents[k].Imaginary < 0 || TypeOf(unstable.Kind(k), a.Solution) is not { } type || locator.Zero(type, a, b, Margin(k)) is not { } point)
                continue;
            Add(unstable.Kind(k) == ExponentKind.Complex ? point with { OtherOmega = Math.Abs(point.Probe.Others.Exponents[k].Imaginary) } : point);
        }
    }

    /// <summary>Null for the crossings that have no name here; the count of unstable exponents still shows them.</summary>
    private PointType? TypeOf(ExponentKind crossing, BaseSolution solution) => (solution.IsEquilibrium, Problem.Oscillates, crossing) switch
    {
        (true, true, ExponentKind.Complex) => PointType.DoubleHopf,
        (true, false, ExponentKind.Real) => PointType.BogdanovTakens,
        (true, _, _) => PointType.ZeroHopf,
        (false, false, ExponentKind.Real) => PointType.Resonance11,
        _ => null,
    };

    private void FindChangeOfCriticality(CurveProbe a, CurveProbe b)
    {
        if (!ChangesSign(a.Growth, b.Growth) || locator.Zero(a.Solution.IsEquilibrium ? PointType.Bautin : PointType.Chenciner, a, b, probe => probe.Growth) is not { } point)
            return;
        Add(point);
        if (!CycleRecursion.Serves(point.Probe.Solution))
            return;
        double shift = Math.Min(1e-3, point.Errors.Zip(a.Solution.Problem.Axes, (error, axis) => error / axis.Width).Max() / (Vectors.Norm(a.Heading) * segment.Length));
        var terms = point.Probe.Terms!;
        var beside = ((double[])[-shift, shift]).Select(offset => locator.TryProbe(point.Probe.U + offset)?.Terms?.Frame ?? terms.Frame);
        Points[^1] = point with { FifthOrder = new HigherOrders(terms.Frame, [.. beside]).FifthOrder(terms.ShapeRadius) };
    }

    private void Add(CurvePoint? point)
    {
        if (point is not null)
            Points.Add(point);
    }
}
