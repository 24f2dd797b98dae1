using Tori.Solvers.Floquet;

namespace Tori.Solvers.Curves;

/// <summary>
/// Equations g = 0 that single out a curve on the surface of base solutions in two parameters, by asking that the
/// operator be singular at a shift. A condition may add unknowns of its own, which come last.
/// </summary>
internal abstract record Condition
{
    /// <summary>The kind of exponent that it holds on the imaginary axis.</summary>
    public abstract ExponentKind Critical { get; }

    /// <summary>How many unknowns it adds. It has one equation more.</summary>
    public virtual int Unknowns => 0;

    /// <summary>The series b of a <see cref="Sheet"/>, if its unknown is that μ.</summary>
    public virtual double[]? Imperfection => null;

    /// <summary>The imaginary part of that exponent: in θ-time on an orbit, and else in the model's time.</summary>
    public virtual double OmegaAt(double[] x) => 0;

    /// <summary>Those of its own unknowns.</summary>
    public virtual double[] Weights(CriticalProblem problem, double[] x) => [];

    /// <summary>May reuse the factors of a nearby test.</summary>
    public abstract ConditionTest Test(CriticalProblem problem, Sheet sheet, double[] x, ConditionTest? nearby);

    /// <summary>The condition with its borders moved to the null vectors at a solution.</summary>
    public virtual Condition Anchored(Sheet sheet, double[] x) => this;

    /// <summary>The sheet's tangents in the order in which they are made its new coordinates.</summary>
    public virtual double[][] Arranged(Sheet sheet, double[][] tangents) => tangents;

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
