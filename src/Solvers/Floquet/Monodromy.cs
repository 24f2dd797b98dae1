namespace Tori.Solvers.Floquet;

/// <summary>
/// Floquet exponents in O(N n³): an orthonormal basis is carried round the orbit, with the trivial direction projected
/// out as it goes, and the monodromy matrix is kept as a product of triangles. A large model carries a leading subspace only.
/// </summary>
internal sealed class Monodromy
{
    private const int LargestWholeOrder = 20, FirstSubspace = 10, MostPasses = 30, StepsPerBatch = 256;
    private const double MildStiffness = 10;

    private readonly BaseSolution orbit;
    private readonly RadauRule rule;
    private readonly StepPlan plan;
    private readonly SeriesSampler states;
    private readonly SeriesSampler? density;
    private readonly double[] velocities;
    private readonly BandLu?[]? kept;

    private Monodromy(BaseSolution orbit, int level, bool resolveAll)
    {
        this.orbit = orbit;
        int n = orbit.Dimension;
        bool whole = n <= LargestWholeOrder;
        rule = whole || level > 0 ? RadauRule.NinthOrder : RadauRule.FifthOrder;
        plan = StepPlan.For(orbit, Math.ScaleB(1, whole ? level : Math.Max(0, level - 1)), resolveAll && whole, budget: 4_000_000 / (n * n * Math.Min(n, LargestWholeOrder) + 40));
        states = new SeriesSampler(orbit.Coefficients, n);
        density = orbit.Mesh.Map is { } map ? new SeriesSampler(map.Density, 1) : null;
        velocities = orbit.Problem.Motion == Motion.Autonomous ? new SeriesSampler(Series.Derivative(orbit.Coefficients, n), n).At(plan.Ends) : [];
        kept = whole ? null : new BandLu?[plan.Count];
    }

    public static Spectrum Of(BaseSolution orbit, int level, bool resolveAll, Spectrum? nearby = null)
    {
        var monodromy = new Monodromy(orbit, level, resolveAll);
        return monodromy.kept is null ? monodromy.Pass(monodromy.Basis([], orbit.Dimension), 1e-9) : monodromy.Leading(nearby?.Subspace ?? [], level == 0 ? 1e-6 : 1e-11);
    }

    /// <summary>Subspace iteration, widened until the last multiplier that it holds is well inside the unit circle.</summary>
    private Spectrum Leading(IReadOnlyList<double[]> start, double tolerance)
    {
        Spectrum? before = null;
        for (int pass = 0, size = Math.Max(FirstSubspace, start.Count); ; pass++)
        {
            var basis = Basis(start, size);
            var spectrum = Pass(basis, Math.Max(1e-9, tolerance));
            if (basis.Count < size)
                return spectrum;
            double Modulus(Spectrum of, int k) => Math.Exp(Math.Min(Math.Tau * of.Exponents[k].Real, 600));
            double Change(int k) => before is null || k >= before.Count ? 1 : Math.Abs(Modulus(spectrum, k) - Modulus(before, k)) / Math.Max(1, Modulus(spectrum, k));
            int watched = Math.Max(1, spectrum.Exponents.Count(exponent => exponent.Real > Math.Log(0.3) / Math.Tau));
            if (pass > 0 && Modulus(spectrum, size - 1) > 0.05 && (Change(size - 1) < 0.02 || pass % 4 == 3))
                size += size / 2;
            else if (Enumerable.Range(0, watched).All(k => Change(k) <= tolerance) || (pass >= MostPasses && Change(watched - 1) <= 1e-6))
                return new Spectrum(spectrum.Exponents[..^2], ofOrbit: true, spectrum.Noise) { Subspace = basis, TrivialError = spectrum.TrivialError };
            else if (pass >= MostPasses)
                throw new SolverException("the leading Floquet multipliers did not converge");
            (before, start) = (spectrum, basis);
        }
    }

    /// <summary>Up to so many orthonormal vectors across the orbit at s = 0, beginning with those given.</summary>
    private List<double[]> Basis(IReadOnlyList<double[]> start, int size)
    {
        var trivial = Trivial(0);
        var generic = Array.ConvertAll(Vectors.Indices(Math.Max(0, size - start.Count)), k => Vectors.Generic(orbit.Dimension, start.Count + k));
        return Vectors.Orthonormal([.. trivial, .. start, .. generic])[trivial.Count..];
    }

    private List<double[]> Trivial(int end) =>
        orbit.TrivialDirections(orbit.Problem.Drifts ? states.At([plan.Ends[end]]) : [], velocities.Length == 0 ? null : velocities.AsSpan(end * orbit.Dimension, orbit.Dimension).ToArray());

    /// <summary>Carries the basis once round, in place.</summary>
    private Spectrum Pass(List<double[]> basis, double noise)
    {
        var pattern = orbit.Dynamics.Pattern;
        int stages = rule.Nodes.Length, order = basis.Count, n = pattern.Order;
        var first = basis.ConvertAll(vector => (double[])[.. vector]);
        List<double[]> triangles = [], carried = [.. basis];
        double[] tangent = velocities.Length == 0 ? [] : Trivial(0)[0], jacobians = [], lengths = [];
        if (tangent.Length > 0)
            carried.Add(tangent);
        var work = new double[stages * pattern.Order * carried.Count];
        double stiffness = 0, logTrivial = 0;
        BandLu? factors = null;
        double[]? matrices = null;
        for (int step = 0; step < plan.Count; step++)
        {
            if (kept?[step] is null && step % StepsPerBatch == 0)
            {
                (jacobians, lengths) = Batch(step);
                bool mild = n <= StepMatrices.LargestOrder && Vectors.MaxAbs(plan.Stiffness.AsSpan(step, lengths.Length / stages)) < MildStiffness;
                matrices = mild ? StepMatrices.Of(rule, pattern, jacobians, lengths) : null;
            }
            int at = step % StepsPerBatch;
            if (matrices is null)
            {
                factors = kept?[step] ?? rule.Factor(pattern, jacobians.AsSpan(at * stages * pattern.Count), lengths.AsSpan(at * stages), kept is null ? factors : null);
                kept?[step] = factors;
                rule.Advance(pattern, factors, carried, work);
            }
            for (int k = 0; matrices is not null && k < carried.Count; k++)
            {
                carried[k].AsSpan().CopyTo(work);
                carried[k].AsSpan().Clear();
                Dense.AddProduct(carried[k], matrices.AsSpan(at * n * n), work.AsSpan(0, n));
            }
            if ((stiffness += plan.Stiffness[step]) < 1.5 && step < plan.Count - 1)
                continue;

            var trivial = Trivial((step + 1) % plan.Count);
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

        var closure = new double[order * order];
        for (int i = 0; i < closure.Length; i++)
            closure[i] = Vectors.Dot(first[i / order], basis[i % order]);
        Complex[] exponents = Array.ConvertAll(ProductEigenvalues.Logarithms(triangles, closure, order), log => log / Math.Tau);
        return new Spectrum(exponents, ofOrbit: true, noise) { TrivialError = Math.Abs(logTrivial) };
    }

    /// <summary>J at the nodes of a run of steps, and the time that each step takes as seen at each node.</summary>
    private (double[] Jacobians, double[] Lengths) Batch(int firstStep)
    {
        int stages = rule.Nodes.Length, count = Math.Min(StepsPerBatch, plan.Count - firstStep) * stages;
        double[] angles = new double[count], lengths = new double[count];
        for (int i = 0; i < count; i++)
        {
            int step = firstStep + i / stages;
            double length = plan.Ends[step + 1] - plan.Ends[step];
            (angles[i], lengths[i]) = (plan.Ends[step] + rule.Nodes[i % stages] * length, length / orbit.Frequency);
        }
        if (density?.At(angles) is { } weights)
        {
            for (int i = 0; i < count; i++)
                lengths[i] *= weights[i];
        }
        double[] times = orbit.Times(orbit.Problem.Motion == Motion.Forced ? orbit.Mesh.PhasesAt(angles) : angles);
        return (orbit.SampleAt(times, states.At(angles)).Jacobian(), lengths);
    }
}
