namespace Tori.Compile;

/// <summary>
/// A field and its derivatives over a grid of points. Vectors are stored variable by variable:
/// component i at point j is <c>x[i * count + j]</c>. Every method is safe to call from several threads.
/// </summary>
internal abstract class FieldKernels
{
    /// <summary>Stands for t wherever a parameter's index is asked for.</summary>
    public const int Time = -1;

    public abstract int Dimension { get; }

    /// <summary>Row of each entry of J that can be nonzero; entries are sorted by row, then column.</summary>
    public abstract int[] JacobianRows { get; }

    public abstract int[] JacobianColumns { get; }

    public abstract bool DependsOnTime { get; }

    /// <summary>Whether <see cref="Second"/>, <see cref="Third"/> and <see cref="Mixed"/> exist.</summary>
    public abstract bool HasHigherDerivatives { get; }

    /// <summary>Where each of the formulas' switches, such as heav or abs, is written.</summary>
    public virtual IReadOnlyList<string> SwitchPlaces => [];

    /// <summary>For each switch and point, a number that tells which side of it the point is on.</summary>
    public virtual void SwitchSides(in GridPoints at, Span<double> result) => result.Clear();

    public abstract void Field(in GridPoints at, Span<double> result);

    /// <summary>Entry e of J at point j goes to <c>result[e * count + j]</c>.</summary>
    public abstract void Jacobian(in GridPoints at, Span<double> result);

    public abstract void JacobianTimes(in GridPoints at, ReadOnlySpan<double> u, Span<double> result);

    /// <summary>∂F/∂λ.</summary>
    public abstract void ByParameter(int parameter, in GridPoints at, Span<double> result);

    /// <summary>(∂J/∂λ) u.</summary>
    public abstract void Mixed(int parameter, in GridPoints at, ReadOnlySpan<double> u, Span<double> result);

    /// <summary>B(u,v) = D²F(u,v).</summary>
    public abstract void Second(in GridPoints at, ReadOnlySpan<double> u, ReadOnlySpan<double> v, Span<double> result);

    /// <summary>C(u,v,w) = D³F(u,v,w).</summary>
    public abstract void Third(in GridPoints at, ReadOnlySpan<double> u, ReadOnlySpan<double> v, ReadOnlySpan<double> w, Span<double> result);

    /// <summary>
    /// The Taylor coefficients 1 to <paramref name="order"/> of F, or of J's entries, with inputs as
    /// <see cref="Symbolic.TaylorArithmetic"/> lays them out.
    /// </summary>
    public virtual Kernel Taylor(int parameter, int order, bool ofJacobian) =>
        throw new NotSupportedException("Only formulas have Taylor coefficients.");
}
