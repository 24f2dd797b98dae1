namespace Tori.Reports.Meshes;

/// <summary>Binary STL: the triangles of all tori, facing outwards.</summary>
internal static class StlMesh
{
    private const int HeaderLength = 80;

    public static byte[] Of(IEnumerable<double[][][]> surfaces)
    {
        List<Vector3[]> triangles = [.. surfaces.SelectMany(Triangles)];
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);

        // A header that began with "solid" would pass for the text form.
        writer.Write("Invariant tori".PadRight(HeaderLength).AsSpan());
        writer.Write(triangles.Count);
        foreach (var corners in triangles)
        {
            Write(writer, Normal(corners));
            foreach (var corner in corners)
                Write(writer, corner);

            // No attributes.
            writer.Write((ushort)0);
        }
        return bytes.ToArray();
    }

    private static List<Vector3[]> Triangles(double[][][] vertices)
    {
        int rows = vertices.Length, columns = vertices[0].Length;
        Vector3 At(int j, int k)
        {
            double[] vertex = vertices[j % rows][k % columns];
            return new((float)vertex[0], (float)vertex[1], (float)vertex[2]);
        }

        List<Vector3[]> triangles = [];
        for (int j = 0; j < rows; j++)
        {
            for (int k = 0; k < columns; k++)
            {
                triangles.Add([At(j, k), At(j + 1, k), At(j + 1, k + 1)]);
                triangles.Add([At(j, k), At(j + 1, k + 1), At(j, k + 1)]);
            }
        }

        // A surface that faces inwards encloses a negative volume.
        var origin = At(0, 0);
        if (triangles.Sum(corners => (double)Vector3.Dot(corners[0] - origin, Area(corners))) < 0)
            triangles.ForEach(Array.Reverse);
        return triangles;
    }

    private static Vector3 Area(Vector3[] corners) =>
        Vector3.Cross(corners[1] - corners[0], corners[2] - corners[0]) / 2;

    private static Vector3 Normal(Vector3[] corners)
    {
        var area = Area(corners);
        return area.Length() > 0 ? Vector3.Normalize(area) : Vector3.Zero;
    }

    private static void Write(BinaryWriter writer, Vector3 vector)
    {
        writer.Write(vector.X);
        writer.Write(vector.Y);
        writer.Write(vector.Z);
    }
}
