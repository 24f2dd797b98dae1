namespace Tori.Solvers.Simulation;

/// <summary>
/// Finds, by probing the field near the start, which variables are like populations and which like angles.
/// </summary>
internal sealed class VariableKinds(PointField field, double time, double[] start)
{
    /// <summary>So small that only a product with it leaves a trace in a rate.</summary>
    private const double Trace = 1e-150;

    /// <summary>No rate per head is larger.</summary>
    private const double LargestRate = 1e30;

    /// <summary>A whole turn changes the field by less than this share of what one radian does.</summary>
    private const double Repeats = 1e-8;

    /// <summary>The probes are this share off the start, where terms tend to vanish.</summary>
    private const double Offset = 0.1;

    private readonly bool?[] proportional = new bool?[start.Length];
    private readonly bool?[] angles = new bool?[start.Length];
    private double[]? generic;

    private double[] Generic => generic ??= OffStart();

    /// <summary>Whether x′ = x·g, so that x keeps its sign and its relative accuracy however small it gets.</summary>
    public bool IsProportional(int i) =>
        proportional[i] ??= Math.Abs(FieldWith(i, Trace)[i]) is > 0 and < Trace * LargestRate;

    /// <summary>Whether the field depends on the variable, and repeats when that gains 2π.</summary>
    public bool IsAngle(int i) => angles[i] ??= ChangeBy(i, Math.Tau) < Repeats * ChangeBy(i, 1);

    private double ChangeBy(int i, double radians)
    {
        double turned = Generic[i] + radians / field.Dynamics.Scale[i];
        return Vectors.Norm(FieldWith(i, turned).Minus(FieldWith(i, Generic[i])));
    }

    private double[] OffStart()
    {
        double[] state = Vectors.Generic(start.Length);
        for (int i = 0; i < state.Length; i++)
            state[i] = start[i] + Offset * Math.Abs(state[i]) * (start[i] == 0 ? 1 : start[i]);
        return state;
    }

    private double[] FieldWith(int i, double value)
    {
        double[] state = [.. Generic];
        state[i] = value;
        var slope = new double[state.Length];
        field.Evaluate(time, state, slope);
        Work.Add(field.Cost);
        return slope;
    }
}
