namespace Tori.Solvers.NormalForms;

/// <summary>
/// A simple eigenvalue of a base solution's operator: Lq = σq in the model's time, with the adjoint p and ⟨p,q⟩ = 1.
/// The mean of |q|² is 2 in the model's units. Functions are values on the base's grid, in scaled variables.
/// </summary>
internal sealed class CriticalMode
{
    private readonly ComplexField? nearbyAdjoint;
    private readonly List<ComplexField>? nearbyNeutralAdjoints;
    private ComplexField? adjoint;
    private List<ComplexField>? neutral, neutralAdjoints;

    private CriticalMode(BaseSolution solution, Complex eigenvalue, ComplexField q, ShiftedSystem system, CriticalMode? phaseOf)
    {
        (Base, Eigenvalue, System) = (solution, eigenvalue, system);
        if (phaseOf?.Mesh == Mesh)
            (nearbyAdjoint, nearbyNeutralAdjoints) = (phaseOf.adjoint, phaseOf.neutralAdjoints);
        var inModel = q.Map(values => solution.Dynamics.ToModel(values));
        Complex phase;
        if (phaseOf is null)
        {
            // The first of the largest components is made real and positive at θ = 0.
            double[] sizes = Array.ConvertAll(Vectors.Indices(solution.Dimension), i => double.Hypot(inModel.Real[i], inModel.Imaginary[i]));
            double largest = Vectors.MaxAbs(sizes);
            int first = Array.FindIndex(sizes, size => size >= 0.999 * largest);
            phase = new(inModel.Real[first], inModel.Imaginary[first]);
        }
        else
        {
            phase = Mesh.Inner(Mesh.ImportValues(phaseOf.Mesh, phaseOf.Q).Map(values => solution.Dynamics.ToModel(values)), inModel);
        }
        Q = q.Times(Complex.FromPolarCoordinates(Math.Sqrt(2 / Mesh.Inner(inModel, inModel).Real), -phase.Phase));
    }

    public BaseSolution Base { get; }

    public Mesh Mesh => Base.Mesh;

    public Complex Eigenvalue { get; }

    /// <summary>L − σ.</summary>
    public ShiftedSystem System { get; }

    public ComplexField Q { get; }

    public ComplexField P => adjoint ??= new ShiftedSystem(Base.Operator.Adjoint(), Complex.Conjugate(Eigenvalue)).NullVector([Q], 0, nearbyAdjoint);

    /// <summary>The null vectors D_k v of L, one for each free motion.</summary>
    public List<ComplexField> Neutral => neutral ??= Base.FreeMotions().ConvertAll(motion => ComplexField.Of(motion(Base.Values)));

    /// <summary>Their adjoints, with ⟨p_j, D_k v⟩ = δ_jk.</summary>
    public List<ComplexField> NeutralAdjoints
    {
        get
        {
            if (neutralAdjoints is not null || Neutral.Count == 0)
                return neutralAdjoints ?? [];
            var system = new ShiftedSystem(Base.Operator.Adjoint(), 0);
            return neutralAdjoints = [.. Neutral.Select((_, k) => system.NullVector(Neutral, k, nearbyNeutralAdjoints?[k]))];
        }
    }

    /// <summary>The mode of an eigenvalue that is already known closely, on as many Fourier modes as it needs.</summary>
    public static CriticalMode Find(BaseSolution solution, Complex eigenvalue)
    {
        for (int attempt = 0; ; attempt++)
        {
            var mode = TryFind(solution, eigenvalue);
            bool found = mode is not null && (mode.Eigenvalue - eigenvalue).Magnitude <= 1e-5 * (eigenvalue.Magnitude + solution.Frequency);
            int modes = solution.Mesh.Modes, needed = found ? Resolution.Needed(mode!.Mesh, solution.Problem.Tolerance, mode.Q, mode.P) : 2 * modes;
            if (found && needed <= modes)
                return mode!;
            if (solution.IsSteady || (!found && attempt >= 5))
                throw new SolverException("the exponent has no single eigenfunction that Fourier series can resolve");
            solution = solution.On(Resolution.Grown(solution.Mesh, needed));
        }
    }

    /// <summary>The same mode at a nearby base solution, or on another mesh, with its phase kept.</summary>
    public CriticalMode At(BaseSolution nearby)
    {
        if (!Base.IsSteady && nearby.Mesh == Mesh && Continuation.Newton.Length(nearby.X.Minus(Base.X), Base.Problem.Weights(Base.X)) < 1e-3)
            nearby.Operator.Borrow(Base.Operator);
        return Polish(nearby, Base.IsSteady ? Eigenvalue : Eigenvalue * nearby.Frequency / Base.Frequency, nearby.Mesh.ImportValues(Mesh, Q), null, this);
    }

    /// <summary>The size of a function, each variable measured against the base solution's own.</summary>
    public double Size(ComplexField function)
    {
        double[] magnitudes = Base.Problem.Magnitudes(Base.X, floor: 1);
        double largest = 0;
        for (int i = 0; i < function.Real.Length; i++)
            largest = Math.Max(largest, double.Hypot(function.Real[i], function.Imaginary[i]) / magnitudes[i % magnitudes.Length]);
        return largest;
    }

    /// <summary>A generic function of θ with smoothly falling modes.</summary>
    public static ComplexField Generic(Mesh mesh, int n, int seed)
    {
        double[] series = Vectors.Generic(Series.Length(mesh.Modes, 2 * n), seed);
        for (int i = 0; i < series.Length; i++)
            series[i] /= 1 + Math.Pow(i / (8.0 * n), 2);
        return ComplexField.Unpack(mesh.Values(series), n);
    }

    private static CriticalMode? TryFind(BaseSolution solution, Complex eigenvalue)
    {
        try
        {
            // (L − σ) q + μ b = 0 with ⟨b,q⟩ = 1 gives the null vector for almost any b.
            var generic = Generic(solution.Mesh, solution.Dimension, 1);
            var system = new ShiftedSystem(solution.Operator, eigenvalue);
            var q = system.Solve(generic.Times(0), [generic], [generic], [1], tolerance: 1e-7).Solution;
            var mode = Polish(solution, eigenvalue, q, system, null);
            return Vectors.IsFinite(mode.P.Real) ? mode : null;
        }
        catch (SolverException)
        {
            return null;
        }
    }

    /// <summary>Newton's method on the eigenpair: (L − σ) δ + μ q = −(L − σ) q with ⟨q,δ⟩ = 0, then σ ← σ − μ.</summary>
    private static CriticalMode Polish(BaseSolution solution, Complex eigenvalue, ComplexField q, ShiftedSystem? system, CriticalMode? phaseOf)
    {
        for (int iteration = 0; iteration < 12; iteration++)
        {
            system ??= new ShiftedSystem(solution.Operator, eigenvalue);
            var step = system.Solve(system.Apply(q).Times(-1), [q], [q], [0], tolerance: 1e-7);
            double size = step.Solution.Norm() / q.Norm(), shift = step.Multipliers[0].Magnitude / (eigenvalue.Magnitude + solution.Frequency);
            (q, eigenvalue) = (q.Plus(1, step.Solution), eigenvalue - step.Multipliers[0]);
            system = new ShiftedSystem(solution.Operator, eigenvalue, shift < 1e-4 ? system : null);
            if (size < 1e-7 && shift < 1e-7)
                return new(solution, eigenvalue, q, system, phaseOf);
        }
        throw new SolverException("the critical eigenfunction did not converge");
    }
}
