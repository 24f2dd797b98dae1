namespace Tori.Solvers.Simulation;

/// <summary>Finds where a path first leaves the smooth piece of the field in which it is.</summary>
internal sealed class SwitchFinder(PointField field)
{
    private const int Points = PointField.MostPoints;

    /// <summary>Each round narrows the bracket eightfold, so these take it to rounding.</summary>
    private const int MostRounds = 18;

    /// <summary>
    /// The field beyond a switch may take this many times longer to lead back than it took to get there.
    /// </summary>
    private const double SlowReturn = 1000;

    private readonly IReadOnlyList<string> places = field.Dynamics.Kernels.SwitchPlaces;
    private readonly double[] own = new double[field.Dynamics.Kernels.SwitchPlaces.Count];
    private readonly double[] sides = new double[Points * field.Dynamics.Kernels.SwitchPlaces.Count];
    private readonly double[] times = new double[Points];
    private readonly Rows states = new(Points, field.Dimension);
    private readonly Rows tangent = new(2, field.Dimension);
    private readonly Arc line = new(field.Dimension);
    private int flipped;

    /// <summary>Where the switch that was found last is written.</summary>
    public string Place => places[flipped];

    /// <summary>Takes the piece in which a point lies as the present one.</summary>
    public void Enter(double time, Rows state) => field.Sides([time], state, own);

    /// <summary>The first time in (from, to] that is beyond a switch; infinite if none is seen.</summary>
    public double First(Arc path, double from, double to)
    {
        double found = double.PositiveInfinity;
        for (int round = 0; round < MostRounds && Math.BitIncrement(from) < found; round++)
        {
            for (int j = 0; j < Points; j++)
            {
                times[j] = j == Points - 1 ? to : from + (to - from) * (j + 1) / Points;
                path.StateAt(times[j], states, j);
            }
            field.Sides(times, states, sides);
            Work.Add(3 * field.Cost);
            int beyond = FirstBeyond();
            if (beyond < 0)
                break;
            from = beyond > 0 ? times[beyond - 1] : from;
            found = to = times[beyond];
        }
        return found;
    }

    /// <summary>
    /// Whether the tangent meets a switch within the given time, beyond which the field leads straight back.
    /// </summary>
    public bool Repels(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> slope, double length)
    {
        line.SetLine(time, length, state, slope);
        double way = First(line, time, time + length) - time;
        if (double.IsInfinity(way))
            return false;
        int met = flipped;
        line.StateAt(time + 2 * way, tangent);
        field.Evaluate(time + 2 * way, tangent[0], tangent[1]);
        line.SetLine(time, length, tangent[0], tangent[1]);
        line.StateAt(time + SlowReturn * way, tangent);
        field.Sides([time + 2 * way], tangent, sides);
        return sides[met] == own[met];
    }

    private int FirstBeyond()
    {
        for (int j = 0; j < Points; j++)
        {
            for (int k = 0; k < own.Length; k++)
            {
                if (sides[k * Points + j].Equals(own[k]))
                    continue;
                flipped = k;
                return j;
            }
        }
        return -1;
    }
}
