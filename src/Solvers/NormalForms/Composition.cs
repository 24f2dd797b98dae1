namespace Tori.Solvers.NormalForms;

/// <summary>
/// The terms of one degree of F(v + Σ h_α w^α), from the lower h_α. Along a ray w = εr they are a Taylor coefficient in
/// ε, which the kernels give. A least-squares fit over rays in many directions then separates the monomials.
/// </summary>
internal sealed class Composition(BaseSolution solution, CentreMode[] modes, int order)
{
    /// <summary>About so many rays for each monomial keep the fit well conditioned.</summary>
    private const int Oversampling = 3;

    // A delegate's coefficient is that of the polynomial through so many points on each side, so far apart.
    private const int DifferencePoints = 4;
    private const double DifferenceStep = 0.005;

    /// <summary>The unit in which each coordinate moves the solution by its own size.</summary>
    private readonly double[] units = Array.ConvertAll(modes, mode => 1 / CriticalMode.Size(solution, mode.Vector));

    public ComplexField[] Of(List<Monomial> monomials, Dictionary<Monomial, ComplexField> terms)
    {
        int degree = monomials[0].Degree;
        int count = monomials.Count;
        var rays = Array.ConvertAll(Vectors.Indices(Oversampling * (count - 1) + 1), Ray);

        // In real form each ray has two rows: Re and Im of Σ c_α r^α, of which the second is zero.
        List<double> rows = [];
        foreach (var ray in rays)
        {
            var powers = Array.ConvertAll(Vectors.Indices(count), k => monomials[k].At(ray));
            rows.AddRange([.. Array.ConvertAll(powers, z => z.Real), .. Array.ConvertAll(powers, z => -z.Imaginary)]);
            rows.AddRange([.. Array.ConvertAll(powers, z => z.Imaginary), .. Array.ConvertAll(powers, z => z.Real)]);
        }
        double[] transposed = Dense.Transpose([.. rows], 2 * rays.Length);
        double[] fit = Dense.Solve(Dense.Multiply(transposed, [.. rows], 2 * rays.Length), 2 * count, transposed);

        var result = Array.ConvertAll(Vectors.Indices(count), _ => modes[0].Vector.Times(0));
        for (int s = 0; s < rays.Length; s++)
        {
            double[] coefficient = Taylor(Path(rays[s], degree, terms));
            for (int k = 0; k < count; k++)
            {
                double unit = monomials[k].At(Array.ConvertAll(units, size => (Complex)size)).Real;
                Vectors.AddScaled(result[k].Real, fit[2 * (k * rays.Length + s)] / unit, coefficient);
                Vectors.AddScaled(result[k].Imaginary, fit[2 * ((count + k) * rays.Length + s)] / unit, coefficient);
            }
        }
        return result;
    }

    /// <summary>A generic point on the unit sphere of real states.</summary>
    private Complex[] Ray(int seed)
    {
        double[] parts = Vectors.Generic(modes.Length + 1, seed)[1..];
        parts = parts.Times(1 / Vectors.Norm(parts));
        return Array.ConvertAll(Vectors.Indices(modes.Length), j => modes[j].Omega switch
        {
            > 0 => new Complex(parts[j], parts[j + 1]),
            < 0 => new Complex(parts[j - 1], -parts[j]),
            _ => parts[j],
        });
    }

    /// <summary>The coefficients of ε to ε^(degree − 1) in the state.</summary>
    private double[][] Path(Complex[] ray, int degree, Dictionary<Monomial, ComplexField> terms)
    {
        var place = Array.ConvertAll(Vectors.Indices(ray.Length), j => ray[j] * units[j]);
        var path = Array.ConvertAll(Vectors.Indices(degree - 1), _ => new double[solution.Values.Length]);
        foreach (var monomial in terms.Keys)
        {
            if (monomial.Degree == 0)
                continue;
            var power = monomial.At(place);
            Vectors.AddScaled(path[monomial.Degree - 1], power.Real, terms[monomial].Real);
            Vectors.AddScaled(path[monomial.Degree - 1], -power.Imaginary, terms[monomial].Imaginary);
        }
        return path;
    }

    /// <summary>The next coefficient of F along a path.</summary>
    private double[] Taylor(double[][] path)
    {
        int degree = path.Length + 1;
        if (solution.Dynamics.Kernels.HasHigherDerivatives)
            return solution.Sample.Taylor(solution.Axis.Index, order, path, new double[degree]);

        int points = 2 * DifferencePoints + 1;
        var powers = new double[points * points];
        for (int at = 0; at < powers.Length; at++)
            powers[at] = Math.Pow(at % points - DifferencePoints, at / points);
        double[] weights = Dense.Solve(powers, points, Vectors.Unit(points, degree));
        var sum = new double[solution.Values.Length];
        for (int k = 0; k < points; k++)
        {
            double[] states = [.. solution.Values];
            for (int j = 0; j < path.Length; j++)
                Vectors.AddScaled(states, Math.Pow((k - DifferencePoints) * DifferenceStep, j + 1), path[j]);
            double[] field = solution.SampleAt(solution.GridTimes, states).Field();
            Vectors.AddScaled(sum, weights[k] / Math.Pow(DifferenceStep, degree), field);
        }
        return sum;
    }
}
