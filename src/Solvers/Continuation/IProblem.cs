using Tori.Solvers.Floquet;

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

    /// <summary>Whether every solve is exact, whatever its tolerance.</summary>
    bool IsDirect => false;

    /// <summary>Solves [G′; closing] δ = right to a relative tolerance; null if the system is singular.</summary>
    double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance);
}

/// <summary>Equations that choose their own discretisation.</summary>
internal interface IAdaptive<TSelf> : INonlinearSystem
    where TSelf : class, IAdaptive<TSelf>
{
    /// <summary>A finer problem, or null if x is resolved. Throws when the limit of resolution is reached.</summary>
    TSelf? Refined(double[] x);

    /// <summary>A point of another discretisation, in this one.</summary>
    double[] Import(TSelf from, double[] vector);

    /// <summary>A closing row at a point of another discretisation, in this one.</summary>
    double[] ImportRow(TSelf from, double[] x, double[] row) => Import(from, row);
}

/// <summary>
/// Equations with one unknown more than they fix, so that their solutions form a branch. Its scalar unknowns come
/// last, so an <see cref="Index"/> from the end names each on every mesh.
/// </summary>
internal interface IProblem<TSelf> : IAdaptive<TSelf>
    where TSelf : class, IProblem<TSelf>
{
    /// <summary>Where the study's own parameter λ is among the unknowns.</summary>
    Index Parameter { get; }

    /// <summary>What the unknowns describe.</summary>
    ISolution SolutionAt(double[] x);

    /// <summary>The problem whose phase conditions refer to x.</summary>
    TSelf Anchored(double[] x);

    /// <summary>The problem in which a step that has come to x is kept. Both of its ends must solve it.</summary>
    TSelf AtEndOfStep(double[] x) => Anchored(x);

    /// <summary>The problem in which to take the next step from x; it may be coarser, or scaled anew.</summary>
    TSelf Prepared(double[] x, double[] tangent);

    /// <summary>Whether a tangent of another problem, once imported, meets this one's phase conditions.</summary>
    bool SharesGauge(TSelf other) => true;

    /// <summary>The problem on which a result is checked, finer with each level; null if there is no mesh.</summary>
    TSelf? Finer(int level);

    /// <summary>Whether its solutions have an error of discretisation that <see cref="Finer"/> can show.</summary>
    bool HasMesh => false;

    /// <summary>A direction at a point of another discretisation, in this one.</summary>
    double[] ImportDirection(TSelf from, double[] x, double[] direction) => Import(from, direction);
}

/// <summary>A problem whose solutions form a curve in two parameters.</summary>
internal interface IPlaneProblem<TSelf> : IProblem<TSelf>
    where TSelf : class, IPlaneProblem<TSelf>
{
    /// <summary>Where the parameter of an axis is: 0 is the second parameter, and 1 the study's own.</summary>
    Index ParameterOf(int axis);
}

/// <summary>What the engine needs to know of an equilibrium, an orbit, a critical solution or a torus.</summary>
internal interface ISolution
{
    /// <summary>The varied parameters and their values, for messages.</summary>
    string Place { get; }

    Signature Signature { get; }

    /// <summary>The exponents that decide stability. Level 0 serves to watch a branch; higher ones are finer.</summary>
    Spectrum SpectrumAt(int level, Spectrum? nearby);
}
