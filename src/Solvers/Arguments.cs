namespace Tori.Solvers;

/// <summary>Checks of what a caller asks for, made before any work is done. Their messages are meant for the user.</summary>
internal static class Arguments
{
    private const int MostGalerkinModes = 256, HighestOrder = 30;

    public static void Require(bool condition, string message)
    {
        if (!condition)
            throw new ArgumentException(message);
    }

    public static void CheckAmplitude(double eps) =>
        Require(double.IsFinite(eps) && eps > 0, $"an amplitude must be positive, not {Format.Number(eps)}");

    public static void CheckModes(int modes) =>
        Require(modes is >= 1 and <= MostGalerkinModes, $"the number of modes must be from 1 to {MostGalerkinModes}, not {modes}");

    public static void CheckOrder(int order) =>
        Require(order is >= 2 and <= HighestOrder, $"the order must be from 2 to {HighestOrder}, not {order}");

    public static void CheckSecond(Axis first, int second) =>
        Require(second != first.Index, $"'{first.Name}' is varied already; the second parameter must be another");

    public static void CheckKind(PointType type)
    {
        PointType[] kinds =
        [
            PointType.Hopf, PointType.Fold, PointType.Branch, PointType.NeimarkSacker,
            PointType.CycleFold, PointType.CycleBranch, PointType.PeriodDoubling, PointType.Homoclinic,
        ];
        Require(kinds.Contains(type), $"{Names.Of(type)} points have no curves; those that do are {string.Join(", ", kinds.Select(kind => Names.Of(kind)))}");
    }

    /// <summary>The ratio in lowest terms, and folded.</summary>
    public static Ratio Tongue(int p, int q)
    {
        var ratio = q > 0 ? Ratio.Of(p % q / (double)q)?.Folded : null;
        Require(ratio is not null, $"a tongue's denominator must be from 3 to {Ratio.LargestDenominator}, not {q}");
        Require(ratio!.Q > 2, $"the edges of the tongue {ratio} are curves of {(ratio.Q == 1 ? "folds" : "doublings")}, which need no asking");
        return ratio;
    }

    /// <summary>The number, folded.</summary>
    public static double Rotation(double number)
    {
        Require(double.IsFinite(number), "a rotation number must be finite");
        double folded = Math.Abs(number - Math.Round(number));
        Require(Ratio.Of(folded) is null, $"the rotation number {Ratio.Of(folded)} fills a tongue, not a curve; ask for the tongue");
        return folded;
    }

    public static void CheckAutonomous(VectorField field) =>
        Require(!field.Kernels.DependsOnTime, "the model depends on t, so it has periodic orbits instead of equilibria: ask for orbits");

    public static Axis Range(VectorField field, string parameter, double from, double to)
    {
        int index = field.ParameterIndex(parameter);
        Require(double.IsFinite(to - from), $"the range of '{parameter}' must be finite");
        Require(Math.Abs(to - from) > 1e-12 * Math.Abs(to), $"the range of '{parameter}' is empty");
        return new(index, field.ParameterNames[index], Math.Min(from, to), Math.Max(from, to));
    }

    /// <summary>The values, once each, which must lie in the range.</summary>
    public static double[] Inside(Axis axis, double[] values)
    {
        foreach (double value in values)
            Require(axis.Contains(value), $"{axis.Describe(value)} is outside the range {Format.Number(axis.From)}:{Format.Number(axis.To)}");
        return values.Length < 2 ? values.Resized(values.Length) : [.. values.Distinct()];
    }
}
