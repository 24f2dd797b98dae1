namespace Tori.Solvers.NormalForms;

/// <summary>
/// A simple eigenvalue of a base solution's operator: Lq = σq in the model's time, with the adjoint p and ⟨p,q⟩ = 1.
/// The mean of |q|² is 2 in the model's units. Functions are values on the base's grid, in scaled variables.
/// </summary>
internal sealed class CriticalMode
{
    /// <summary>Components this close to the largest count as tied, so that rounding does not pick the phase.</summary>
    private const double TiedShare = 0.999;

    /// <summary>An eigenvalue that ends relatively further than this from its guess is another one.</summary>
    private const double SameEigenvalue = 1e-5;

    /// <summary>How often the modes are doubled in search of an eigenfunction before it is given up.</summary>
    private const int MostDoublings = 5;

    /// <summary>A base solution this close is served by the other's preconditioner.</summary>
    private const double NearbyBase = 1e-3;

    /// <summary>A relative shift of the eigenvalue that is too small to call for a new preconditioner.</summary>
    private const double NearbyShift = 1e-4;

    /// <summary>
    /// Newton's method squares the error, so a step of this size, solved as closely, leaves rounding.
    /// </summary>
    private const double StepTolerance = 1e-7;

    /// <summary>From a close guess Newton's method takes a few steps; this many mean that it has failed.</summary>
    private const int MostIterations = 12;

    private readonly ComplexField? nearbyAdjoint;
    private readonly List<ComplexField>? nearbyNeutralAdjoints;
    private ComplexField? adjoint;
    private List<ComplexField>? neutral, neutralAdjoints;

    private CriticalMode(
        BaseSolution solution, Complex eigenvalue, ComplexField q, ShiftedSystem system, CriticalMode? phaseOf)
    {
        Base = solution;
        Eigenvalue = eigenvalue;
        System = system;
        if (phaseOf?.Mesh == Mesh)
        {
            nearbyAdjoint = phaseOf.adjoint;
            nearbyNeutralAdjoints = phaseOf.neutralAdjoints;
        }

        // Either the leading component or the overlap with the other mode is made real and positive.
        var inModel = InModel(q);
        Complex reference = phaseOf is null
            ? LeadingComponent(inModel, solution.Dimension)
            : Mesh.Inner(InModel(Mesh.ImportValues(phaseOf.Mesh, phaseOf.Q)), inModel);
        double scale = Math.Sqrt(2 / Mesh.Inner(inModel, inModel).Real);
        Q = q.Times(Complex.FromPolarCoordinates(scale, -reference.Phase));
    }

    public BaseSolution Base { get; }

    public Mesh Mesh => Base.Mesh;

    public Complex Eigenvalue { get; }

    /// <summary>L − σ.</summary>
    public ShiftedSystem System { get; }

    public ComplexField Q { get; }

    public ComplexField P => adjoint ??= FindAdjoint();

    /// <summary>The null vectors D_k v of L, one for each free motion.</summary>
    public List<ComplexField> Neutral => neutral ??= NeutralOf(Base);

    /// <summary>Their adjoints, with ⟨p_j, D_k v⟩ = δ_jk.</summary>
    public List<ComplexField> NeutralAdjoints => neutralAdjoints ??= FindNeutralAdjoints();

    /// <summary>
    /// The mode of an eigenvalue that is already known closely, on as many Fourier modes as it needs.
    /// </summary>
    public static CriticalMode Find(BaseSolution solution, Complex eigenvalue)
    {
        for (int attempt = 0; ; attempt++)
        {
            var (mode, reason) = TryFind(solution, eigenvalue);
            int modes = solution.Mesh.Modes;
            int needed = mode is null
                ? 2 * modes
                : Resolution.Needed(mode.Mesh, solution.Problem.Tolerance, mode.Q, mode.P);
            if (mode is not null && needed <= modes)
                return mode;
            if (solution.IsSteady || (mode is null && attempt >= MostDoublings))
            {
                const string Unresolved = "the exponent has no single eigenfunction that Fourier series can resolve";
                throw new SolverException(reason is null ? Unresolved : $"{Unresolved} ({reason})");
            }
            solution = solution.On(Resolution.Grown(solution.Mesh, needed));
        }
    }

    /// <summary>The same mode at a nearby base solution, or on another mesh, with its phase kept.</summary>
    public CriticalMode At(BaseSolution nearby)
    {
        if (!Base.IsSteady && nearby.Mesh == Mesh && DistanceTo(nearby) < NearbyBase)
            nearby.Operator.Borrow(Base.Operator);

        // On an orbit it is the exponent in θ-time that stays about the same.
        Complex guess = Base.IsSteady ? Eigenvalue : Eigenvalue * nearby.Frequency / Base.Frequency;
        return Polish(nearby, guess, nearby.Mesh.ImportValues(Mesh, Q), system: null, phaseOf: this);
    }

    public static List<ComplexField> NeutralOf(BaseSolution solution) =>
        solution.FreeMotions().ConvertAll(motion => ComplexField.Of(motion(solution.Values)));

    public double Size(ComplexField function) => Size(Base, function);

    /// <summary>The size of a function, each variable measured against the base solution's own.</summary>
    public static double Size(BaseSolution solution, ComplexField function)
    {
        double[] magnitudes = solution.Problem.Magnitudes(solution.X, floor: 1);
        double largest = 0;
        for (int i = 0; i < function.Real.Length; i++)
        {
            double size = double.Hypot(function.Real[i], function.Imaginary[i]);
            largest = Math.Max(largest, size / magnitudes[i % magnitudes.Length]);
        }
        return largest;
    }

    /// <summary>A generic function of θ with smoothly falling modes.</summary>
    public static ComplexField Generic(Mesh mesh, int n, int seed)
    {
        // A mode has 4n entries, so mode k is damped by about 1 + (k/2)².
        double[] series = Vectors.Generic(Series.Length(mesh.Modes, 2 * n), seed);
        for (int i = 0; i < series.Length; i++)
            series[i] /= 1 + Math.Pow(i / (8.0 * n), 2);
        return ComplexField.Unpack(mesh.Values(series), n);
    }

    /// <summary>The mode on the solution's own mesh, or the reason why there is none.</summary>
    private static (CriticalMode? Mode, string? Reason) TryFind(BaseSolution solution, Complex eigenvalue)
    {
        try
        {
            // (L − σ) q + μ b = 0 with ⟨b,q⟩ = 1 gives the null vector for almost any b.
            var generic = Generic(solution.Mesh, solution.Dimension, 1);
            var system = new ShiftedSystem(solution.Operator, eigenvalue);
            var q = system.Solve(generic.Times(0), [generic], [generic], [1], tolerance: StepTolerance).Solution;
            var mode = Polish(solution, eigenvalue, q, system, phaseOf: null);
            if (!Vectors.IsFinite(mode.P.Real))
                return (null, "its adjoint is not finite");

            double moved = (mode.Eigenvalue - eigenvalue).Magnitude;
            bool isSame = moved <= SameEigenvalue * (eigenvalue.Magnitude + solution.Frequency);
            return isSame ? (mode, null) : (null, "Newton's method leads to another exponent");
        }
        catch (SolverException failure)
        {
            return (null, failure.Message);
        }
    }

    /// <summary>
    /// Newton's method on the eigenpair: (L − σ) δ + μ q = −(L − σ) q with ⟨q,δ⟩ = 0, then σ ← σ − μ.
    /// </summary>
    private static CriticalMode Polish(
        BaseSolution solution, Complex eigenvalue, ComplexField q, ShiftedSystem? system, CriticalMode? phaseOf)
    {
        system ??= new ShiftedSystem(solution.Operator, eigenvalue);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var step = system.Solve(system.Apply(q).Times(-1), [q], [q], [0], tolerance: StepTolerance);
            Complex mu = step.Multipliers[0];
            double size = step.Solution.Norm() / q.Norm();
            double shift = mu.Magnitude / (eigenvalue.Magnitude + solution.Frequency);
            q = q.Plus(1, step.Solution);
            eigenvalue -= mu;
            system = new ShiftedSystem(solution.Operator, eigenvalue, shift < NearbyShift ? system : null);
            if (size < StepTolerance && shift < StepTolerance)
                return new(solution, eigenvalue, q, system, phaseOf);
        }
        throw new SolverException("the critical eigenfunction did not converge");
    }

    private ComplexField InModel(ComplexField scaled) => scaled.Map(values => Base.Dynamics.ToModel(values));

    private double DistanceTo(BaseSolution other) =>
        Continuation.Newton.Length(other.X.Minus(Base.X), Base.Problem.Weights(Base.X));

    /// <summary>The first of the largest components at θ = 0.</summary>
    public static Complex LeadingComponent(ComplexField vector, int dimension)
    {
        var sizes = new double[dimension];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = double.Hypot(vector.Real[i], vector.Imaginary[i]);
        double largest = Vectors.MaxAbs(sizes);
        int first = Array.FindIndex(sizes, size => size >= TiedShare * largest);
        return new(vector.Real[first], vector.Imaginary[first]);
    }

    private ComplexField FindAdjoint()
    {
        var system = new ShiftedSystem(Base.Operator.Adjoint(), Complex.Conjugate(Eigenvalue));
        return system.NullVector([Q], 0, nearbyAdjoint);
    }

    private List<ComplexField> FindNeutralAdjoints()
    {
        if (Neutral.Count == 0)
            return [];
        var system = new ShiftedSystem(Base.Operator.Adjoint(), 0);
        return [.. Neutral.Select((_, k) => system.NullVector(Neutral, k, nearbyNeutralAdjoints?[k]))];
    }
}
