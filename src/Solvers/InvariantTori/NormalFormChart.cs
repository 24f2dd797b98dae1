using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// The paper's coordinates near a Neimark-Sacker point: x = x₀ + ρ(θ,φ) Re(q e^{iφ}) + ỹ(θ,φ), where x₀ is the normal
/// form's torus and ỹ has no part along q or v′. The orbit and frame are those at λ, if it is known, or at the
/// predicted λ* + ε²λ₂. The chart gives that fibre as the kernel of the adjoints, so it needs no basis for ỹ.
/// </summary>
internal sealed class NormalFormChart
{
    /// <summary>A torus starts with room for the normal form's three φ-modes and their first corrections.</summary>
    private const int FirstPhiModes = 10;

    private readonly Coefficients terms;

    /// <summary>The whole turns that q makes in one turn of θ.</summary>
    private readonly int winding;

    private Gauge? gauge;

    private NormalFormChart(
        Coefficients terms, CriticalMode frame, double eps, int winding, TorusGrid grid, bool isWeak)
    {
        this.terms = terms;
        this.winding = winding;
        Frame = frame;
        Eps = eps;
        Grid = grid;
        IsWeak = isWeak;
    }

    public CriticalMode Frame { get; }

    public double Eps { get; }

    public TorusGrid Grid { get; }

    /// <summary>
    /// Whether the torus is close enough to the normal form for the constant-coefficient preconditioner.
    /// </summary>
    public bool IsWeak { get; }

    /// <summary>The normal exponent 2ε²βR.</summary>
    public double Contraction => 2 * Eps * Eps * terms.Beta.Real;

    /// <summary>The rows that measure φ and, on an autonomous orbit, θ.</summary>
    public Gauge Gauge => gauge ??= new(Grid, Grid.Coefficients(AngleRows()));

    /// <summary>The row that measures ρ.</summary>
    public double[] Radial() => Wave([Frame.P], first: 1);

    /// <summary>∂x₀/∂ε: how the normal form moves with ρ.</summary>
    public double[] Outward() => Wave(terms.Harmonics(Eps, derivative: true), first: 0);

    public static NormalFormChart At(Coefficients terms, double eps, bool isWeak, double? value = null)
    {
        var critical = terms.Frame;
        var frame = critical.At(critical.Base.MovedTo(value ?? critical.Base.Value + terms.Lambda2 * eps * eps));

        // Folding ω into (0, ½) puts whole turns into q. Giving them back to φ saves that many θ-modes for each φ-mode.
        var mesh = frame.Mesh;
        double turns = mesh.Inner(frame.Q, frame.Q.Map(mesh.Derivative)).Imaginary / mesh.Inner(frame.Q, frame.Q).Real;
        int winding = (int)Math.Round(turns);

        // ⟨p,h₁⟩ = 0 must hold in the new frame too.
        ComplexField?[] h = [.. terms.Terms];
        if (h[1] is { } h1)
            h[1] = h1.Plus(-mesh.Inner(frame.P, h1), frame.Q);

        var grid = new TorusGrid(mesh, FirstPhiModes);
        return new(terms with { Frame = frame, Terms = h }, frame, eps, winding, grid, isWeak);
    }

    public NormalFormChart On(TorusGrid grid) => new(terms, Frame, Eps, winding, grid, IsWeak);

    /// <summary>x₀ and the predicted λ.</summary>
    public double[] Guess()
    {
        var harmonics = terms.Harmonics(Eps);
        harmonics[0] = harmonics[0].Plus(1, ComplexField.Of(Frame.Base.Values));
        return [.. Grid.Coefficients(Wave(harmonics, first: 0)), Frame.Base.Value];
    }

    /// <summary>The closing row that keeps the mean of ρ at zero.</summary>
    public double[] AmplitudeRow()
    {
        double[] values = Radial();
        int n = Frame.Base.Dimension;
        for (int point = 0; point < Grid.Points; point++)
            Vectors.Scale(values.AsSpan(point * n, n), Grid.Theta.Density[point % Grid.Theta.Points]);

        // Only the first φ-mode is there; θ-modes past the mean count half as much as it does.
        double[] row = Grid.Coefficients(values);
        Vectors.Scale(row.AsSpan(Series.Length(Grid.PhiModes, n)), 0.5);
        return [.. row, 0];
    }

    private double[] AngleRows()
    {
        double[] phiRow = Wave([Frame.P.Times(Complex.ImaginaryOne)], first: 1);
        if (Frame.Neutral.Count == 0)
            return phiRow;
        double[] thetaRow = Wave([Frame.NeutralAdjoints[0]], first: 0);
        return Dense.SideBySide(phiRow, thetaRow, Grid.Points);
    }

    /// <summary>Σ Re(u_m(θ) e^{imφ}) on the grid, for m from the first given.</summary>
    private double[] Wave(ComplexField[] harmonics, int first)
    {
        var mesh = Grid.Theta;
        int length = mesh.Points * Frame.Base.Dimension;
        var series = new double[Series.Length(first + harmonics.Length - 1, length)];
        for (int m = first; m < first + harmonics.Length; m++)
        {
            // The product is taken on the frame's own grid, whose modes q needs, before it is cut to the torus's.
            double[] angles = Frame.Mesh.Phases.Times(-m * winding);
            var unwinding = new ComplexField(Array.ConvertAll(angles, Math.Cos), Array.ConvertAll(angles, Math.Sin));
            var turned = mesh.ImportValues(Frame.Mesh, harmonics[m - first].TimesPointwise(unwinding));
            turned.Real.CopyTo(series, Math.Max(0, 2 * m - 1) * length);
            if (m > 0)
                turned.Imaginary.Times(-1).CopyTo(series, 2 * m * length);
        }
        return Grid.Phi.Synthesise(series, length);
    }
}
