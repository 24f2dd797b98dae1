namespace Tori.Solvers.Simulation;

/// <summary>
/// A second trajectory that is kept close to the first. The rate at which it parts is the largest Lyapunov exponent.
/// Unlike the variational equation, it feels the jumps of a field at its switches.
/// </summary>
internal sealed class Shadow(Stepper leader, Stepper follower)
{
    /// <summary>Far above the error of the steps, and far below the size of the motion.</summary>
    private const double Distance = 1e-6;

    /// <summary>The exponent's error comes from its scatter over so many blocks of time.</summary>
    private const int Blocks = 12;

    /// <summary>The error that is given, in standard errors.</summary>
    private const double Confidence = 2.5;

    private readonly double[] start = leader.State.ToArray();
    private readonly double[] offset = new double[leader.State.Length];
    private readonly List<double> times = [];
    private readonly List<double> growths = [];
    private bool isPlaced;

    /// <summary>The logarithm of the factor by which neighbours have parted since <see cref="Forget"/>.</summary>
    public double Growth => growths.Count > 0 ? growths[^1] - growths[0] : 0;

    public void Forget()
    {
        times.Clear();
        growths.Clear();
    }

    /// <summary>Brings the follower up to the leader's time, and back to its distance.</summary>
    public void CatchUp()
    {
        while (isPlaced && follower.Time < leader.Time)
            isPlaced = follower.Advance(leader.Time);
        var state = leader.State;
        for (int i = 0; isPlaced && i < offset.Length; i++)
            offset[i] = (follower.State[i] - state[i]) / Size(i);
        double distance = Vectors.Norm(offset);
        if (!isPlaced || distance == 0)
        {
            // It is lost, or has merged with the leader. Neither says anything for chaos.
            Forget();
            FirstDirection().CopyTo(offset, 0);
            distance = Vectors.Norm(offset);
        }
        times.Add(leader.Time);
        growths.Add(growths.Count > 0 ? growths[^1] + Math.Log(distance / Distance) : 0);

        for (int i = 0; i < offset.Length; i++)
            offset[i] = state[i] + offset[i] * Size(i) * Distance / distance;
        follower.Restart(leader.Time, offset);
        isPlaced = true;
    }

    /// <summary>Null if too little has been seen.</summary>
    public Estimate? Exponent()
    {
        int length = (times.Count - 1) / Blocks;
        if (length < 1)
            return null;
        double mean = Growth / (times[^1] - times[0]);
        double scatter = 0;
        for (int k = 0; k < Blocks * length; k += length)
            scatter += Math.Pow(growths[k + length] - growths[k] - mean * (times[k + length] - times[k]), 2);
        double error = Math.Sqrt(scatter * Blocks / (Blocks - 1)) / (times[Blocks * length] - times[0]);
        return new(mean, Confidence * error);
    }

    /// <summary>
    /// A chord of the motion lies in any invariant plane that holds the motion. A push out of a plane that repels
    /// would grow, however regular the motion in it.
    /// </summary>
    private double[] FirstDirection()
    {
        double[] chord = leader.State.ToArray().Minus(start);
        for (int i = 0; i < chord.Length; i++)
            chord[i] = Math.Clamp(chord[i] / Size(i), -1, 1);
        return Vectors.Norm(chord) > Distance ? chord : Vectors.Generic(chord.Length);
    }

    /// <summary>A population is displaced in proportion, so that it stays positive however deep it dips.</summary>
    private double Size(int i)
    {
        double size = Math.Abs(leader.State[i]);
        if (leader.Kinds.IsAngle(i))
            return leader.Field.Dynamics.InverseScale[i];
        bool isFollowed = Distance * size > ErrorNorm.Extinct;
        return leader.Kinds.IsProportional(i) && isFollowed ? size : Math.Max(1, leader.Norm.Peak(i));
    }
}
