namespace Tori.Compile;

/// <summary>Tests by sampling what the formulas cannot show: that a field repeats after a given time.</summary>
internal static class PeriodCheck
{
    private const int Samples = 16;
    private const double Tolerance = 1e-9;

    /// <summary>The first equation for which F(x, t + shift) ≠ F(x, t) somewhere near the state, or −1.</summary>
    public static int FirstChangedEquation(FieldKernels kernels, ReadOnlySpan<double> parameters, double[] state, double shift)
    {
        // The states are moved off the given one, where the forcing may vanish, and the times spread by the golden ratio.
        var times = new double[Samples];
        var states = new double[state.Length * Samples];
        for (int j = 0; j < Samples; j++)
        {
            times[j] = shift * Spread(j + 1);
            for (int i = 0; i < state.Length; i++)
            {
                states[(i * Samples) + j] = state[i] + (0.1 * (state[i] == 0 ? 1 : state[i]) * Spread((i + 2) * j));
            }
        }

        var before = new double[states.Length];
        var after = new double[states.Length];
        kernels.Field(new GridPoints(parameters, times, states), before);
        kernels.Field(new GridPoints(parameters, Array.ConvertAll(times, time => time + shift), states), after);
        for (int i = 0; i < state.Length; i++)
        {
            double size = 0, change = 0;
            for (int k = i * Samples; k < (i + 1) * Samples; k++)
            {
                if (double.IsFinite(before[k]) && double.IsFinite(after[k]))
                {
                    size = Math.Max(size, Math.Abs(before[k]));
                    change = Math.Max(change, Math.Abs(after[k] - before[k]));
                }
            }

            if (change > Tolerance * size)
            {
                return i;
            }
        }

        return -1;
    }

    private static double Spread(int index) => index * 0.6180339887498949 % 1;
}
