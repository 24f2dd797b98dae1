using System.Text;

namespace Tori.Reports;

/// <summary>A torus as a surface in three dimensions.</summary>
internal static class TorusShape
{
    /// <summary>Three variables are the coordinates. Two are carried round a ring, with θ as its angle.</summary>
    public static double[][][] Vertices(Torus torus, string[] variables, int thetaPoints, int phiPoints)
    {
        int[] axes = variables.Length == 0 ? [.. Enumerable.Range(0, Math.Min(3, torus.Variables.Count))] : Array.ConvertAll(variables, torus.IndexOf);
        if (axes.Length is not (2 or 3))
            throw new ArgumentException("a mesh takes three variables, or two to carry round a ring");
        var states = torus.Sampled(thetaPoints, phiPoints);
        var radial = states.SelectMany(section => section).Select(state => state[axes[0]]).ToArray();
        double ring = (radial.Max() - radial.Min()) * 0.6 - radial.Min();
        return [.. states.Select((section, j) => Array.ConvertAll(section, state => axes.Length == 3
            ? Array.ConvertAll(axes, axis => state[axis])
            : [(ring + state[axes[0]]) * Math.Cos(Math.Tau * j / states.Length), (ring + state[axes[0]]) * Math.Sin(Math.Tau * j / states.Length), state[axes[1]]]))];
    }

    /// <summary>Wavefront OBJ: one object of quadrilaterals for each torus.</summary>
    public static string Obj(IReadOnlyList<Torus> tori, string[] variables)
    {
        var text = new StringBuilder();
        int first = 1;
        foreach (var (number, torus) in tori.Index())
        {
            var vertices = Vertices(torus, variables, Math.Max(96, 2 * torus.ThetaModes), Math.Max(48, 2 * torus.PhiModes));
            int rows = vertices.Length, columns = vertices[0].Length;
            text.Append("o torus-").Append(number + 1).Append('\n');
            foreach (double[] vertex in vertices.SelectMany(row => row))
                text.Append("v ").AppendJoin(' ', vertex.Select(value => Format.Number(value, 9))).Append('\n');
            int Index(int j, int k) => first + j % rows * columns + k % columns;
            for (int j = 0; j < rows; j++)
            {
                for (int k = 0; k < columns; k++)
                    text.Append("f ").AppendJoin(' ', Index(j, k), Index(j + 1, k), Index(j + 1, k + 1), Index(j, k + 1)).Append('\n');
            }
            first += rows * columns;
        }
        return text.ToString();
    }
}
