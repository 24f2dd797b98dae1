using static Tori.Reports.Text.Table;

namespace Tori.Reports;

/// <summary>The phrases and tables that the terminal and the page share. A table's first row is its header.</summary>
internal static class Wording
{
    public const int ShownVariables = 8;
    private const int ShownMultipliers = 12;
    private const int FewTables = 3;

    /// <summary>Those of a point in a sentence or a heading. Its row in the table has all that its error leaves.</summary>
    public const int PointDigits = 8;

    public static string Title(Onset point) =>
        $"{(point.Type == PointType.Hopf ? "Hopf" : "Neimark-Sacker")} point at {point.Place.Describe(PointDigits)}";

    /// <summary>How a sweep begins what it says of one value.</summary>
    public static string AtValue(ParameterRange swept, double value) =>
        $"at {swept.Name} = {Format.Number(value, 14)}: ";

    public static string Rates(Onset point) => $"ω = {Format.Number(point.Omega, 11)}"
        + (point.KnownAlphaDot is { } speed ? $", dα/d{point.Place.Parameter} = {Format.Number(speed, 9)}" : "")
        + (point is { HasExact: true, Type: PointType.Hopf } ? $", l1 = {Format.Number(point.Exact.L1, 9)}" : "")
        + (point.HasExact ? $"; the exact β is good to {Format.Number(point.Exact.BetaError, 1)}" : "")
        + (point.Place.FifthOrder is { } fifth ? $"; β2R = {fifth}" : "")
        + (point.ComparisonFailure is { } failure ? $"; there is no Fourier comparison, because {failure}" : "");

    /// <summary>A sentence for each point, and for each torus.</summary>
    public static IEnumerable<string> Findings(Diagram diagram)
    {
        static string Point(List<SpecialPoint> group) =>
            Sentence(group[0]) + (group.Count > 1 ? $" It has {MirrorImages.Count(group)}, itself included." : "");
        string Torus(Torus torus) => $"At {diagram.Varied.Name} = {Format.Number(torus.Value)} there is "
            + $"{(torus.IsStable ? "a stable" : "an unstable")} torus with rotation number {torus.RotationText}.";
        return MirrorImages.Groups(diagram).Select(Point).DefaultIfEmpty("No special point was found in the range.").Concat(diagram.Tori.Select(Torus));
    }

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Name(BranchKind kind) => Names.Of(kind).Replace('-', ' ')
        .Replace("neimark sacker", "Neimark-Sacker", StringComparison.Ordinal)
        .Replace("hopf", "Hopf", StringComparison.Ordinal);

    /// <summary>With more points than this, their tables of coefficients come on request, or folded.</summary>
    public static bool HasManyTables(Diagram diagram) =>
        MirrorImages.Representatives(diagram).Count(point => point is Onset || point.NormalForm?.Comparison.Count > 0) > FewTables;

    private static string Kind(Branch branch) => Name(branch.Kind) + Rotation(branch) + Character(branch);

    private static string Rotation(Branch branch) => branch is { Kind: BranchKind.TongueEdge or BranchKind.TorusCurve, Samples: [{ RotationNumber: { } number }, ..] }
        ? $" at {RotationText(number)}"
        : "";

    public static string RotationText(double number) => Ratio.Of(number)?.ToString() ?? Format.Number(number, 7);

    /// <summary>Empty if no branch of tori locks.</summary>
    public static List<string[]> LockingTable(Diagram diagram)
    {
        static string[] Row(Locking locking, int branch) =>
        [
            $"{locking.Ratio.P}/{locking.Ratio.Q}",
            Format.Number(branch + 1),
            Signed(Format.Measured(locking.From, locking.Error)),
            Signed(Format.Measured(locking.To, locking.Error)),
            Format.Number(locking.Error, 1),
        ];
        List<string[]> rows = [.. diagram.Branches.SelectMany((branch, k) => branch.Lockings.Select(locking => Row(locking, k)))];
        return rows.Count == 0 ? [] : [["ratio", "branch", $" from {diagram.Varied.Name}", " to", "error"], .. rows];
    }

    public static List<string[]> AverageTable(Torus torus)
    {
        var (means, squares) = (torus.Mean, torus.MeanSquare);
        string[] Row(double mean, int i) =>
            [torus.Variables[i], Signed(Format.Measured(mean, torus.Residual * Math.Sqrt(squares[i]), 9)), Cell(squares[i], 9)];
        return means.Length == 0 ? [] : [["", " mean", " mean square"], .. means.Take(ShownVariables).Select(Row)];
    }

    public static string Sentence(SpecialPoint point) => $"At {point.Place.Describe(PointDigits)} " + point.Type switch
    {
        PointType.Hopf => "an equilibrium starts to oscillate (Hopf)",
        PointType.NeimarkSacker => "a second frequency appears (Neimark-Sacker)",
        PointType.Fold => "two equilibria meet and vanish",
        PointType.Branch => "two branches of equilibria cross",
        PointType.RotatingWave => "a circle of equilibria starts to drift",
        PointType.CycleFold => "two orbits meet and vanish",
        PointType.CycleBranch => "two branches of orbits cross",
        PointType.PeriodDoubling => "an orbit doubles its period",
        PointType.Bautin => "the onset of cycles turns between soft and hard (Bautin)",
        PointType.Chenciner => "the onset of tori turns between soft and hard (Chenciner)",
        PointType.BogdanovTakens => "the frequency falls to zero, and a Hopf curve ends (Bogdanov-Takens)",
        PointType.ZeroHopf => "an equilibrium has a zero eigenvalue beside its critical pair (zero-Hopf)",
        PointType.DoubleHopf => "two frequencies set in together (double Hopf)",
        PointType.CanardExplosion => "small cycles grow into large ones all but at once (a canard explosion)",
        PointType.Cusp => "two folds meet in a cusp",
        PointType.CycleCusp => "two folds of cycles meet in a cusp",
        PointType.Homoclinic => "cycles end in a homoclinic orbit",
        PointType.SaddleNodeLoop => "cycles end on a fold of equilibria",
        PointType.GeneralizedPeriodDoubling => "a period doubling turns between soft and hard",
        PointType.FoldFlip => "an orbit has the multipliers 1 and −1",
        PointType.FoldNeimarkSacker => "an orbit has the multiplier 1 beside its critical pair",
        PointType.FlipNeimarkSacker => "an orbit has the multiplier −1 beside its critical pair",
        PointType.DoubleNeimarkSacker => "two new frequencies set in together on an orbit",
        PointType.TongueTip => $"the tongue {RotationText(point.RotationNumber ?? 0)} opens",
        PointType.TorusFold => "two tori meet and vanish",
        PointType.TorusDoubling => "a torus doubles",
        PointType.TorusHopf => "a third frequency appears",
        PointType.TorusBranch => "two branches of tori cross",
        _ => $"the new frequency is in strong {Names.Of(point.Type).Replace('-', ' ')}",
    } + (point.Summary.Length == 0 ? "." : point is Onset ? $". It is {point.Summary}." : $"; {point.Summary}.");

    /// <summary>A doubling's β, exact and from doubled orbits.</summary>
    public static List<string[]> DoublingTable(LocalForm form)
    {
        var rows = form.Comparison;
        double[] errors = [.. rows.Select(row => Math.Abs(row.Beta - form["beta"]))];
        bool isResolved = errors.Length > 1 && errors[^1] > 10 * form.Errors["beta"] && rows[^2].Eps != rows[^1].Eps;
        string order = isResolved ? Format.Fixed(Math.Log(errors[^2] / errors[^1]) / Math.Log(rows[^2].Eps / rows[^1].Eps), 2) : "-";
        return
        [
            ["", " exact", .. rows.Select(row => $" ε={Format.Number(row.Eps)}"), "error", "order"],
            ["β", Signed($"{form.Terms[0].Estimate}"), .. rows.Select(row => Cell(row.Beta, 8)), errors.Length > 0 ? Format.Number(errors[^1], 2) : "-", order],
        ];
    }

    public static string Describe(Branch branch) => $"{Kind(branch)}: {branch.Start.Text}; {branch.End.Text}";

    /// <summary>A row for each group of <see cref="MirrorImages"/>.</summary>
    public static List<string[]> PointTable(Diagram diagram)
    {
        static string[] Row(List<SpecialPoint> group)
        {
            var point = group[0];
            string[] remarks =
            [
                MirrorImages.Count(group),
                point.IsConnected ? "" : "found by the search",
                point.RotationNumber is { } rotation ? $"rotation number {RotationText(rotation)}" : "",
                point.Summary,
                point.NormalForm is { Criticality: null } form ? $"normal form: {form}" : "",
            ];
            return
            [
                Names.Of(point.Type),
                MirrorImages.Branches(group),
                Signed(Format.Measured(point.Value, point.ValueError)),
                Format.Number(point.ValueError, 1),
                point.Period is null ? "" : Cell(point.Period, 10),
                string.Join("; ", Array.FindAll(remarks, remark => remark.Length > 0)),
            ];
        }

        string period = diagram.Points.Any(point => point.Period is not null) ? " period" : "";
        return [["type", "branch", $" {diagram.Varied.Name}", "error", period, ""], .. MirrorImages.Groups(diagram).ConvertAll(Row)];
    }

    /// <summary>A name, with the readable one that the model's file gives it.</summary>
    public static string Labelled(Model? model, string name) =>
        model?.Labels.GetValueOrDefault(name) is { } label ? $"{name} ({label})" : name;

    /// <summary>Branches are numbered from 1 wherever people read them.</summary>
    public static string BranchOf(SpecialPoint point) => point.Branch is { } index ? Format.Number(index + 1) : "-";

    public static List<string[]> EquilibriumTable(Diagram diagram)
    {
        string[] OfSweep(string? cell) => diagram.IsSweep ? [cell!] : [];
        string[] Row(Equilibrium equilibrium) =>
        [
            .. OfSweep(Cell(equilibrium.Second, 10)),
            Cell(equilibrium.Value, 10),
            .. equilibrium.State.Take(ShownVariables).Select(value => Cell(value, 9)),
            equilibrium.Exponents is [var leading, ..] ? Signed(Format.Number(leading)) : "-",
            equilibrium.IsStable ? "stable" : "unstable",
        ];
        string[] names = [.. OfSweep(diagram.Second?.Name), diagram.Varied.Name, .. diagram.Variables.Take(ShownVariables)];
        return [[.. names.Select(name => $" {name}"), " leading eigenvalue", ""], .. diagram.Equilibria.Select(Row)];
    }

    public static List<string[]> ComparisonTable(Onset point) => !point.HasExact && point.Comparison.Count == 0 ? [] :
    [
        ["", " exact", .. Comparison.Rows(point).Select(row => $" M={row.Modes}, ε={Format.Number(row.Eps)}"), "error", "order"],
        .. Comparison.Of(point).Select(row => (string[])[row.Name, Cell(row.Exact, 10), .. row.Approximations.Select(value => Cell(value, 8)),
            row.Errors is [.., var error] ? error == 0 ? "rounding" : Format.Number(error, 2) : "-", row.Order is { } order ? Format.Fixed(order, 2) : "-"]),
    ];

    public static List<string[]> SeriesTable(string parameter, HopfSeries series) =>
    [
        ["power", $" {parameter}", "error", " ω", "error"],
        .. series.Lambda.Select((lambda, j) => (string[])[j == 0 ? "1" : $"ε^{2 * j}", Signed(Format.Measured(lambda, series.LambdaErrors[j])), Format.Number(series.LambdaErrors[j], 1),
            Signed(Format.Measured(series.Omega[j], series.OmegaErrors[j])), Format.Number(series.OmegaErrors[j], 1)]),
    ];

    public static List<string[]> MultiplierTable(PeriodicOrbit orbit)
    {
        static string Number(Complex value) =>
            value.Imaginary == 0 ? Cell(value.Real, 10) : Signed(Format.Number(value, 10));
        Complex[] multipliers = orbit.Multipliers;
        double[] errors = orbit.ExponentErrors;
        string[] Row(Complex exponent, int k) =>
        [
            Math.Abs(exponent.Real) < 100 ? Number(multipliers[k]) : $" exp({Format.Number(Math.Tau * exponent, 10)})",
            Number(exponent),
            Format.Number(errors[k], 1),
        ];
        return [[" multiplier", " exponent", "error"], .. orbit.Exponents.Take(ShownMultipliers).Select(Row)];
    }

    public static List<string[]> TorusTable(string parameter, IEnumerable<Torus> tori) =>
    [
        [parameter, "ε", "rotation number", "frequencies", "normal exponent", "modes", "residual", ""],
        .. tori.Select(torus => (string[])[Format.Number(torus.Value, 10), torus.Eps is { } eps ? Format.Number(eps) : "-", torus.RotationText,
            $"{Format.Number(torus.Frequency, 8)}, {Format.Number(Math.Abs(torus.SecondFrequency), 8)}", Format.Measured(torus.NormalExponents[0], torus.NormalExponentError, 5),
            $"{torus.ThetaModes} × {torus.PhiModes}", Format.Number(torus.Residual, 1), torus.IsStable ? "stable" : "unstable"]),
    ];

    private static string Character(Branch branch) => branch.Kind < BranchKind.HopfCurve ? $", {Stability(branch)}"
        : branch.Samples.Select(sample => sample.Criticality).Where(verdict => verdict is Criticality.Supercritical or Criticality.Subcritical).Distinct().ToList() switch
        {
            [] => "",
            [var only] => $", {Names.Of(only!)}",
            _ => ", partly supercritical",
        };

    private static string Stability(Branch branch)
    {
        // A special point at an end is neutral, and says nothing of the branch.
        static int Neutral(BranchEnd end) => end.Reason is EndReason.Bifurcation or EndReason.Closed ? 1 : 0;
        var inner = branch.Samples.Count > 2 ? [.. branch.Samples.Skip(Neutral(branch.Start)).SkipLast(Neutral(branch.End))] : branch.Samples;
        return inner.All(sample => sample.IsStable) ? "stable" : inner.Any(sample => sample.IsStable) ? "partly stable" : "unstable";
    }
}
