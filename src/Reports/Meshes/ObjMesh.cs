using System.Text;

namespace Tori.Reports.Meshes;

/// <summary>Wavefront OBJ: one object of quadrilaterals for each torus.</summary>
internal static class ObjMesh
{
    private const int Digits = 9;

    public static string Of(IEnumerable<double[][][]> surfaces)
    {
        var text = new StringBuilder();
        int first = 1;
        foreach (var (number, vertices) in surfaces.Index())
        {
            int rows = vertices.Length, columns = vertices[0].Length;
            text.Append("o torus-").Append(number + 1).Append('\n');
            foreach (double[] vertex in vertices.SelectMany(row => row))
                text.Append("v ").AppendJoin(' ', vertex.Select(value => Format.Number(value, Digits))).Append('\n');
            int Index(int j, int k) => first + j % rows * columns + k % columns;
            for (int j = 0; j < rows; j++)
            {
                for (int k = 0; k < columns; k++)
                {
                    int[] corners = [Index(j, k), Index(j + 1, k), Index(j + 1, k + 1), Index(j, k + 1)];
                    text.Append("f ").AppendJoin(' ', corners).Append('\n');
                }
            }
            first += rows * columns;
        }
        return text.Length > 0 ? text.ToString() : "# no torus\n";
    }
}
