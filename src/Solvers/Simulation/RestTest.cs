namespace Tori.Solvers.Simulation;

/// <summary>Tells whether a motion has come to an equilibrium.</summary>
internal static class RestTest
{
    /// <summary>
    /// The distance from the equilibrium, as a share of a variable's size, at which the motion is there.
    /// </summary>
    public const double Near = 1e-5;

    /// <summary>J is shifted by this share of its size, since conserved quantities make it singular.</summary>
    private const double Shift = 1e-10;

    /// <summary>
    /// Null unless a Newton step from the present state is negligible; else whether no mode persists.
    /// </summary>
    public static bool? IsStable(Stepper stepper)
    {
        var dynamics = stepper.Field.Dynamics;
        var jacobian = new double[dynamics.Pattern.Count];
        stepper.Field.Jacobian(stepper.Time, stepper.State, jacobian);
        double[] move = stepper.Slope.ToArray();
        bool isExact = Vectors.MaxAbs(move) == 0;
        if (!isExact)
        {
            double shift = Shift * dynamics.Pattern.Rates(jacobian).Radius;
            if (shift == 0)
                return null;
            new SparseLu(dynamics.Pattern, jacobian, shift, exactly: true).Solve(move);
            Work.Add(stepper.Field.Cost * (10 + dynamics.Pattern.Bandwidth));
        }
        if (!IsNegligible(move, stepper.State) || Modes.Leading(dynamics, jacobian) is not { } modes)
            return null;
        if (Array.Exists(modes, mode => mode.Real > 0))
            return false;

        // About a centre, a small oscillation stays.
        return isExact || !Array.Exists(modes, mode => mode.Real == 0 && mode.Imaginary != 0) ? true : null;
    }

    public static bool IsNegligible(double[] move, ReadOnlySpan<double> state)
    {
        for (int i = 0; i < move.Length; i++)
        {
            if (!(Math.Abs(move[i]) <= Near * Math.Max(1, Math.Abs(state[i]))))
                return false;
        }
        return true;
    }
}
