namespace Tori.Solvers.Floquet;

/// <summary>The steps round an orbit that is a Fourier series.</summary>
internal sealed class SeriesSteps : IOrbitSteps
{
    private readonly BaseSolution orbit;
    private readonly StepPlan plan;
    private readonly SeriesSampler states;
    private readonly SeriesSampler? density;

    public SeriesSteps(BaseSolution orbit, StepPlan plan)
    {
        this.orbit = orbit;
        this.plan = plan;
        int n = orbit.Dimension;
        states = new SeriesSampler(orbit.Coefficients, n);
        density = orbit.Mesh.Map is { } map ? new SeriesSampler(map.Density, 1) : null;
        Velocities = orbit.Problem.Motion == Motion.Autonomous
            ? new SeriesSampler(Series.Derivative(orbit.Coefficients, n), n).At(plan.Ends)
            : [];
    }

    public double[] Stiffness => plan.Stiffness;

    public double[] Velocities { get; }

    public double[] StateAtStart(int step) => states.At([plan.Ends[step]]);

    public (double[] Jacobians, double[] Lengths) Batch(int firstStep, int count, double[] nodes)
    {
        var angles = new double[count * nodes.Length];
        var lengths = new double[angles.Length];
        for (int i = 0; i < angles.Length; i++)
        {
            int step = firstStep + i / nodes.Length;
            double length = plan.Ends[step + 1] - plan.Ends[step];
            angles[i] = plan.Ends[step] + nodes[i % nodes.Length] * length;
            lengths[i] = length / orbit.Frequency;
        }
        if (density?.At(angles) is { } weights)
        {
            for (int i = 0; i < lengths.Length; i++)
                lengths[i] *= weights[i];
        }
        double[] times = orbit.Times(orbit.Problem.Motion == Motion.Forced ? orbit.Mesh.PhasesAt(angles) : angles);
        return (orbit.SampleAt(times, states.At(angles)).Jacobian(), lengths);
    }
}
