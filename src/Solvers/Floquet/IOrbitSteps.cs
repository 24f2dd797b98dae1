namespace Tori.Solvers.Floquet;

/// <summary>An orbit cut into the steps over which perturbations are carried.</summary>
internal interface IOrbitSteps
{
    /// <summary>The fastest rate times the length, for each step.</summary>
    double[] Stiffness { get; }

    /// <summary>The direction of motion at the start of each step; empty unless the orbit is autonomous.</summary>
    double[] Velocities { get; }

    double[] StateAtStart(int step);

    /// <summary>J at the nodes of a run of steps, and the time that each step takes as seen at each node.</summary>
    (double[] Jacobians, double[] Lengths) Batch(int firstStep, int count, double[] nodes);
}
