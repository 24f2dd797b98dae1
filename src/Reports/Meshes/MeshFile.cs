namespace Tori.Reports.Meshes;

/// <summary>Saves tori in the format that a file's name asks for.</summary>
internal static class MeshFile
{
    private const int LeastThetaPoints = 96;
    private const int LeastPhiPoints = 48;

    public static void Save(IReadOnlyList<Torus> tori, string path, string[] variables)
    {
        var surfaces = tori.Select(torus => Surface(torus, variables));
        string extension = Path.GetExtension(path);
        switch (extension?.ToUpperInvariant())
        {
            case ".PLY" or ".VTK" or ".VTU" or ".GLTF" or ".GLB" or ".3MF" or ".OFF" or ".FBX" or ".DAE":
                throw new ArgumentException($"a mesh cannot be written as '{extension}'; name the file .obj or .stl");
            case ".STL":
                AtomicFile.Write(path, StlMesh.Of(surfaces));
                break;
            default:
                AtomicFile.Write(path, ObjMesh.Of(surfaces));
                break;
        }
    }

    private static double[][][] Surface(Torus torus, string[] variables) => TorusShape.Vertices(
        torus,
        variables,
        Math.Max(LeastThetaPoints, 2 * torus.ThetaModes),
        Math.Max(LeastPhiPoints, 2 * torus.PhiModes));
}
