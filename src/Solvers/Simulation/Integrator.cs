namespace Tori.Solvers.Simulation;

/// <summary>
/// Follows a trajectory, stiff or not, to find a first guess: the linearly implicit Euler rule with 1 to 4 substeps, extrapolated.
/// </summary>
internal sealed class Integrator(Dynamics dynamics, double[] parameters, double[] start, double tolerance = 1e-6)
{
    private const int Order = 4;

    /// <summary>Beyond this size, in natural units, the trajectory has blown up.</summary>
    private const double Escape = 1e12;

    private double step = 0.01 / dynamics.Rate;

    public double Time { get; private set; }

    public double[] State { get; private set; } = start;

    public double[] Velocity { get; private set; } = dynamics.At(parameters, 0, start).Field();

    public int Steps { get; private set; }

    /// <summary>One step, not past the given time. False if the trajectory cannot be continued.</summary>
    public bool Advance(double until = double.PositiveInfinity)
    {
        var here = dynamics.At(parameters, Time, State);
        double[] jacobian = here.Jacobian();
        // An implicit step that is long against a growing mode would settle on an unstable equilibrium.
        step = Math.Min(step, Math.Max(1 / dynamics.Pattern.Rates(jacobian).Growth, 0.5 * step));
        for (int attempt = 0; attempt < 40 && Vectors.MaxAbs(State) < Escape; attempt++)
        {
            double h = Math.Min(step, until - Time);
            var table = new double[Order][];
            for (int row = 0; row < Order; row++)
            {
                table[row] = Euler(jacobian, h, row + 1);
                for (int k = row - 1; k >= 0; k--)
                    table[k] = table[k + 1].Plus((k + 1.0) / (row - k), table[k + 1].Minus(table[k]));
            }
            double error = 0;
            for (int i = 0; i < State.Length; i++)
                error = Math.Max(error, Math.Abs(table[0][i] - table[1][i]) / (tolerance * (0.01 + Math.Abs(State[i]))));
            step = h * (double.IsFinite(error) ? Math.Clamp(0.85 * Math.Pow(error, -1.0 / Order), 0.1, 4) : 0.1);
            if (error <= 1 && Time + h > Time)
            {
                (Time, State, Steps) = (h == until - Time ? until : Time + h, table[0], Steps + 1);
                Velocity = dynamics.At(parameters, Time, State).Field();
                return double.IsFinite(Time + step);
            }
        }
        return false;
    }

    /// <summary>(J − 1/h) Δx = −F(x), repeated.</summary>
    private double[] Euler(double[] jacobian, double span, int substeps)
    {
        double h = span / substeps;
        var factors = new SparseLu(dynamics.Pattern, jacobian, 1 / h);
        double[] x = State;
        for (int k = 0; k < substeps; k++)
        {
            double[] change = k == 0 ? [.. Velocity] : dynamics.At(parameters, Time + k * h, x).Field();
            factors.Solve(change);
            x = x.Minus(change);
        }
        return x;
    }
}
