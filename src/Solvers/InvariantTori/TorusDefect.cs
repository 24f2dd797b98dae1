namespace Tori.Solvers.InvariantTori;

/// <summary>The part of F that is normal to a surface, in the model's units. The unknowns are the series of x, and λ.</summary>
internal static class TorusDefect
{
    /// <summary>The largest one midway between the grid points, over the largest |F|.</summary>
    public static double Residual(BaseProblem orbit, TorusGrid grid, double[] x)
    {
        var (_, field, normal) = At(orbit, grid, x, offset: 0.5);
        double LargestSquare(double[] vectors) =>
            Vectors.MaxAbs(Pointwise.Products(vectors, vectors, 1, 1, orbit.Dimension));
        return Math.Sqrt(LargestSquare(normal) / LargestSquare(field));
    }

    /// <summary>
    /// The surface moved by (rate − J)⁻¹ times its defect. That puts right the variables that decay much faster than the
    /// rate, whose small errors F magnifies, and hardly moves the others.
    /// </summary>
    public static double[] Relaxed(BaseProblem orbit, TorusGrid grid, double[] x, double rate)
    {
        var (sample, _, normal) = At(orbit, grid, x, offset: 0);
        var pattern = orbit.Dynamics.Pattern;
        double[] moves = orbit.Dynamics.FromModel(normal);
        double[] jacobians = sample.Jacobian();
        for (int point = 0; point < grid.Points; point++)
            new SparseLu(pattern, jacobians.AsSpan(point * pattern.Count), rate).Solve(moves.AsSpan(point * pattern.Order, pattern.Order));
        return x.Minus(grid.Coefficients(moves));
    }

    /// <summary>On the grid, moved by a share of its spacing.</summary>
    private static (FieldSample Sample, double[] Field, double[] Normal) At(BaseProblem orbit, TorusGrid grid, double[] x, double offset)
    {
        var dynamics = orbit.Dynamics;
        bool forced = orbit.Motion == Motion.Forced;
        int n = orbit.Dimension;
        int free = forced ? 1 : 2;
        double shift = offset * grid.Theta.Grid.Angle(1);
        double[] series = grid.Shifted(x[TorusProblem.Shape], shift, offset * grid.Phi.Angle(1));
        double[] parameters = orbit.ParametersAt(x[TorusProblem.Parameter]);
        double frequency = orbit.ForcedFrequency(parameters);
        double[] times = (PointSet.Of(grid) with { Phases = grid.Theta.Grid.Angles(shift) }).Times(frequency);
        var sample = dynamics.At(parameters, times, grid.Values(series));
        double[] field = dynamics.ToModel(sample.Field());

        // normal = (I − T (TᵀT)⁻¹ Tᵀ)(F − a ∂θx), where T holds the tangents whose rates are free.
        double[] byTheta = dynamics.ToModel(grid.Values(grid.ThetaDerivative(series)));
        double[] byPhi = dynamics.ToModel(grid.Values(grid.PhiDerivative(series)));
        double[] tangents = forced ? byPhi : Dense.SideBySide(byPhi, byTheta, grid.Points);
        double[] normal = field.Plus(-frequency, byTheta);
        double[] inverseGram = Pointwise.Inverses(Pointwise.Products(tangents, tangents, free, free, n), free);
        double[] rates = Pointwise.Mix(inverseGram, Pointwise.Products(tangents, normal, free, 1, n), free, free, 1);
        Pointwise.AddMix(normal, -1, rates, tangents, 1, free, n);
        return (sample, field, normal);
    }
}
