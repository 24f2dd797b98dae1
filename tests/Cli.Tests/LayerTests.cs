using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Tori.Cli.Tests;

public class LayerTests
{
    [Fact]
    public void ReportsUseNoTypeFromInsideTheSolvers()
    {
        using var assembly = new PEReader(File.OpenRead(typeof(Output).Assembly.Location));
        var metadata = assembly.GetMetadataReader();
        string[] inside =
        [
            .. from type in metadata.TypeReferences.Select(metadata.GetTypeReference)
               let space = metadata.GetString(type.Namespace)
               where space.StartsWith("Tori.Solvers.", StringComparison.Ordinal)
               select $"{space}.{metadata.GetString(type.Name)}",
        ];
        Assert.Empty(inside);
    }
}
