namespace Tori.Solvers;

/// <summary>A moving solution with as few points as a plot needs.</summary>
/// <param name="Times">Those of the points of a lap.</param>
/// <param name="Laps">
/// The rows of states of each lap. An orbit or a loop has one; a torus has many, from equal steps round a section.
/// </param>
internal sealed record Sketch(double[] Times, double[][] Laps);

/// <summary>What a report shows of one sample, beyond the sample's own values.</summary>
/// <param name="AuxMinimum">The least value of each <c>aux</c> quantity.</param>
/// <param name="AuxMaximum">The greatest.</param>
/// <param name="Sketch">Null for an equilibrium, and where there was no room.</param>
internal sealed record Picture(double[] AuxMinimum, double[] AuxMaximum, Sketch? Sketch);

/// <summary>The pictures that are saved with a diagram. A row of a sketch has these variables, and then the aux.</summary>
/// <param name="Variables">Their places in a state.</param>
/// <param name="Aux">The names of the <c>aux</c> quantities.</param>
/// <param name="Pictures">Those of the samples that have any.</param>
internal sealed record Sketchbook(int[] Variables, string[] Aux, Dictionary<BranchSample, Picture> Pictures);
