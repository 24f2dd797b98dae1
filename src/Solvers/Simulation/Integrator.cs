namespace Tori.Solvers.Simulation;

/// <summary>
/// Follows a trajectory from t = 0, in steps so short that the cubic through the ends of each is accurate.
/// They are cut from the longer ones of a <see cref="Stepper"/>.
/// </summary>
internal sealed class Integrator
{
    /// <summary>So many times the largest of the scales is a blow-up. A variable's own scale may be only a seed.</summary>
    private const double Escape = 1e12;

    /// <summary>A cubic may be off by this many tolerances, since its error does not add up.</summary>
    private const double CubicError = 4;

    /// <summary>More parts than these would only resolve the rounding of the path.</summary>
    private const int MostParts = 16;

    /// <summary>
    /// The slope beyond a switch is given after this share of a part, so that no cubic spans the corner.
    /// </summary>
    private const double Corner = 1e-6;

    private readonly Stepper stepper;
    private readonly Rows point;
    private readonly double[] scale;
    private int partsLeft;
    private bool isAtCorner;

    public Integrator(Dynamics dynamics, double[] parameters, double[] start, double tolerance = 1e-6)
    {
        stepper = new(dynamics, parameters, 0, start, tolerance);
        point = new(2, start.Length);
        scale = dynamics.Scale;
        State = start;
        Velocity = stepper.Slope.ToArray();
    }

    public double Time { get; private set; }

    public double[] State { get; private set; }

    /// <summary>The slope of the path. Unlike F, it does not magnify the error of a stiff component.</summary>
    public double[] Velocity { get; private set; }

    public int Steps { get; private set; }

    /// <inheritdoc cref="Stepper.Lost"/>
    public int? Lost => stepper.Lost;

    /// <summary>One step, not past the given time. False if the trajectory cannot be continued.</summary>
    public bool Advance(double until = double.PositiveInfinity)
    {
        if (!(until > Time && Vectors.MaxAbs(Dynamics.Multiplied(State, scale)) < Escape * Vectors.MaxAbs(scale)))
            return false;
        if (Time == stepper.Time)
        {
            isAtCorner = stepper.HasSwitched;
            if (!stepper.Advance(until))
                return false;
            partsLeft = Parts();
        }

        double part = (stepper.Time - Time) / partsLeft;
        double end = partsLeft == 1 && !isAtCorner ? stepper.Time : Time + (isAtCorner ? Corner * part : part);
        partsLeft = Math.Max(1, isAtCorner ? partsLeft : partsLeft - 1);
        isAtCorner = false;
        Time = Math.Min(Math.Max(end, Math.BitIncrement(Time)), until);
        stepper.StateAt(Time, point);
        stepper.Path.SlopeAt(Time, point, 1);
        State = point[0].ToArray();
        Velocity = point[1].ToArray();
        Steps++;
        Work.Add(stepper.Field.Cost);
        return true;
    }

    /// <summary>The error of a cubic is largest in the middle, and falls with the fourth power of its length.</summary>
    private int Parts()
    {
        var path = stepper.Path;
        double length = stepper.Time - Time;
        path.StateAt(Time + length / 2, point, 0);
        path.SlopeAt(stepper.Time, point, 1);
        var miss = point[1];
        for (int i = 0; i < miss.Length; i++)
            miss[i] = (State[i] + stepper.State[i]) / 2 + length * (Velocity[i] - miss[i]) / 8 - point[0][i];
        double parts = Math.Sqrt(Math.Sqrt(stepper.Norm.Of(miss, point[0]) / CubicError));
        return (int)Math.Clamp(Math.Ceiling(parts), 1, MostParts);
    }
}
