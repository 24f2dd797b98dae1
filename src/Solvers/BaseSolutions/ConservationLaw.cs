namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// A linear quantity ℓ·x that the field keeps constant, in the model's units. Its Jacobian is then always singular, so
/// the solvers add a term to one equation that pulls ℓ·x back to its level. On the level set nothing changes.
/// </summary>
/// <param name="Pivot">The equation that gets the term; no other law has a coefficient there.</param>
/// <param name="Variables">Where ℓ is not zero.</param>
/// <param name="Weights">Its values there, 1 at the pivot.</param>
/// <param name="Level">ℓ·x at the initial state.</param>
internal sealed record ConservationLaw(int Pivot, int[] Variables, double[] Weights, double Level)
{
    /// <summary>A sum that is this small beside its terms is rounding.</summary>
    private const double Rounding = 1e-11;

    /// <summary>A model larger than this is spared the dense elimination if its Jacobian is regular.</summary>
    private const int LargestDense = 60;

    /// <summary>A loose test of singularity, since the factors are those of a slightly nudged matrix.</summary>
    private const double NearlySingular = 1e-7;

    /// <summary>The points at which a law must hold, and the tries at finding so many with a finite field.</summary>
    private const int Samples = 4, MostTrials = 5 * Samples;

    /// <summary>A longer law is cut short in messages.</summary>
    private const int MostTermsShown = 8;

    /// <summary>The elimination can leave rounding of this share of the largest term, which a message leaves out.</summary>
    private const double Negligible = 1e-8;

    /// <summary>
    /// Whether it is no law of the model, but a variable on which nothing depends. That would only accumulate, so its
    /// equation is dropped and it is held at its initial value.
    /// </summary>
    public bool IsSetAside { get; private init; }

    /// <summary>The part of the initial state that follows the parameters; null if none of the law's variables does.</summary>
    public MovingStart? Start { get; private init; }

    /// <summary>The part of the level that does not follow them.</summary>
    public double FixedLevel { get; private init; }

    /// <summary>The terms that a message names.</summary>
    private int[] Told { get; init; } = [];

    /// <summary>ℓ·x for a state in the model's units.</summary>
    public double Total(double[] state)
    {
        double sum = 0;
        for (int k = 0; k < Variables.Length; k++)
            sum += Weights[k] * state[Variables[k]];
        return sum;
    }

    /// <summary>The laws that hold at all states and all values of the varied parameters, and what is set aside.</summary>
    public static List<ConservationLaw> Find(BaseProblem problem, double[] start)
    {
        var dynamics = problem.Dynamics;
        List<Sample> samples = [];
        for (int trial = 0; trial < MostTrials && samples.Count < Samples; trial++)
        {
            var at = AtGenericPoint(problem, start, trial);
            if (Vectors.IsFinite(at.Field()) && Vectors.IsFinite(at.Jacobian()))
                samples.Add(new(at.Field(), at.Jacobian()));
            if (samples.Count == 1 && start.Length > LargestDense && !IsSingular(dynamics.Pattern, samples[0].Jacobian))
                return [];
        }
        if (samples.Count < Samples)
            return [];

        bool[] idle = Idle(dynamics.Pattern, samples);
        var laws = Dependences(dynamics, samples, start, idle);
        foreach (int i in Array.FindAll(Vectors.Indices(start.Length), i => idle[i]))
            laws.Add(new(i, [i], [1], start[i] * dynamics.Scale[i]) { IsSetAside = true });
        var field = dynamics.Field;
        var moving = new Lazy<MovingStart>(() => new(field));
        double[] still = [.. dynamics.ToModel(start).Select((value, i) => field.StartFollows(i) ? 0 : value)];
        return laws.ConvertAll(law => Array.Exists(law.Variables, field.StartFollows)
            ? law with { Start = moving.Value, FixedLevel = law.Total(still) }
            : law with { FixedLevel = law.Level });
    }

    /// <summary>What a user is told of it.</summary>
    public string Note(VectorField field, Axis[] axes)
    {
        var names = field.Variables;
        string[] followed = [.. axes.Where(axis => Start?.Changes(this, axis, field.ParameterValues) == true).Select(axis => axis.Name)];
        string level = followed.Length == 0 ? Format.Number(Level) : $"which follows {string.Join(" and ", followed)}";
        return IsSetAside
            ? $"nothing depends on {names[Pivot]}, which only accumulates; it is set aside, and shown at its initial value, {level}"
            : $"{Describe(names)} is conserved, so the study keeps it at its initial value, {level}";
    }

    private string Describe(IReadOnlyList<string> names)
    {
        List<string> words = [];
        foreach (int k in Told.Take(MostTermsShown))
        {
            if (Weights[k] < 0)
                words.Add("-");
            else if (words.Count > 0)
                words.Add("+");
            string factor = Format.Number(Math.Abs(Weights[k]));
            string name = names[Variables[k]];
            words.Add(factor == "1" ? name : $"{factor}*{name}");
        }
        if (Told.Length > MostTermsShown)
            words.Add("…");
        return string.Join(" ", words);
    }

    /// <summary>
    /// The field with parameters in the middle 80% of their ranges, and each scaled variable 0.1 to 0.3 above the
    /// start. Later trials stay closer to the start, where the field is likelier to be finite.
    /// </summary>
    private static FieldSample AtGenericPoint(BaseProblem problem, double[] start, int trial)
    {
        // One number for each variable, then two for the parameters and one for the time.
        double[] noise = Vectors.Generic(start.Length + 3, trial);
        double[] parameters = [.. problem.Parameters];
        for (int k = 0; k < problem.Axes.Length; k++)
        {
            var axis = problem.Axes[k];
            parameters[axis.Index] = axis.From + (0.5 + 0.4 * noise[start.Length + k]) * axis.Width;
        }
        double[] state = [.. start];
        for (int i = 0; i < state.Length; i++)
            state[i] += (0.2 + 0.1 * noise[i]) / (1 + trial * trial);
        return problem.Dynamics.At(parameters, noise[^1] / problem.Dynamics.SlowRate, state);
    }

    /// <summary>The variables that move, and on which no equation depends but those of other such variables.</summary>
    private static bool[] Idle(Sparsity pattern, List<Sample> samples)
    {
        var idle = new bool[pattern.Order];
        for (bool hasGrown = true; hasGrown;)
        {
            var isRead = new bool[pattern.Order];
            for (int e = 0; e < pattern.Count; e++)
                isRead[pattern.Columns[e]] |= !idle[pattern.Rows[e]] && samples.Exists(sample => sample.Jacobian[e] != 0);
            hasGrown = false;
            for (int i = 0; i < idle.Length; i++)
            {
                bool isIdle = !isRead[i] && samples.Exists(sample => sample.Field[i] != 0);
                hasGrown |= isIdle && !idle[i];
                idle[i] |= isIdle;
            }
        }

        // If nothing would be left, the model has no equilibrium to set them aside for.
        return Array.IndexOf(idle, false) < 0 ? new bool[idle.Length] : idle;
    }

    /// <summary>
    /// A law is a linear dependence among the rows of [J₁ J₂ … F], taken at the samples. Gaussian elimination on
    /// [J₁ J₂ … F | I] reduces each row by those before it, and leaves on the right the combination ℓ that did so.
    /// Each entry carries the size of the terms that made it, so zero is told from small whatever the rates and units.
    /// </summary>
    private static List<ConservationLaw> Dependences(Dynamics dynamics, List<Sample> samples, double[] start, bool[] idle)
    {
        int n = dynamics.Dimension;
        var jacobians = samples[..2].ConvertAll(sample => dynamics.Pattern.ToDense(sample.Jacobian));
        int width = 2 * n + samples.Count;
        List<ConservationLaw> laws = [];
        List<Reduced> independent = [];
        foreach (int i in Array.FindAll(Vectors.Indices(n), i => !idle[i]))
        {
            double[] slopes = [.. jacobians[0].AsSpan(i * n, n), .. jacobians[1].AsSpan(i * n, n)];
            double[] fields = Array.ConvertAll([.. samples], sample => sample.Field[i]);
            double[] row = [.. slopes, .. fields, .. Vectors.Unit(n, i)];

            // F is a sum of terms about as large as J times the state, which may have cancelled.
            double[] terms = Array.ConvertAll(row, Math.Abs);
            double largestTerm = Vectors.MaxAbs(slopes) * (1 + Vectors.MaxAbs(start));
            for (int k = 2 * n; k < width; k++)
                terms[k] += largestTerm;
            foreach (var earlier in independent)
                earlier.EliminateFrom(row, terms);

            int column = Array.IndexOf(Array.ConvertAll(row[..width], Math.Abs), Vectors.MaxAbs(row.AsSpan(0, width)));
            if (row[column] == 0)
                laws.Add(InModel(dynamics, i, row[width..], start));
            else
                independent.Add(new(row, terms, column));
        }
        return laws;
    }

    /// <summary>Inverse iteration for a left null vector y. It spares a regular model the dense elimination.</summary>
    private static bool IsSingular(Sparsity pattern, double[] jacobian)
    {
        double[] y = Vectors.Generic(pattern.Order);
        var factors = new SparseLu(pattern.Transposed, jacobian);
        factors.Solve(y);
        factors.Solve(y);

        // Jᵀy can vanish because its terms |J|ᵀ|y| cancel, or because they vanish themselves.
        double[] image = new double[pattern.Order], terms = new double[pattern.Order];
        pattern.Transposed.AddProduct(image, jacobian, y);
        pattern.Transposed.AddProduct(terms, Array.ConvertAll(jacobian, Math.Abs), Array.ConvertAll(y, Math.Abs));
        bool cancel = !(Vectors.MaxAbs(image) > NearlySingular * Vectors.MaxAbs(terms));
        return cancel || Vectors.MaxAbs(terms) < NearlySingular * Vectors.MaxAbs(jacobian) * Vectors.MaxAbs(y);
    }

    private static ConservationLaw InModel(Dynamics dynamics, int pivot, double[] combination, double[] start)
    {
        double[] scale = dynamics.Scale;
        int[] variables = Array.FindAll(Vectors.Indices(combination.Length), i => combination[i] != 0);
        double[] weights = Array.ConvertAll(variables, i => combination[i] * scale[pivot] / scale[i]);
        double level = variables.Select((i, k) => weights[k] * start[i] * scale[i]).Sum();
        double least = Negligible * Vectors.MaxAbs(combination);
        int[] told = Array.FindAll(Vectors.Indices(variables.Length), k => Math.Abs(combination[variables[k]]) > least);
        return new(pivot, variables, weights, level) { Told = told };
    }

    private sealed record Sample(double[] Field, double[] Jacobian);

    /// <summary>A row after elimination, the sizes of its terms, and its pivot's column.</summary>
    private sealed record Reduced(double[] Row, double[] Terms, int Column)
    {
        public void EliminateFrom(double[] row, double[] terms)
        {
            double factor = row[Column] / Row[Column];
            for (int k = 0; factor != 0 && k < row.Length; k++)
            {
                row[k] -= factor * Row[k];
                terms[k] += Math.Abs(factor) * Terms[k];
                if (Math.Abs(row[k]) <= Rounding * terms[k])
                    row[k] = 0;
            }
        }
    }
}
