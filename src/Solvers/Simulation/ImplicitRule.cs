using Tori.Solvers.Floquet;
using static Tori.Solvers.Simulation.RadauSystem;

namespace Tori.Solvers.Simulation;

/// <summary>
/// Steps by Radau IIA collocation of order 9, for stiff motion. The stages' offsets Z from the start solve
/// D Z = h F(x + Z), by Newton's method with one J. All five stages go through the kernel in one call.
/// </summary>
internal sealed class ImplicitRule(PointField field, ErrorNorm norm) : IStepRule
{
    /// <summary>A step costs some six explicit ones, which reach h|λ| ≈ 5 each. Below this they are cheaper.</summary>
    private const double NotStiff = 25;

    /// <summary>Newton's method ends when what is left is this share of the allowed error.</summary>
    private const double Converged = 0.03;

    /// <summary>A shorter step is cheaper than more iterations than these.</summary>
    private const int MostIterations = 10;

    /// <summary>The factors serve another step of the same length if so many iterations were enough.</summary>
    private const int FewIterations = 3;

    /// <summary>A step that could grow by less than this stays as it is, to keep its factors.</summary>
    private const double WorthFactoring = 1.25;

    /// <summary>Steps that differ by this share differ only by the rounding of the time.</summary>
    private const double SameStep = 1e-3;

    /// <summary>The middle of the widest gap between nodes, where the path is least accurate.</summary>
    private const double Probe = 0.43;

    private static readonly double[] Nodes = RadauRule.NinthOrder.Nodes;
    private static readonly double[][] PathWeights = InverseVandermonde();

    private readonly RadauSystem system = new(field.Dynamics.Pattern);
    private readonly GrowthLimit growth = new(field.Dynamics);
    private readonly double[] jacobian = new double[field.Dynamics.Pattern.Count];
    private readonly double[] times = new double[Stages];
    private readonly double[] origin = new double[field.Dimension];
    private readonly Rows offsets = new(Stages, field.Dimension);
    private readonly Rows states = new(Stages, field.Dimension);
    private readonly Rows slopes = new(Stages, field.Dimension);
    private readonly Rows changes = new(Stages, field.Dimension);
    private readonly Arc path = new(field.Dimension);
    private double start, length, factoredStep, radius;
    private bool factorsServe;

    public int ErrorOrder => Stages + 1;

    public ReadOnlySpan<double> End => states[Stages - 1];

    public ReadOnlySpan<double> EndSlope => slopes[Stages - 1];

    public bool IsMisplaced => length * radius < NotStiff;

    public double Try(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> slope, double step, Arc? before)
    {
        (start, length) = (time, step);
        state.CopyTo(origin);
        for (int k = 0; k < Stages; k++)
        {
            times[k] = time + Nodes[k] * step;
            state.CopyTo(states[k]);
            before?.StateAt(times[k], states, k);
            states[k].CopyTo(offsets[k]);
            Vectors.AddScaled(offsets[k], -1, state);
        }
        if (!factorsServe || before is null || Math.Abs(step - factoredStep) > SameStep * step)
        {
            // J in the middle of the step is nearest to those of all the stages.
            field.Jacobian(times[Stages / 2], states[Stages / 2], jacobian);
            system.Factor(jacobian, step);
            radius = field.Dynamics.Pattern.Rates(jacobian).Radius;
            factoredStep = step;
        }
        return Converges() ? Error() : double.PositiveInfinity;
    }

    public void Trace(Arc arc) => arc.Set(start, length, origin, PathWeights, offsets, 1);

    public double Next(double allowed)
    {
        bool stays = factorsServe && allowed >= length && allowed < WorthFactoring * length;
        return growth.Limit(stays ? length : allowed, jacobian);
    }

    /// <summary>From the offsets at the nodes to the coefficients of θ, θ², and so on.</summary>
    private static double[][] InverseVandermonde()
    {
        var powers = new double[Stages * Stages];
        for (int e = 0; e < powers.Length; e++)
            powers[e] = Math.Pow(Nodes[e / Stages], e % Stages + 1);
        return Dense.Rows(Dense.Solve(powers, Stages, Dense.Identity(Stages)), Stages);
    }

    private bool Converges()
    {
        factorsServe = false;
        double last = double.PositiveInfinity;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            double size = Iterate();
            if (!(size < last))
                return false;

            // What is left of a geometric series. The first iteration has no ratio to go by.
            double left = iteration == 1 ? size : size * Math.Min(1, size / (last - size));
            if (left <= Converged)
            {
                factorsServe = iteration <= FewIterations;
                return true;
            }
            last = size;
        }
        return false;
    }

    /// <summary>Returns the size of the correction.</summary>
    private double Iterate()
    {
        field.Evaluate(times, states, slopes);
        Work.Add(2 * field.Cost);
        for (int k = 0; k < Stages; k++)
        {
            changes.Combine(k, Derivative[k], offsets, -1 / length);
            Vectors.AddScaled(changes[k], 1, slopes[k]);
        }
        system.Solve(changes);
        double size = 0;
        for (int k = 0; k < Stages; k++)
        {
            Vectors.AddScaled(offsets[k], 1, changes[k]);
            origin.CopyTo(states[k]);
            Vectors.AddScaled(states[k], 1, offsets[k]);
            size = Math.Max(size, norm.Of(changes[k], states[k]));
        }
        return size;
    }

    /// <summary>
    /// (γ/h − J)⁻¹ (u′ − F(u)) between two nodes is the error of the path u there, for stiff components as for others.
    /// The end is far more accurate, but samples are taken from the whole path.
    /// </summary>
    private double Error()
    {
        double time = start + Probe * length;
        Trace(path);
        path.StateAt(time, states);
        path.SlopeAt(time, changes);
        field.Evaluate(time, states[0], slopes[0]);
        Vectors.AddScaled(changes[0], -1, slopes[0]);
        system.Filter(changes);
        field.Evaluate(start + length, End, slopes[Stages - 1]);
        Work.Add(4 * field.Cost);
        return double.IsFinite(Vectors.Sum(EndSlope)) ? norm.Of(changes[0], End) : double.PositiveInfinity;
    }
}
