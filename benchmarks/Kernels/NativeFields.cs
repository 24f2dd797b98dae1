using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Tori.Benchmarks;

/// <summary>Builds fields.c with gcc and loads it.</summary>
internal static class NativeFields
{
    public const string Flags = "-O3 -march=native -ffast-math";

    /// <summary>The handle of the library built with these flags as well.</summary>
    public static nint Build(params string[] extraFlags)
    {
        var folder = Directory.CreateTempSubdirectory("tori-");
        try
        {
            string source = Path.Combine(AppContext.BaseDirectory, "Kernels", "fields.c");
            string library = Path.Combine(folder.FullName, "fields.so");
            using var gcc = Process.Start("gcc", [.. Flags.Split(' '), .. extraFlags, "-shared", "-fPIC", source, "-o", library, "-lm"]);
            gcc.WaitForExit();
            return gcc.ExitCode == 0 ? NativeLibrary.Load(library) : throw new InvalidOperationException($"gcc could not build {source}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
