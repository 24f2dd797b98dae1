using Tori.Solvers.Floquet;

namespace Tori.Solvers.Collocation;

/// <summary>A point of a <see cref="PiecewiseProblem"/>. Its grid is the Gauss points of all pieces.</summary>
internal sealed class PiecewiseOrbit(PiecewiseProblem problem, double[] x) : BaseSolution(problem, x)
{
    private double[]? values;
    private double[]? field;
    private double[]? residual;
    private BaseSolution? series;

    public PiecewiseProblem Piecewise => problem;

    public PiecewiseCurve Curve { get; } = problem.CurveOf(x);

    public override double[] Gain => Curve.Gain;

    public override bool IsDirect => true;

    public override double[] Values => values ??= Curve.OnEachPiece(Element.GaussValues);

    public override double[] Start => X[..Dimension];

    public override double[] TimeShares =>
        OnGrid((j, g) => Curve.Durations[j] * Element.GaussWeights[g] / Curve.Period);

    public override double[] GridTimes => OnGrid((j, g) => Curve.TimeAt(j + Element.GaussPoints[g]));

    /// <summary>F on the grid.</summary>
    public double[] Field => this.field ??= Sample.Field();

    /// <summary>The collocation equations, then the gauge at the start of each piece, and then the period.</summary>
    public override double[] Residual
    {
        get
        {
            if (residual is not null)
                return residual;
            residual = Curve.OnEachPiece(Element.GaussSlopes).Times(-1).Resized(problem.StateSize + 1);
            int length = Element.Degree * Dimension;
            for (int j = 0; j < Curve.Count; j++)
                Vectors.AddScaled(residual.AsSpan(j * length), Curve.Durations[j], Field.AsSpan(j * length, length));
            PieceGauge.Of(problem).Apply(X.Minus(problem.Anchor), residual.AsSpan(problem.ValueCount));
            residual[problem.StateSize] = X[problem.LogFrequency] + Math.Log(Curve.Period / Math.Tau);
            return residual;
        }
    }

    public override double[] StatesAt(double[] times) => Curve.At(times);

    public override BaseSolution AsSeries() => series ??= SeriesOfPieces.Of(this);

    /// <summary>Makes its series one of full accuracy, where that can be done.</summary>
    public void FinishSeries() => series = SeriesOfPieces.Finished(this);

    /// <summary>The largest of |F − dv/dt| at the nodes, where it is not made zero, over the largest |F|.</summary>
    public double Defect()
    {
        double[] slopes = Curve.OnEachPiece(Element.NodeSlopes[..^1]);
        int length = Element.Degree * Dimension;
        for (int j = 0; j < Curve.Count; j++)
            Vectors.Scale(slopes.AsSpan(j * length, length), 1 / Curve.Durations[j]);
        double[] atNodes = SampleAt(new double[slopes.Length / Dimension], Curve.Values.ToArray()).Field();
        return Vectors.MaxAbs(Dynamics.ToModel(atNodes.Minus(slopes))) / Vectors.MaxAbs(Dynamics.ToModel(atNodes));
    }

    public override IOrbitSteps Steps(double refinement, bool resolveAll, int budget) =>
        new PieceSteps(this, resolveAll, budget);

    /// <summary>At a fold, where λ cannot be fixed, it is only carried over.</summary>
    public override BaseSolution Finer()
    {
        var finer = problem.Anchored(X).Finer(1)!;
        var guess = finer.At(finer.Import(problem, X));
        var corrected = guess.Corrected(guess.X, LongestRemeshStep);
        return corrected.Failed ? guess : corrected.Value;
    }

    public override double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance) =>
        new CondensedSystem(this, closing[0], right.Resized(X.Length)).Solve();

    private double[] OnGrid(Func<int, int, double> function)
    {
        var result = new double[Curve.Count * Element.Degree];
        for (int point = 0; point < result.Length; point++)
            result[point] = function(point / Element.Degree, point % Element.Degree);
        return result;
    }
}
