namespace Tori.Solvers.Floquet;

/// <summary>
/// Floquet exponents in O(N n³). An orthonormal basis is carried round the orbit, with the trivial directions projected
/// out as it goes, and the monodromy matrix is kept as a product of triangles. A large model carries only a leading
/// subspace.
/// </summary>
internal sealed class Monodromy
{
    /// <summary>Up to this order a whole basis is carried round once. Above it, a subspace is iterated.</summary>
    private const int LargestWholeOrder = 20;

    /// <summary>The size that the subspace starts with, and the passes that it is given to converge.</summary>
    private const int FirstSubspace = 10, MostPasses = 30;

    /// <summary>J is evaluated for this many steps at once, which bounds the memory that it takes.</summary>
    private const int StepsPerBatch = 256;

    /// <summary>The operations allowed for one pass, and the fixed cost of a step in the same units.</summary>
    private const int WorkPerPass = 4_000_000, StepOverhead = 40;

    /// <summary>Steps that are less stiff than this can be solved without pivoting.</summary>
    private const double MildStiffness = 10;

    /// <summary>The basis is orthonormalised after this much stiffness, before its vectors can align.</summary>
    private const double StiffnessPerTriangle = 1.5;

    /// <summary>The sign of a real part is not trusted below this, however well the iteration converged.</summary>
    private const double LeastNoise = 1e-9;

    /// <summary>The trivial exponent's error counts as the others' up to this; beyond it, it is mostly its own.</summary>
    private const double WorstNoise = 1e-3;

    /// <summary>The change of a modulus in a pass that suffices to watch a branch, and to locate a point.</summary>
    private const double CoarseTolerance = 1e-6, FineTolerance = 1e-11;

    /// <summary>Multipliers above this modulus could soon cross the unit circle, so they must converge.</summary>
    private const double WatchedModulus = 0.3;

    /// <summary>The subspace converges quickly only if its last multiplier is below this modulus.</summary>
    private const double NegligibleModulus = 0.05;

    /// <summary>
    /// Variables that do not diffuse give a cluster of multipliers, one for each cell, which no subspace gets past. One
    /// has been reached when the last third of the moduli are within this ratio, and safely below 1.
    /// </summary>
    private const double ClusterRatio = 0.8, LargestCluster = 0.8;

    /// <summary>Up to this order it is as cheap to widen the subspace through a cluster.</summary>
    private const int SmallestClustered = 64;

    /// <summary>Only multipliers above this power of a cluster's modulus converge well, and even they need more passes.</summary>
    private const double ClearOfCluster = 1.0 / 3;
    private const int MostPassesByCluster = 120;

    /// <summary>The last multiplier is believed once it changes by less than this, or after so many passes.</summary>
    private const double SettledChange = 0.02;
    private const int PassesPerWidening = 4;

    /// <summary>The last exponents of a subspace converge slowest, and are not reported.</summary>
    private const int GuardVectors = 2;

    /// <summary>Keeps a modulus from overflowing.</summary>
    private const double LargestLogModulus = 600;

    private readonly BaseSolution orbit;
    private readonly RadauRule rule;
    private readonly IOrbitSteps steps;

    /// <summary>Each step's factors, for the later passes of subspace iteration; null for a whole basis.</summary>
    private readonly BandLu?[]? keptFactors;

    private Monodromy(BaseSolution orbit, int level, bool resolveAll)
    {
        this.orbit = orbit;
        int n = orbit.Dimension;
        bool whole = n <= LargestWholeOrder;

        // Each level halves the step, except that a large model's first level raises the order instead.
        rule = whole || level > 0 || orbit.IsDirect ? RadauRule.NinthOrder : RadauRule.FifthOrder;
        int halvings = whole ? level : Math.Max(0, level - 1);
        int budget = WorkPerPass / (n * n * Math.Min(n, LargestWholeOrder) + StepOverhead);
        steps = orbit.Steps(Math.ScaleB(1, halvings), resolveAll && whole, budget);
        keptFactors = whole ? null : new BandLu?[steps.Stiffness.Length];
    }

    public static Spectrum Of(BaseSolution orbit, int level, bool resolveAll, Spectrum? nearby = null)
    {
        var monodromy = new Monodromy(orbit, level, resolveAll);
        if (orbit.Dimension <= LargestWholeOrder)
            return monodromy.Pass(monodromy.Basis([], orbit.Dimension), LeastNoise);
        return monodromy.IterateSubspace(nearby?.Subspace ?? [], level == 0 ? CoarseTolerance : FineTolerance);
    }

    /// <summary>|μ| of multiplier k.</summary>
    private static double Modulus(Spectrum spectrum, int k) =>
        Math.Exp(Math.Min(Math.Tau * spectrum.Exponents[k].Real, LargestLogModulus));

    /// <summary>How far |μ| of multiplier k moved in a pass; relative to |μ| outside the unit circle.</summary>
    private static double Change(Spectrum? previous, Spectrum spectrum, int k)
    {
        if (previous is null || k >= previous.Count)
            return 1;
        double modulus = Modulus(spectrum, k);
        return Math.Abs(modulus - Modulus(previous, k)) / Math.Max(1, modulus);
    }

    private static bool IsTooNarrow(Spectrum? previous, Spectrum spectrum, int pass)
    {
        int last = spectrum.Count - 1;
        if (pass == 0 || !(Modulus(spectrum, last) > NegligibleModulus))
            return false;
        return Change(previous, spectrum, last) < SettledChange || (pass + 1) % PassesPerWidening == 0;
    }

    /// <summary>How many multipliers are above a modulus.</summary>
    private static int CountAbove(Spectrum spectrum, double modulus) =>
        spectrum.Exponents.Count(exponent => exponent.Real > Math.Log(modulus) / Math.Tau);

    private static bool HasConverged(Spectrum? previous, Spectrum spectrum, int pass, double tolerance)
    {
        int watched = Math.Max(1, CountAbove(spectrum, WatchedModulus));
        if (Enumerable.Range(0, watched).All(k => Change(previous, spectrum, k) <= tolerance))
            return true;
        return pass >= MostPasses && Change(previous, spectrum, watched - 1) <= CoarseTolerance;
    }

    private static Spectrum Leading(Spectrum spectrum, int count, List<double[]> basis) =>
        new(spectrum.Exponents[..count], ofOrbit: true, spectrum.Noise) { Subspace = basis, TrivialError = spectrum.TrivialError };

    /// <summary>Multiplies each vector by a step's matrix, in place.</summary>
    private static void Multiply(ReadOnlySpan<double> matrix, List<double[]> vectors, Span<double> work)
    {
        foreach (double[] vector in vectors)
        {
            vector.AsSpan().CopyTo(work);
            vector.AsSpan().Clear();
            Dense.AddProduct(vector, matrix, work[..vector.Length]);
        }
    }

    /// <summary>The monodromy matrix in the first basis is W R_N ⋯ R_1, with W = firstᵀ last.</summary>
    private static Complex[] Exponents(List<double[]> first, List<double[]> last, List<double[]> triangles)
    {
        int order = first.Count;
        var closure = new double[order * order];
        for (int i = 0; i < order; i++)
        {
            for (int k = 0; k < order; k++)
                closure[i * order + k] = Vectors.Dot(first[i], last[k]);
        }
        return Array.ConvertAll(ProductEigenvalues.Logarithms(triangles, closure, order), log => log / Math.Tau);
    }

    /// <summary>Subspace iteration, widened until its last multiplier is well inside the unit circle.</summary>
    private Spectrum IterateSubspace(IReadOnlyList<double[]> start, double tolerance)
    {
        Spectrum? previous = null;
        int size = Math.Max(FirstSubspace, start.Count);
        for (int pass = 0; ; pass++)
        {
            var basis = Basis(start, size);
            var spectrum = Pass(basis, Math.Max(LeastNoise, tolerance));
            bool spansEverything = basis.Count < size;
            if (spansEverything)
                return spectrum;

            if (ClearOfACluster(previous, spectrum) is { } clear)
            {
                if (Enumerable.Range(0, clear).All(k => Change(previous, spectrum, k) <= tolerance))
                    return Leading(spectrum, Math.Max(1, clear), basis);
                if (pass >= MostPassesByCluster)
                    throw new SolverException("the leading Floquet multipliers did not converge");
            }
            else if (IsTooNarrow(previous, spectrum, pass))
            {
                size += size / 2;
            }
            else if (HasConverged(previous, spectrum, pass, tolerance))
            {
                return Leading(spectrum, spectrum.Count - GuardVectors, basis);
            }
            else if (pass >= MostPasses)
            {
                throw new SolverException("the leading Floquet multipliers did not converge");
            }
            previous = spectrum;
            start = basis;
        }
    }

    /// <summary>If the subspace ends in a cluster, the number of multipliers that stand clear of it.</summary>
    private int? ClearOfACluster(Spectrum? previous, Spectrum spectrum)
    {
        int last = spectrum.Count - 1;
        double modulus = Modulus(spectrum, last);
        bool isCluster = orbit.Dimension > SmallestClustered
            && spectrum.Count > FirstSubspace
            && modulus is > NegligibleModulus and < LargestCluster
            && modulus > ClusterRatio * Modulus(spectrum, 2 * last / 3)
            && Change(previous, spectrum, last) < SettledChange;
        return isCluster ? CountAbove(spectrum, Math.Pow(modulus, ClearOfCluster)) : null;
    }

    /// <summary>Up to so many orthonormal vectors across the orbit at s = 0, beginning with those given.</summary>
    private List<double[]> Basis(IReadOnlyList<double[]> start, int size)
    {
        var trivial = TrivialDirections(0);
        List<double[]> vectors = [.. trivial, .. start];
        for (int k = start.Count; k < size; k++)
            vectors.Add(Vectors.Generic(orbit.Dimension, k));
        return Vectors.Orthonormal(vectors)[trivial.Count..];
    }

    /// <summary>The directions of the free phases at the start of a step, the orbit's tangent first.</summary>
    private List<double[]> TrivialDirections(int end)
    {
        int n = orbit.Dimension;
        double[] state = orbit.Problem.Drifts ? steps.StateAtStart(end) : [];
        double[]? velocity = steps.Velocities.Length == 0 ? null : steps.Velocities.AsSpan(end * n, n).ToArray();
        return orbit.TrivialDirections(state, velocity);
    }

    /// <summary>Carries the basis once round, in place.</summary>
    private Spectrum Pass(List<double[]> basis, double noise)
    {
        var first = basis.ConvertAll(vector => (double[])[.. vector]);
        List<double[]> carried = [.. basis];

        // The tangent is carried too. Its multiplier is exactly 1, so what comes out measures the error.
        double[] tangent = steps.Velocities.Length == 0 ? [] : TrivialDirections(0)[0];
        if (tangent.Length > 0)
            carried.Add(tangent);

        long size = rule.Nodes.Length * orbit.Dimension;
        long band = Math.Min(size, 3 * rule.Nodes.Length * (orbit.Dynamics.Pattern.Bandwidth + 1));
        Work.Add(steps.Stiffness.Length * (200 + size * band * (4 + band / 8 + carried.Count / 2)));
        var stepper = new Stepper(this, carried);
        List<double[]> triangles = [];
        double stiffness = 0, logTrivial = 0;
        for (int step = 0; step < steps.Stiffness.Length; step++)
        {
            stepper.Advance(step);
            stiffness += steps.Stiffness[step];
            if (stiffness < StiffnessPerTriangle && step < steps.Stiffness.Length - 1)
                continue;

            var trivial = TrivialDirections((step + 1) % steps.Stiffness.Length);
            foreach (double[] vector in basis)
                Vectors.ProjectOut(vector, trivial);
            triangles.Add(ProductEigenvalues.Orthonormalise(basis));
            if (tangent.Length > 0)
            {
                logTrivial += Math.Log(Math.Abs(Vectors.Dot(tangent, trivial[0])));
                trivial[0].CopyTo(tangent, 0);
            }
            stiffness = 0;
        }
        Complex[] exponents = Exponents(first, basis, triangles);
        noise = Math.Max(noise, Math.Min(Math.Abs(logTrivial) / Math.Tau, WorstNoise));
        return new Spectrum(exponents, ofOrbit: true, noise) { TrivialError = Math.Abs(logTrivial) };
    }

    /// <summary>Carries vectors over the steps of one pass, which must be taken in order.</summary>
    private sealed class Stepper(Monodromy owner, List<double[]> vectors)
    {
        private readonly Sparsity pattern = owner.orbit.Dynamics.Pattern;
        private readonly int stages = owner.rule.Nodes.Length;
        private readonly double[] work = new double[owner.rule.Nodes.Length * owner.orbit.Dimension * vectors.Count];
        private double[] jacobians = [], lengths = [];

        /// <summary>The matrices of the batch's steps, if the model is small and none of them is stiff.</summary>
        private double[]? matrices;

        /// <summary>Factors that are not kept, whose storage the next step reuses.</summary>
        private BandLu? spare;

        public void Advance(int step)
        {
            int n = pattern.Order;
            int place = step % StepsPerBatch;
            var kept = owner.keptFactors?[step];
            if (kept is null && place == 0)
                LoadBatch(step);
            if (matrices is not null)
                Multiply(matrices.AsSpan(place * n * n), vectors, work);
            else
                owner.rule.Advance(pattern, kept ?? Factor(step), vectors, work);
        }

        private void LoadBatch(int firstStep)
        {
            int count = Math.Min(StepsPerBatch, owner.steps.Stiffness.Length - firstStep);
            (jacobians, lengths) = owner.steps.Batch(firstStep, count, owner.rule.Nodes);
            var stiffness = owner.steps.Stiffness.AsSpan(firstStep, lengths.Length / stages);
            bool mild = pattern.Order <= StepMatrices.LargestOrder && Vectors.MaxAbs(stiffness) < MildStiffness;
            matrices = mild ? StepMatrices.Of(owner.rule, pattern, jacobians, lengths) : null;
        }

        private BandLu Factor(int step)
        {
            int node = step % StepsPerBatch * stages;
            var values = jacobians.AsSpan(node * pattern.Count);
            var factors = owner.rule.Factor(pattern, values, lengths.AsSpan(node), spare);
            if (owner.keptFactors is null)
                spare = factors;
            else
                owner.keptFactors[step] = factors;
            return factors;
        }
    }
}
