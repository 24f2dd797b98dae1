using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>The linearised flow along the lap from any angle of a circle, interpolated between the laps of its mesh.</summary>
internal sealed class CircleFlow : ITorusFlow
{
    /// <summary>Up to so many variables, interpolating a step's matrix costs less than solving the step.</summary>
    private const int MostTabulated = 12;

    private readonly CircleProblem problem;
    private readonly Laps laps;
    private readonly int n;
    private readonly double[] parameters, map, shares;

    /// <summary>The series of u′ and F on the curve.</summary>
    private readonly double[] tangents;

    /// <summary>The series of the states at the nodes or, if they are tabulated, of the steps' matrices.</summary>
    private readonly double[] table;

    public CircleFlow(CircleProblem problem, double[] x)
    {
        this.problem = problem;
        laps = problem.Laps;
        n = problem.Dimension;
        parameters = problem.Orbit.ParametersAt(x[CircleProblem.Parameter]);
        map = problem.MapOf(x);
        shares = laps.Shares();

        double[] slope = Series.Derivative(x.AsSpan(problem.Curve), n);
        double[] starts = laps.Starts.Synthesise(x.AsSpan(problem.Curve), n);
        double[] velocity = laps.Starts.Analyse(Dynamics.At(parameters, new double[laps.Count], starts).Field(), laps.Modes);
        tangents = problem.IsForced ? slope : Dense.SideBySide(slope, velocity, laps.Waves);
        table = laps.Starts.Analyse(n <= MostTabulated ? StepMatrices(x) : x.AsSpan(problem.Nodes), laps.Modes);
    }

    public Dynamics Dynamics => problem.Orbit.Dynamics;

    public double LongestStep => Math.Tau * Vectors.MaxAbs(laps.Knots[1..].Minus(laps.Knots[..^1]));

    public double[][] TangentsAt(double phi) => Dense.Rows(Series.Evaluate(tangents, problem.Slides * n, phi), n);

    public double Carry(double phi, List<double[]> vectors, Action afterStep)
    {
        Work.Add(table.Length / 2 + 100L * laps.Steps * vectors.Count);
        double[] waves = Series.WavesAt(laps.Modes, [phi]);
        double[] lap = Dense.Multiply(waves, map, waves.Length);
        double[] row = Dense.Multiply(waves, table, waves.Length);
        if (n > MostTabulated)
        {
            Steps(row, lap[ReturnMap.Time]).Carry(vectors, afterStep);
            return phi + lap[ReturnMap.Advance];
        }

        Span<double> before = stackalloc double[n];
        for (int step = 0; step < laps.Steps; step++)
        {
            foreach (double[] vector in vectors)
            {
                vector.CopyTo(before);
                Array.Clear(vector);
                Dense.AddProduct(vector, row.AsSpan(step * n * n), before);
            }
            afterStep();
        }
        return phi + lap[ReturnMap.Advance];
    }

    private CollocatedLap Steps(double[] states, double duration) => new(
        Dynamics.Pattern,
        Dynamics.At(parameters, shares.Times(duration), states).Jacobian(),
        Array.ConvertAll(Vectors.Indices(laps.Nodes), node => duration * laps.Length(node / Laps.Stages)));

    private double[] StepMatrices(double[] x)
    {
        double[] values = laps.Starts.Synthesise(map, ReturnMap.Width);
        var steps = Array.ConvertAll(Vectors.Indices(laps.Count), lap =>
            Steps(x.AsSpan(problem.Nodes).Slice(lap * laps.Width, laps.Width).ToArray(), values[lap * ReturnMap.Width + ReturnMap.Time]));
        var matrices = new double[laps.Count * laps.Steps * n * n];
        Cores.For(laps.Count, laps.Count * steps[0].Operations, (from, to) =>
        {
            for (int lap = from; lap < to; lap++)
                steps[lap].Matrices().CopyTo(matrices, lap * laps.Steps * n * n);
        });
        return matrices;
    }
}
