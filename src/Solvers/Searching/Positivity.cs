namespace Tori.Solvers.Searching;

/// <summary>
/// The variables that start non-negative and stay so, as concentrations and populations do: the field never points
/// out of the orthant where one of them is zero. Solutions on which they are negative are seldom of interest.
/// </summary>
internal sealed class Positivity(BaseProblem problem, double[] start)
{
    private const int Samples = 48;

    /// <summary>A variable is negative below this share of its size.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Wide samples reach this many times a variable's scale.</summary>
    private const double Wide = 10;

    private bool[]? kept;

    public bool Keeps(int variable) => (kept ??= Find())[variable];

    /// <summary>Whether none of them is negative on a solution.</summary>
    public bool Allows(BaseSolution solution)
    {
        double[] values = solution.Values;
        int n = solution.Dimension;
        for (int at = 0; at < values.Length; at++)
        {
            if (values[at] < -Rounding && start[at % n] >= 0 && Keeps(at % n))
                return false;
        }
        return true;
    }

    /// <summary>
    /// A variable that fails near the start may take either sign, which can make others fail. One that fails only far
    /// off, as beyond a total that bounds it, is just not counted. A few that pass among many that fail are chance.
    /// </summary>
    private bool[] Find()
    {
        bool[] plausible = Array.ConvertAll(start, value => value >= 0);
        while (true)
        {
            bool[] passed = Passing(plausible, isWide: false);
            if (passed.AsSpan().SequenceEqual(plausible))
                break;
            plausible = passed;
        }
        bool[] certain = Passing(plausible, isWide: true);
        return 2 * Array.FindAll(certain, passes => passes).Length > start.Length ? certain : new bool[start.Length];
    }

    /// <summary>In each sample a third of the candidates are zero, and their rates must not be negative.</summary>
    private bool[] Passing(bool[] candidates, bool isWide)
    {
        const double NearZero = 0.1;
        int n = start.Length;
        double[] noise = Vectors.Generic(Samples * n, seed: 5);
        double[] zeros = Vectors.Generic(Samples * n, seed: 6);
        var states = new double[Samples * n];
        for (int at = 0; at < states.Length; at++)
        {
            int i = at % n;
            double size = isWide ? Wide * noise[at] * noise[at] : Math.Max(Math.Abs(start[i]), NearZero);
            if (!candidates[i])
                states[at] = Wide * noise[at];
            else if (zeros[at] < 1.0 / 3)
                states[at] = size * Math.Abs(noise[at]);
        }

        // The terms that hold the conservation laws are no part of the model.
        var dynamics = problem.Dynamics;
        var plain = new Dynamics(dynamics.Field, dynamics.Pattern, dynamics.Scale, dynamics.Rate, dynamics.SlowRate, []);
        double[] field = plain.At(problem.Parameters, Vectors.Generic(Samples).Times(Wide / dynamics.SlowRate), states).Field();
        bool[] passed = [.. candidates];
        for (int at = 0; at < states.Length; at++)
        {
            if (states[at] == 0 && field[at] < -Rounding * dynamics.SlowRate)
                passed[at % n] = false;
        }
        return passed;
    }
}
