namespace Tori.Solvers;

/// <summary>One computation failed, for a reason that a user can read. A study catches it and goes on with the rest.</summary>
internal class SolverException(string reason) : Exception(reason);

/// <summary>A solution needs more modes, pieces or memory than the limits allow.</summary>
internal sealed class ResolutionException(string reason) : SolverException(reason);
