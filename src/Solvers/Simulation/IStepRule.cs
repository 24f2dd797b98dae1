namespace Tori.Solvers.Simulation;

/// <summary>A way to take one step. All that it tells is about the step last tried.</summary>
internal interface IStepRule
{
    /// <summary>The power of the step's length in its error.</summary>
    int ErrorOrder { get; }

    ReadOnlySpan<double> End { get; }

    ReadOnlySpan<double> EndSlope { get; }

    /// <summary>Whether the other rule would have been the better choice.</summary>
    bool IsMisplaced { get; }

    /// <summary>Returns the error as a share of what is allowed; infinite if the step failed.</summary>
    /// <param name="time">Where the step starts.</param>
    /// <param name="state">The state there.</param>
    /// <param name="slope">The field there.</param>
    /// <param name="step">The step's length.</param>
    /// <param name="before">The path that led here, if it is known and smooth.</param>
    double Try(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> slope, double step, Arc? before);

    /// <summary>Writes the path between the ends.</summary>
    void Trace(Arc arc);

    /// <summary>The length of the next step, given the one that the error allows.</summary>
    double Next(double allowed);
}
