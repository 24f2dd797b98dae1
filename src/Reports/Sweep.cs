using Tori.Reports.Sweeps;

namespace Tori;

/// <summary>Starts a <see cref="Sweep"/>, or joins the parts of one.</summary>
public static class Sweeps
{
    private const int MostValues = 99_999;

    /// <summary>The study at equally spaced values of another parameter, both ends included.</summary>
    /// <exception cref="ArgumentException">There is no such parameter, it is the study's own, or the values are not distinct.</exception>
    public static Sweep Over(this Study study, string parameter, double from, double to, int count)
    {
        ArgumentNullException.ThrowIfNull(study);
        string name = study.SecondParameter(parameter);
        Arguments.Require(count is >= 1 and <= MostValues, $"the number of values must be from 1 to {MostValues}, not {count}");
        Arguments.Require(double.IsFinite(to - from), $"the range of '{parameter}' must be finite");
        Arguments.Require(count > 1 || from == to, $"one value of '{parameter}' cannot be both ends of its range");

        // Rounding to the digits of the ends makes 0.74 of what would be 0.7400000000000001.
        double Between(int k) => double.Lerp(from, to, (double)k / (count - 1)) is var value && Math.Abs(value) > 1e-14 * Math.Abs(to - from)
            ? double.Parse(Format.Number(value, 14 + (int)Math.Min(0, Math.Ceiling(Math.Log10(Math.Abs(value) / Math.Max(Math.Abs(from), Math.Abs(to)))))), System.Globalization.CultureInfo.InvariantCulture)
            : 0;
        double[] values = [.. Enumerable.Range(0, count).Select(k => k == 0 ? from : k == count - 1 ? to : Between(k))];
        Arguments.Require(values.Distinct().Count() == count, $"the range of '{parameter}' is too narrow for {count} values");
        return new(new(study, new(name, Math.Min(from, to), Math.Max(from, to)), values));
    }

    /// <summary>The whole sweep, from the folders in which its shards were saved. Nothing is computed.</summary>
    /// <exception cref="ArgumentException">A folder holds no sweep, or another one than the first.</exception>
    /// <exception cref="StudyException">A value is missing or has failed.</exception>
    public static Diagram Merge(params string[] folders)
    {
        Arguments.Require(folders is { Length: > 0 }, "no folder to merge");
        var parts = Array.ConvertAll(folders, path => new SweepFolder(path));
        var plan = parts[0].Plan();
        Array.ForEach(parts, part => part.RequireSame(plan));
        Diagram?[] rows = [.. plan.Values.Select((_, index) => parts.Select(part => part.Load(plan, index)).FirstOrDefault(row => row is not null))];
        string[] missing = [.. plan.Values.Where((_, index) => rows[index] is null).Select(value => Format.Number(value, 10))];
        var heading = Array.Find(rows, row => row is not null) ?? throw new ArgumentException($"no value of the sweep in '{folders[0]}' is finished yet");
        return SweepTable.Of(plan, rows, heading, missing.Length == 0 ? []
            : [$"{missing.Length} of {rows.Length} values are missing: {plan.Over.Name} = {string.Join(", ", missing.Take(8))}{(missing.Length > 8 ? ", …" : "")}"]).RequireWhole();
    }
}

/// <summary>
/// A study at each value of a second parameter, on all cores. The results are one <see cref="Diagram"/>, in which each point, orbit and
/// torus has its <c>Second</c>; they can be evaluated as saved results can. If a value fails, the others are still computed, and come with a <see cref="StudyException"/>.
/// </summary>
public sealed class Sweep
{
    private readonly SweepSettings settings;

    internal Sweep(SweepSettings settings) => this.settings = settings;

    /// <summary>
    /// Saves each value as soon as it is finished, and computes only those that the folder lacks. A folder of another
    /// sweep is refused.
    /// </summary>
    public Sweep SavingTo(string folder)
    {
        Arguments.Require(!string.IsNullOrEmpty(folder), "the name of the folder is empty");
        return new(settings with { Folder = folder });
    }

    /// <summary>Takes only part k of n, counted from 1: the k-th value and every n-th after it.</summary>
    public Sweep Shard(int k, int n)
    {
        Arguments.Require(k >= 1 && k <= n, $"there is no shard {k} of {n}; they are counted from 1");
        return new(settings with { Shard = (k - 1, n) });
    }

    /// <summary>Computes at most so many values at once. The results do not depend on it.</summary>
    public Sweep WithThreads(int count)
    {
        Arguments.Require(count >= 1, $"the number of threads must be at least 1, not {count}");
        return new(settings with { Threads = count });
    }

    /// <summary><see cref="Study.Equilibria()"/> at each value.</summary>
    public Diagram Equilibria() => Equilibria([]);

    /// <summary><see cref="Study.Equilibria(double[])"/> at each value.</summary>
    public Diagram Equilibria(params double[] at)
    {
        Arguments.CheckAutonomous(settings.Study.Field);
        return Run("equilibria", at, study => study.Equilibria(at));
    }

    /// <summary><see cref="Study.Orbits"/> at each value.</summary>
    public Diagram Orbits(params double[] at) => Run("orbits", at, study => study.Orbits(at));

    /// <summary><see cref="Study.Tori"/> at each value.</summary>
    public Diagram Tori(params double[] at) => Run("tori", at, study => study.Tori(at));

    /// <inheritdoc/>
    public override string ToString() =>
        $"sweep of {settings.Study.Varied} at {settings.Values.Length} values of {settings.Over}";

    private Diagram Run(string kind, double[] at, Func<Study, Diagram> compute) =>
        new SweepRun(settings, kind, settings.Study.Inside(at), compute).Run();
}
