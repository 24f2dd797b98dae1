namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// A linear quantity ℓ·x that the field keeps constant, in the model's units. Its Jacobian is then always singular, so the solvers
/// add a term to one equation that pulls ℓ·x back to its level. On the level set nothing changes.
/// </summary>
/// <param name="Pivot">The equation that gets the term; no other law has a coefficient there.</param>
/// <param name="Variables">Where ℓ is not zero.</param>
/// <param name="Weights">Its values there, 1 at the pivot.</param>
/// <param name="Level">ℓ·x at the initial state.</param>
internal sealed record ConservationLaw(int Pivot, int[] Variables, double[] Weights, double Level)
{
    private const double Dependent = 1e-9, Rounding = 1e-12;
    private const int Samples = 4;

    /// <summary>The laws that hold at all states and all values of the varied parameters.</summary>
    public static List<ConservationLaw> Find(BaseProblem problem, double[] start)
    {
        List<Sample> samples = [];
        for (int trial = 0; trial < 5 * Samples && samples.Count < Samples; trial++)
        {
            double[] parameters = [.. problem.Parameters], noise = Vectors.Generic(start.Length + 3, trial), state = [.. start];
            for (int k = 0; k < problem.Axes.Length; k++)
                parameters[problem.Axes[k].Index] = problem.Axes[k].From + (0.5 + 0.4 * noise[start.Length + k]) * problem.Axes[k].Width;
            for (int i = 0; i < state.Length; i++)
                state[i] += (0.2 + 0.1 * noise[i]) / (1 + trial * trial);
            var at = problem.Dynamics.At(parameters, noise[^1] / problem.Dynamics.SlowRate, state);
            if (Vectors.IsFinite(at.Field()) && Vectors.IsFinite(at.Jacobian()))
                samples.Add(new(at.Field(), at.Jacobian()));
            if (samples.Count == 1 && !IsSingular(problem.Dynamics.Pattern, samples[0].Jacobian))
                return [];
        }
        return samples.Count == Samples ? Dependences(problem.Dynamics, samples, start) : [];
    }

    public string Describe(IReadOnlyList<string> names) => string.Join(" ", Variables.Take(8).Select((variable, k) =>
        (Weights[k] < 0 ? "- " : k > 0 ? "+ " : "") + (Format.Number(Math.Abs(Weights[k])) is not "1" and var factor ? factor + "*" : "") + names[variable])) + (Variables.Length > 8 ? " …" : "");

    /// <summary>A law is a dependence among the rows of [J₁ J₂ F]. Each row is reduced by those before it, and carries its recipe.</summary>
    private static List<ConservationLaw> Dependences(Dynamics dynamics, List<Sample> samples, double[] start)
    {
        int n = dynamics.Dimension;
        List<ConservationLaw> laws = [];
        List<(double[] Row, int Column)> independent = [];
        double[][] matrices = [.. samples.Take(2).Select(sample => dynamics.Pattern.ToDense(sample.Jacobian))];
        for (int i = 0; i < n; i++)
        {
            double[] row = [.. matrices[0].AsSpan(i * n, n), .. matrices[1].AsSpan(i * n, n), .. samples.Select(sample => sample.Field[i]), .. Vectors.Unit(n, i)];
            int width = row.Length - n;
            double size = Vectors.MaxAbs(row.AsSpan(0, width));
            foreach (var (earlier, column) in independent.Where(earlier => row[earlier.Column] != 0))
                Vectors.AddScaled(row, -row[column] / earlier[column], earlier);
            double left = Vectors.MaxAbs(row.AsSpan(0, width));
            double[] recipe = row[width..];
            if (left <= Dependent * size && samples.TrueForAll(sample => Cancels(recipe, sample.Field)))
                laws.Add(InModel(dynamics, i, recipe, start));
            else if (left > 0)
                independent.Add((row, Array.FindIndex(row, value => Math.Abs(value) == left)));
        }
        return laws;
    }

    /// <summary>One step of inverse iteration, which spares a regular model the dense elimination.</summary>
    private static bool IsSingular(Sparsity pattern, double[] jacobian)
    {
        double[] y = Vectors.Generic(pattern.Order), image = new double[pattern.Order], terms = new double[pattern.Order];
        var factors = new SparseLu(pattern.Transposed, jacobian);
        factors.Solve(y);
        factors.Solve(y);
        pattern.Transposed.AddProduct(image, jacobian, y);
        pattern.Transposed.AddProduct(terms, Array.ConvertAll(jacobian, Math.Abs), Array.ConvertAll(y, Math.Abs));
        return !(Vectors.MaxAbs(image) > 1e-7 * Vectors.MaxAbs(terms)) || Vectors.MaxAbs(terms) < 1e-7 * Vectors.MaxAbs(jacobian) * Vectors.MaxAbs(y);
    }

    private static bool Cancels(double[] recipe, double[] field) => Math.Abs(Vectors.Dot(recipe, field)) <= Rounding * recipe.Zip(field, (a, b) => Math.Abs(a * b)).Sum();

    private static ConservationLaw InModel(Dynamics dynamics, int pivot, double[] recipe, double[] start)
    {
        int[] variables = [.. Enumerable.Range(0, recipe.Length).Where(i => Math.Abs(recipe[i]) > Rounding * Vectors.MaxAbs(recipe) || i == pivot)];
        double[] weights = Array.ConvertAll(variables, i => recipe[i] * dynamics.Scale[pivot] / dynamics.Scale[i]);
        return new(pivot, variables, weights, variables.Select((i, k) => weights[k] * start[i] * dynamics.Scale[i]).Sum());
    }

    private sealed record Sample(double[] Field, double[] Jacobian);
}
