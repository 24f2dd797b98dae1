using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>How the end of each lap moves with its start, along some directions, and with τ and λ.</summary>
internal sealed class LapDerivatives
{
    private readonly int n;

    /// <summary>The directions are the orthonormal columns of a matrix.</summary>
    public LapDerivatives(LapEquations equations, Laps laps, double[] directions)
    {
        n = laps.Dimension;
        Directions = directions;
        Rank = directions.Length / n;
        double[] start = Dense.SideBySide(directions, new double[2 * n], n);
        double[] ofTime = Vectors.Unit(Columns, ByTime);
        double[] ofParameter = Vectors.Unit(Columns, ByParameter);
        Matrices = new double[laps.Count][];
        equations.ForEachLap(Columns, lap =>
        {
            Matrices[lap] = [.. start];
            equations.March(lap, Matrices[lap], ofTime, ofParameter);
        });
    }

    public double[] Directions { get; }

    public int Rank { get; }

    /// <summary>For each lap, a column for each direction, and then those for τ and λ.</summary>
    public double[][] Matrices { get; }

    public int ByTime => Rank;

    public int ByParameter => Rank + 1;

    public int Columns => Rank + 2;

    /// <summary>The changes of all ends. Those of the starts are given along the directions.</summary>
    public double[] Ends(double[] starts, double[] map, double ofParameter)
    {
        var ends = new double[Matrices.Length * n];
        var change = new double[Columns];
        change[ByParameter] = ofParameter;
        for (int lap = 0; lap < Matrices.Length; lap++)
        {
            starts.AsSpan(lap * Rank, Rank).CopyTo(change);
            change[ByTime] = map[lap * ReturnMap.Width + ReturnMap.Time];
            Dense.AddProduct(ends.AsSpan(lap * n, n), Matrices[lap], change);
        }
        return ends;
    }
}
