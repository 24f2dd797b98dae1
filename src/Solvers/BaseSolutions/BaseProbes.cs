using Tori.Solvers.Continuation;

namespace Tori.Solvers.BaseSolutions;

/// <summary>What a probe on a branch of equilibria, orbits or waves holds.</summary>
internal static class BaseProbes
{
    extension(Probe<BaseProblem> probe)
    {
        public BaseSolution Base => (BaseSolution)probe.Solution;

        /// <summary>λ's share of the unit tangent; it changes sign where the branch turns back.</summary>
        public double ParameterSlope => probe.Node.Tangent[BaseProblem.Parameter] / probe.Base.Axis.Scale;
    }
}
