namespace Tori.Solvers.NormalForms;

/// <summary>
/// The centre manifold x = Σ h_α w^α of any critical modes, and the normal form on it (Coullet and Spiegel):
/// <code>
///     w_j′ = Σ g_jα w^α,    and each free speed c_k gains Σ a_kα w^α.
/// </code>
/// Each monomial has one homological equation,
/// <code>
///     (L − α·σ) h_α − Σ g_jα q_j − Σ a_kα D_k v = what the lower terms leave,
/// </code>
/// in which only the g and a that are resonant with it appear. They border the operator, and so make it regular.
/// </summary>
internal sealed class CentreManifold
{
    private readonly BaseSolution solution;
    private readonly CentreMode[] modes;
    private readonly List<Func<double[], double[]>> motions;
    private readonly Dictionary<Monomial, ComplexField> terms = [];

    /// <summary>For each monomial: the g of each mode, and then the a of each speed.</summary>
    private readonly Dictionary<Monomial, Complex[]> rates = [];

    /// <summary>At the last degree only the resonant terms are found, unless all are asked for.</summary>
    public CentreManifold(BaseSolution solution, CentreMode[] modes, int order, bool withAllTerms = false)
    {
        this.solution = solution;
        this.modes = modes;
        motions = solution.FreeMotions();
        terms[Monomial.One] = ComplexField.Of(solution.Values);
        for (int j = 0; j < modes.Length; j++)
        {
            // The diagonal of the linear part is in the operator's shift.
            var linear = new Complex[modes.Length + motions.Count];
            modes[j].Speeds.CopyTo(linear, modes.Length);
            if (modes[j].IsGeneralised)
                linear[j - 1] = 1;
            terms[Monomial.Coordinate(j)] = modes[j].Vector;
            rates[Monomial.Coordinate(j)] = linear;
        }

        var composition = new Composition(solution, modes, order);
        for (int degree = 2; degree <= order; degree++)
        {
            var monomials = Monomial.OfDegree(degree, modes.Length);
            var field = composition.Of(monomials, terms);
            for (int k = 0; k < monomials.Count; k++)
            {
                if (degree < order || withAllTerms || Resonant(monomials[k]).Length > 0)
                    Solve(monomials[k], field[k]);
            }
        }
    }

    public CentreMode[] Modes => modes;

    /// <summary>The size of the last equation's right side over that of its mode, against which its g has cancelled.</summary>
    public double LastTermSize { get; private set; }

    /// <summary>g_jα in the reported time, which on an orbit is θ.</summary>
    public Complex Rate(int mode, params int[] powers) => rates[Monomial.Of(powers)][mode] / solution.RateUnit;

    /// <summary>The state at a place on the manifold.</summary>
    public double[] At(Complex[] coordinates)
    {
        var sum = modes[0].Vector.Times(0);
        foreach (var monomial in terms.Keys)
            sum = sum.Plus(monomial.At(coordinates), terms[monomial]);
        return sum.Real;
    }

    /// <summary>The Fourier modes that its terms need. One that a symmetry makes zero is measured against q.</summary>
    public int ModesNeeded(double tolerance)
    {
        const double FloorShare = 1e-3;
        var first = PeriodicPart(Monomial.Coordinate(0), modes[0].Vector);
        var floor = first.Times(FloorShare * CriticalMode.Size(solution, first));
        var padded = terms.Keys.Select(monomial => PeriodicPart(monomial, terms[monomial]).Plus(1, floor));
        return Resolution.Needed(solution.Mesh, tolerance, [.. padded]);
    }

    /// <summary>The speed of the first mode's exponent along a direction in the unknowns, in the reported time.</summary>
    public double GrowthAlong(double[] direction)
    {
        var linear = Monomial.Coordinate(0);
        var q = PeriodicPart(linear, modes[0].Vector);
        var change = q.Map(part => solution.OperatorSlope(direction, part));
        return System(linear).Solve(change, [q], [CentreMode.Unit(q)], [0]).Multipliers[0].Real / solution.RateUnit;
    }

    private void Solve(Monomial alpha, ComplexField field)
    {
        int[] resonant = Resonant(alpha);
        var columns = Array.ConvertAll(resonant, j => PeriodicPart(alpha, Direction(j)));
        var right = PeriodicPart(alpha, Known(alpha).Plus(-1, field));
        var rows = Array.ConvertAll(columns, CentreMode.Unit);
        var solved = System(alpha).Solve(right, columns, rows, new Complex[resonant.Length]);
        if (!Vectors.IsFinite(solved.Solution.Real))
            throw new SolverException($"the field has no derivative of order {alpha.Degree} there");

        terms[alpha] = Flips(alpha) ? Antiperiodic.Whole(solution.Mesh, solved.Solution) : solved.Solution;
        rates[alpha] = new Complex[modes.Length + motions.Count];
        for (int k = 0; k < resonant.Length; k++)
            rates[alpha][resonant[k]] = -solved.Multipliers[k];
        if (resonant.Length > 0)
            LastTermSize = right.Norm() / columns[0].Norm() / solution.RateUnit;
    }

    /// <summary>The terms in w^α of Σ ∂_j x · w_j′ + Σ δc_k D_k x that are known already.</summary>
    private ComplexField Known(Monomial alpha)
    {
        var sum = modes[0].Vector.Times(0);
        foreach (var gamma in rates.Keys)
        {
            for (int j = 0; j < modes.Length + motions.Count; j++)
            {
                var beta = (j < modes.Length ? alpha.Times(Monomial.Coordinate(j)) : alpha).Over(gamma);
                if (rates[gamma][j] == 0 || beta is null || !terms.TryGetValue(beta, out var term))
                    continue;
                sum = sum.Plus(rates[gamma][j], j < modes.Length ? term.Times(beta[j]) : Moved(j - modes.Length, beta));
            }
        }
        return sum;
    }

    /// <summary>D_k h_β.</summary>
    private ComplexField Moved(int motion, Monomial beta)
    {
        var moved = PeriodicPart(beta, terms[beta]).Map(motions[motion]);
        if (!Flips(beta))
            return moved;
        bool isTime = motion == 0 && solution.Problem.Motion == Motion.Autonomous;
        return Antiperiodic.Whole(solution.Mesh, moved).Plus(new(0, isTime ? 0.5 : 0), terms[beta]);
    }

    private ComplexField Direction(int j) => j < modes.Length ? modes[j].Vector : Moved(j - modes.Length, Monomial.One);

    /// <summary>The modes and speeds that turn and flip as the monomial does, whatever the frequencies.</summary>
    private int[] Resonant(Monomial alpha) => Array.FindAll(Vectors.Indices(modes.Length + motions.Count), j =>
    {
        var own = j < modes.Length ? Monomial.Coordinate(j) : Monomial.One;
        bool TurnsAlike(int k) => modes[k].Omega <= 0 || alpha[k] - alpha[k + 1] == own[k] - own[k + 1];
        return Flips(alpha) == Flips(own) && Array.TrueForAll(Vectors.Indices(modes.Length), TurnsAlike);
    });

    private ShiftedSystem System(Monomial alpha)
    {
        double shift = Flips(alpha) ? solution.Frequency / 2 : 0;
        for (int j = 0; j < modes.Length; j++)
            shift += alpha[j] * modes[j].Omega;
        return new(solution.Operator, new(0, shift));
    }

    private bool Flips(Monomial alpha) =>
        Array.FindAll(Vectors.Indices(modes.Length), j => modes[j].Flips && alpha[j] % 2 == 1).Length % 2 == 1;

    private ComplexField PeriodicPart(Monomial alpha, ComplexField whole) =>
        Flips(alpha) ? Antiperiodic.PeriodicPart(solution.Mesh, whole) : whole;
}
