using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// Chooses among the descriptions of one torus. Sliding the curve by ξ(ψ) along u′ changes h by ξ(ψ) − ξ(ψ + h), and a
/// slide along F changes τ likewise. So a slide can take mode k out of the return map at the price of dividing by
/// d = |e^{ikρ} − 1|, where ρ is the advance. Each of Newton's steps is the one with the least
/// <code>
///     |slide|² + |change of the map|² / Softness².
/// </code>
/// Where d is large the map then stays rigid. Where it is small the map takes up the locking, or the uneven pace of a slow
/// torus, and the curve does not wrinkle.
/// </summary>
internal static class PhaseConditions
{
    /// <summary>
    /// The d at which the curve and the map share a mode equally. Much less wrinkles the curve near a locking; much more
    /// lets the map grow uneven where it need not.
    /// </summary>
    private const double Softness = 0.4;

    /// <summary>Beyond this d the curve takes most of a mode anyway, and the map's is held fixed.</summary>
    private const double Band = 0.6;

    /// <summary>Modes are weighed as in the square of the third derivative.</summary>
    private const int Roughness = 6;

    /// <summary>The weights stop growing at this multiple of a slide's own mode, or the tail's noise would decide it.</summary>
    private const int Reach = 2;

    /// <summary>The entries of the map's series that are free, for advances that span an interval.</summary>
    public static int[] Free(CircleProblem problem, double[] advances)
    {
        double least = Vectors.Least(advances);
        double greatest = -Vectors.Least(advances.Times(-1));
        return Array.FindAll(Vectors.Indices(problem.Laps.Waves * ReturnMap.Width), entry =>
        {
            int mode = ModeOf(entry / ReturnMap.Width);
            bool isResonant = Math.Floor((mode * greatest + Band) / Math.Tau) >= (mode * least - Band) / Math.Tau;
            return (problem.IsRigid ? mode == 0 : isResonant) && entry % ReturnMap.Width < problem.Slides;
        });
    }

    /// <summary>
    /// For each free entry, a row on the series of δu and then on the free entries. It makes the step orthogonal to that
    /// entry's slide. The slides' directions are given at the laps' starts.
    /// </summary>
    public static double[][] Rows(Laps laps, int[] free, double[][] directions, double[] landings)
    {
        double[] waves = Series.WavesAt(laps.Modes, laps.Starts.Angles());
        double[] changes = laps.Starts.Analyse(waves.Minus(Series.WavesAt(laps.Modes, landings)), laps.Modes);
        return Array.ConvertAll(free, entry =>
        {
            var (wave, rate) = Math.DivRem(entry, ReturnMap.Width);
            double sign = rate == ReturnMap.Advance ? 1 : -1;
            double[] onMap = Array.ConvertAll(free, other => other % ReturnMap.Width == rate && other >= ReturnMap.Width
                ? sign * changes[other / ReturnMap.Width * laps.Waves + wave] / (Softness * Softness)
                : 0);
            double[] profile = Dense.Columns(waves, laps.Waves, wave, 1);
            double[] slide = laps.Starts.Analyse(Pointwise.Mix(profile, directions[rate], 1, 1, laps.Dimension), laps.Modes);
            return (double[])[.. Measuring(slide, laps.Dimension, ModeOf(wave), entry == ReturnMap.Time), .. onMap];
        });
    }

    private static int ModeOf(int wave) => (wave + 1) / 2;

    /// <summary>
    /// The row that measures how much of a slide a step holds. In the plain inner product, a step's large low modes would
    /// be eased at the cost of its small high ones, so the modes below the slide's own are discounted. The curve's mean
    /// counts only for the place of the section.
    /// </summary>
    private static double[] Measuring(double[] slide, int n, int own, bool placesSection)
    {
        double[] row = [.. slide];
        Vectors.Scale(row.AsSpan(0, n), placesSection ? 2 : 0);
        for (int wave = 1; wave * n < row.Length; wave++)
            Vectors.Scale(row.AsSpan(wave * n, n), Math.Pow(Math.Min(ModeOf(wave), Reach * own + 1), Roughness));
        return row.Times(1 / Math.Max(Vectors.Dot(row, slide), double.Epsilon));
    }
}
