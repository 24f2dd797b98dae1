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
    /// <summary>A row that elimination shrinks to this share depends on those before it.</summary>
    private const double Dependent = 1e-9;

    /// <summary>A sum or a weight that is this small beside its terms is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A loose test of singularity, since the factors are those of a slightly nudged matrix.</summary>
    private const double NearlySingular = 1e-7;

    /// <summary>The points at which a law must hold, and the tries at finding so many with a finite field.</summary>
    private const int Samples = 4, MostTrials = 5 * Samples;

    /// <summary>A longer law is cut short in messages.</summary>
    private const int MostTermsShown = 8;

    /// <summary>The laws that hold at all states and all values of the varied parameters.</summary>
    public static List<ConservationLaw> Find(BaseProblem problem, double[] start)
    {
        List<Sample> samples = [];
        for (int trial = 0; trial < MostTrials && samples.Count < Samples; trial++)
        {
            var at = AtGenericPoint(problem, start, trial);
            if (Vectors.IsFinite(at.Field()) && Vectors.IsFinite(at.Jacobian()))
                samples.Add(new(at.Field(), at.Jacobian()));
            if (samples.Count == 1 && !IsSingular(problem.Dynamics.Pattern, samples[0].Jacobian))
                return [];
        }
        return samples.Count == Samples ? Dependences(problem.Dynamics, samples, start) : [];
    }

    public string Describe(IReadOnlyList<string> names)
    {
        List<string> words = [];
        for (int k = 0; k < Math.Min(Variables.Length, MostTermsShown); k++)
        {
            if (Weights[k] < 0)
                words.Add("-");
            else if (k > 0)
                words.Add("+");
            string factor = Format.Number(Math.Abs(Weights[k]));
            string name = names[Variables[k]];
            words.Add(factor == "1" ? name : $"{factor}*{name}");
        }
        if (Variables.Length > MostTermsShown)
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

    /// <summary>
    /// A law is a linear dependence among the rows of [J₁ J₂ F], taken at the samples. Gaussian elimination on
    /// [J₁ J₂ F | I] reduces each row by those before it, and leaves on the right the combination ℓ that did so.
    /// </summary>
    private static List<ConservationLaw> Dependences(Dynamics dynamics, List<Sample> samples, double[] start)
    {
        int n = dynamics.Dimension;
        int width = 2 * n + samples.Count;
        double[] first = dynamics.Pattern.ToDense(samples[0].Jacobian);
        double[] second = dynamics.Pattern.ToDense(samples[1].Jacobian);
        List<ConservationLaw> laws = [];
        List<(double[] Row, int Column)> independent = [];
        for (int i = 0; i < n; i++)
        {
            var fields = samples.Select(sample => sample.Field[i]);
            double[] row = [.. first.AsSpan(i * n, n), .. second.AsSpan(i * n, n), .. fields, .. Vectors.Unit(n, i)];
            double size = Vectors.MaxAbs(row.AsSpan(0, width));
            foreach (var (earlier, column) in independent)
            {
                if (row[column] != 0)
                    Vectors.AddScaled(row, -row[column] / earlier[column], earlier);
            }

            double remainder = Vectors.MaxAbs(row.AsSpan(0, width));
            double[] combination = row[width..];
            if (remainder <= Dependent * size && samples.TrueForAll(sample => Cancels(combination, sample.Field)))
                laws.Add(InModel(dynamics, i, combination, start));
            else if (remainder > 0)
                independent.Add((row, Array.FindIndex(row, value => Math.Abs(value) == remainder)));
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

    /// <summary>Whether ℓ·F is zero to rounding.</summary>
    private static bool Cancels(double[] combination, double[] field)
    {
        double terms = combination.Zip(field, (a, b) => Math.Abs(a * b)).Sum();
        return Math.Abs(Vectors.Dot(combination, field)) <= Rounding * terms;
    }

    private static ConservationLaw InModel(Dynamics dynamics, int pivot, double[] combination, double[] start)
    {
        double[] scale = dynamics.Scale;
        double negligible = Rounding * Vectors.MaxAbs(combination);
        int[] variables = Array.FindAll(
            Vectors.Indices(combination.Length), i => Math.Abs(combination[i]) > negligible || i == pivot);
        double[] weights = Array.ConvertAll(variables, i => combination[i] * scale[pivot] / scale[i]);
        double level = variables.Select((i, k) => weights[k] * start[i] * scale[i]).Sum();
        return new(pivot, variables, weights, level);
    }

    private sealed record Sample(double[] Field, double[] Jacobian);
}
