using Tori.Solvers.Studies;

namespace Tori;

/// <summary>Starts a <see cref="Study"/>.</summary>
public static class Studies
{
    /// <summary>A study over a range of one parameter. It starts from the field's own values, inside the range or not.</summary>
    /// <exception cref="ArgumentException">There is no such parameter, or the range is empty.</exception>
    public static Study Vary(this VectorField field, string parameter, double from, double to)
    {
        ArgumentNullException.ThrowIfNull(field);
        field = field.Freeing(parameter);
        return new(new(field, Arguments.Range(field, parameter, from, to)));
    }
}

/// <summary>
/// A field and a range of one parameter. It is immutable, and computes only when results are asked for.
/// If any part fails, it throws a <see cref="StudyException"/> that carries the rest.
/// </summary>
public sealed class Study
{
    internal Study(StudySettings settings) => Settings = settings;

    internal StudySettings Settings { get; }

    internal VectorField Field => Settings.Field;

    internal ParameterRange Varied => Settings.Axis.Range;

    internal Action<string>? Progress => Settings.Progress;

    internal CancellationToken Cancellation => Settings.Cancellation;

    /// <summary>The amplitudes ε of each point's <see cref="Onset.Comparison"/>, and of its <see cref="Tori"/>.</summary>
    public Study WithAmplitudes(params double[] eps)
    {
        Array.ForEach(eps, Arguments.CheckAmplitude);
        return new(Settings with { Amplitudes = [.. eps] });
    }

    /// <summary>The number M of modes in that comparison; 3 by default.</summary>
    public Study WithModes(int modes)
    {
        Arguments.CheckModes(modes);
        return new(Settings with { Modes = modes });
    }

    /// <summary>
    /// Keeps each Hopf point's <see cref="Onset.Series"/> to this order, and its <see cref="SpecialPoint.Beta2Real"/>,
    /// in the results.
    /// </summary>
    public Study WithOrder(int order)
    {
        Arguments.CheckOrder(order);
        return new(Settings with { Order = order });
    }

    /// <summary>The relative size below which an orbit's Fourier tail is negligible; 1e-10 by default.</summary>
    public Study WithTolerance(double tolerance)
    {
        Arguments.Require(tolerance is >= 1e-13 and <= 1e-4, $"the tolerance must be from 1e-13 to 1e-4, not {Format.Number(tolerance)}");
        return new(Settings with { Tolerance = tolerance });
    }

    /// <summary>
    /// The period at which a branch of autonomous orbits ends; by default 1,000 times the one with which it starts, or
    /// 20 times for curves.
    /// </summary>
    public Study WithMaxPeriod(double period)
    {
        Arguments.Require(double.IsFinite(period) && period > 0, $"the largest period must be positive, not {Format.Number(period)}");
        return new(Settings with { MaxPeriod = period });
    }

    /// <summary>Also follows the orbits born at period doublings, through so many successive ones.</summary>
    public Study WithDoublings(int count)
    {
        Arguments.Require(count is >= 0 and <= 8, $"the number of doublings must be from 0 to 8, not {count}");
        return new(Settings with { Doublings = count });
    }

    /// <summary>
    /// How far the study looks for solutions; <see cref="Search.Attractors"/> by default. Curves have their own search.
    /// </summary>
    public Study WithSearch(Search search)
    {
        Arguments.Require(search is >= Search.Connected and <= Search.All, $"there is no search {search}");
        return new(Settings with { Search = search });
    }

    /// <summary>Gives only the curves of these types of point; by default all.</summary>
    /// <exception cref="ArgumentException">A type has no curves.</exception>
    public Study WithKinds(params PointType[] types)
    {
        Array.ForEach(types, Arguments.CheckKind);
        return new(Settings with { Kinds = [.. types] });
    }

    /// <summary>
    /// Among the curves, also gives both edges of the Arnold tongue p/q, folded into [0, ½]. Each call adds one.
    /// </summary>
    /// <exception cref="ArgumentException">In lowest terms, the denominator is not from 3 to 20.</exception>
    public Study WithTongue(int p, int q)
    {
        var named = Settings.NamesTongues ? Settings.Tongues : [];
        return new(Settings with { Tongues = [.. named.Append(Arguments.Tongue(p, q)).Distinct()], NamesTongues = true });
    }

    /// <summary>The same, instead, for every ratio up to a denominator, which must be from 3 to 20.</summary>
    public Study WithTonguesUpTo(int denominator)
    {
        Arguments.Tongue(1, denominator);
        return new(Settings with { Tongues = [.. Ratio.Between(0, 0.5, denominator).Where(ratio => ratio.Q > 2)], NamesTongues = false });
    }

    /// <summary>
    /// Among the curves, also gives those of the tori with these irrational rotation numbers, folded into [0, ½].
    /// </summary>
    /// <exception cref="ArgumentException">A number is a ratio with a denominator up to 20.</exception>
    public Study WithRotations(params double[] rotations) =>
        new(Settings with { Rotations = [.. rotations.Select(Arguments.Rotation).Distinct()] });

    /// <summary>Starts from the cycle that attracts the initial state, instead of from an equilibrium.</summary>
    public Study FromCycle() => new(Settings with { FromCycle = true });

    /// <summary>Ends the study at the first point of this type in the range.</summary>
    public Study Until(PointType type) => new(Settings with { StopAt = type });

    /// <summary>Reports each step as a short line of text.</summary>
    public Study WithProgress(Action<string> report) => new(Settings with { Progress = report });

    /// <summary>
    /// Lets the study be cancelled. It then throws a <see cref="StudyCanceledException"/> that carries what it has.
    /// </summary>
    public Study WithCancellation(CancellationToken token) => new(Settings with { Cancellation = token });

    /// <summary>The equilibria, with their folds, branch points and Hopf points.</summary>
    /// <exception cref="ArgumentException">The field depends on time.</exception>
    public Diagram Equilibria() => Equilibria([]);

    /// <summary>The equilibria, with their folds, branch points and Hopf points.</summary>
    /// <param name="at">Parameter values at which every equilibrium is kept in <see cref="Diagram.Equilibria"/>.</param>
    /// <exception cref="ArgumentException">The field depends on time.</exception>
    public Diagram Equilibria(params double[] at)
    {
        Arguments.CheckAutonomous(Settings.Field);
        return Findings.Collect(Settings with { FromCycle = false, At = Inside(at) }, findings => new BranchStudy(findings).Run());
    }

    /// <summary>The Hopf points among the <see cref="Equilibria()"/>.</summary>
    public IReadOnlyList<Onset> HopfPoints() =>
        [.. Equilibria().Points.OfType<Onset>().Where(point => point.Type == PointType.Hopf)];

    /// <summary>The equilibria and the periodic orbits, with the points on both.</summary>
    /// <param name="at">Parameter values at which every orbit and equilibrium is kept in the diagram.</param>
    public Diagram Orbits(params double[] at) =>
        Findings.Collect(ForOrbits(at), findings => new BranchStudy(findings).Run());

    /// <summary>The Neimark-Sacker points among the <see cref="Orbits"/>.</summary>
    public IReadOnlyList<Onset> TorusPoints() =>
        [.. Orbits().Points.OfType<Onset>().Where(point => point.Type == PointType.NeimarkSacker)];

    /// <summary>
    /// The equilibria and orbits, and the invariant tori: those born at the Neimark-Sacker points, those that the
    /// search finds, and the response to two forcing frequencies.
    /// </summary>
    /// <param name="at">
    /// Parameter values to which each branch of tori is followed. There is also a torus for each amplitude of
    /// <see cref="WithAmplitudes"/>; with neither, one small torus for each point.
    /// </param>
    public Diagram Tori(params double[] at)
    {
        var settings = ForOrbits([]) with { TorusValues = Inside(at) };
        if (Field.WithSecondForcingAsVariables() is { } carried)
            return Findings.Collect(settings with { Field = carried }, TorusStudy.OfTwoForcings);
        return Findings.Collect(settings, findings =>
        {
            var branches = new BranchStudy(findings);
            findings.Attempt("", branches.Follow);
            new TorusStudy(findings).Run(branches.Trials);
            branches.ReportSearch();
        });
    }

    /// <summary>
    /// The curves of special points in the plane of the study's parameter and a second, with the points on them.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such parameter, it is the study's own, or the range is empty.</exception>
    public Diagram Curves(string parameter, double from, double to) => Curves(parameter, from, to, []);

    /// <summary>
    /// The same, with a sample on every curve wherever the second parameter has one of the values
    /// <paramref name="at"/>.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such parameter, it is the study's own, or a value is outside its range.</exception>
    public Diagram Curves(string parameter, double from, double to, params double[] at)
    {
        var field = Field.Freeing(parameter);
        var second = Arguments.Range(field, parameter, from, to);
        Arguments.CheckSecond(Settings.Axis, second.Index);
        var settings = Settings with
        {
            Field = field,
            Second = second,
            SecondValues = Arguments.Inside(second, at),
            Patience = Patience.ForCurves,
            Search = Search.Connected,
        };
        return Findings.Collect(settings, findings => new CurveStudy(findings).Run());
    }

    /// <inheritdoc/>
    public override string ToString() => $"study of {Settings.Axis.Range}";

    /// <summary>The study at one value of a sweep, which shows no comparison that was not asked for.</summary>
    internal Study AtSweptValue(string parameter, double value, Action report)
    {
        // A constant can change the number of parameters before the varied one.
        var field = Field.With(parameter, value);
        return new(Settings with
        {
            Field = field,
            Axis = Settings.Axis with { Index = field.ParameterIndex(Settings.Axis.Name) },
            ComparesUnasked = false,
            Progress = Progress is null ? null : _ => report(),
        });
    }

    /// <summary>The name of another parameter or of a constant, as it was declared.</summary>
    internal string SecondParameter(string name)
    {
        if (Field.Model?.FoldedName(name) is { } folded)
            return folded;
        int index = Field.ParameterIndex(name);
        Arguments.CheckSecond(Settings.Axis, index);
        return Field.ParameterNames[index];
    }

    /// <summary>The values, once each, which must lie in the range.</summary>
    internal double[] Inside(double[] values) => Arguments.Inside(Settings.Axis, values);

    /// <summary>A diagram of this study with nothing in it but these failures.</summary>
    internal Diagram Empty(params string[] failures)
    {
        var findings = new Findings(Settings);
        findings.Failures.AddRange(failures);
        return findings.ToDiagram();
    }

    /// <summary>The options that change the results, as texts that a resumed sweep must match.</summary>
    internal Dictionary<string, string> Options() => new()
    {
        ["Fourier comparison"] = $"{Settings.Modes}: {Format.Numbers(Settings.Amplitudes)}",
        ["order"] = Format.Numbers([Settings.Order]),
        ["tolerance"] = Format.Numbers([Settings.Tolerance]),
        ["largest period"] = Format.Numbers([Settings.MaxPeriod ?? 0]),
        ["number of doublings"] = Format.Numbers([Settings.Doublings]),
        ["start"] = (Settings.FromCycle ? "cycle" : "state") + (Settings.Search == Search.Attractors ? "" : $", search {Names.Of(Settings.Search)}"),
        ["last point"] = Settings.StopAt is { } type ? Names.Of(type) : "",
    };

    private StudySettings ForOrbits(double[] at) => Settings with { WithOrbits = true, At = Inside(at) };
}
