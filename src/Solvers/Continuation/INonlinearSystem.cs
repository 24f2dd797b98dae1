namespace Tori.Solvers.Continuation;

/// <summary>Equations G(x) = 0, with as many more unknowns as there are closing rows to fix them.</summary>
internal interface INonlinearSystem
{
    /// <summary>May reuse the factors of a nearby linearisation.</summary>
    ILinearisation Linearise(double[] x, ILinearisation? nearby);

    /// <summary>What each unknown is multiplied by in lengths and angles, so that 1 is a large change.</summary>
    double[] Weights(double[] x);
}

/// <summary>G and its derivative at one point.</summary>
internal interface ILinearisation
{
    double[] Residual { get; }

    /// <summary>Solves [G′; closing] δ = right to a relative tolerance; null if that fails.</summary>
    double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance);
}

/// <summary>A system with one unknown more than it has equations, which chooses its own discretisation along a branch.</summary>
internal interface IBranchSystem<TSelf> : INonlinearSystem
    where TSelf : class, IBranchSystem<TSelf>
{
    /// <summary>The system whose phase conditions refer to x.</summary>
    TSelf Anchored(double[] x);

    /// <summary>A finer system, or null if x is resolved. Throws when the limit of resolution is reached.</summary>
    TSelf? Refined(double[] x);

    /// <summary>The system in which to take the next step from x; it may be coarser.</summary>
    TSelf Prepared(double[] x);

    /// <summary>A point or a direction of another discretisation, in this one.</summary>
    double[] Import(TSelf from, double[] vector);
}
