namespace Tori.Solvers.LinearAlgebra;

/// <summary>A cheap approximate solver of A(s) y − c y′ = r on equally spaced points of the circle.</summary>
internal interface IGridSolver
{
    /// <summary>
    /// The factor that corrects its error in a mode that advances by <paramref name="turn"/> per step.
    /// </summary>
    double Gain(double turn);

    /// <summary>Overwrites r with y.</summary>
    void Solve(Span<double> r);

    /// <summary>
    /// With the same factors, the solver for complex y with y(s + 2π) = twist · y(s). Its rows hold real and then
    /// imaginary parts.
    /// </summary>
    IGridSolver Twisted(Complex twist);
}
