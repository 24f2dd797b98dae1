namespace Tori.Solvers.Curves;

/// <summary>
/// Equations g = 0 that single out a curve on the surface of base solutions in two parameters, by asking that the
/// operator be singular at a shift. A condition may add unknowns of its own, which come last.
/// </summary>
internal abstract record Condition
{
    /// <summary>How many unknowns it adds. It has one equation more.</summary>
    public abstract int Unknowns { get; }

    /// <summary>Those of its own unknowns.</summary>
    public abstract double[] Weights(CriticalProblem problem, double[] x);

    /// <summary>May reuse the factors of a nearby test.</summary>
    public abstract ConditionTest Test(CriticalProblem problem, BaseSolution solution, double[] x, ConditionTest? nearby);

    /// <summary>The condition with its borders moved to the null vectors at a solution.</summary>
    public virtual Condition Anchored(BaseSolution solution, double[] x) => this;

    public virtual Condition On(BaseProblem problem, BaseProblem from) => this;

    /// <summary>The Fourier modes that its own functions need.</summary>
    public virtual int ModesNeeded(Mesh mesh, double tolerance) => 0;
}

/// <summary>g at one point, and its derivatives there.</summary>
internal abstract class ConditionTest
{
    public abstract double[] Value { get; }

    /// <summary>dg along a direction in all the unknowns.</summary>
    public abstract double[] Slope(double[] direction);
}
