using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Tori.Compile;

namespace Tori.Benchmarks;

/// <summary>Compiled fields beside the same formulas in C, on the same memory.</summary>
internal static unsafe class KernelBenchmark
{
    private const int Points = 1024;

    public static bool Run()
    {
        // gcc often prefers 256-bit vectors where 512 are present, so C gets the faster of the two.
        List<nint> libraries = [NativeFields.Build()];
        if (Vector512.IsHardwareAccelerated)
        {
            libraries.Add(NativeFields.Build("-mprefer-vector-width=512"));
        }

        Console.WriteLine($"{Points} points, {64 * CompiledTape.HardwareWidth}-bit vectors; C is gcc {NativeFields.Flags} at its best vector width");
        Console.WriteLine($"{"field",-16}{"rows",-11}{"Tori ns",10}{"C ns",10}{"ratio",8}{"bytes/call",12}{"difference",12}");
        bool agree = true;
        foreach (var sample in SampleField.All)
        {
            agree &= Compare(sample, libraries, offset: 0) & Compare(sample, libraries, offset: 1);
        }

        return agree;
    }

    /// <summary>Times both with the rows starting so many doubles past a cache line, since a managed array can start anywhere.</summary>
    private static bool Compare(SampleField sample, List<nint> libraries, int offset)
    {
        var field = Model.Parse(sample.Text).Compile();
        double[] parameters = field.ParameterValues, times = new double[Points];
        int length = field.Variables.Count * Points;
        var memory = (double*)NativeMemory.AlignedAlloc((nuint)(((2 * length) + offset) * sizeof(double)), 64);
        double* states = memory + offset, result = states + length;
        sample.States(Points).CopyTo(new Span<double>(states, length));

        void Ours() => field.Kernels.Field(new GridPoints(parameters, times, new Span<double>(states, length)), new Span<double>(result, length));
        Action Native(nint library)
        {
            var function = (delegate* unmanaged[SuppressGCTransition]<long, double*, double*, double*, void>)NativeLibrary.GetExport(library, sample.Name);
            return () =>
            {
                fixed (double* values = parameters)
                {
                    function(Points, values, states, result);
                }
            };
        }

        double[] Output(Action action)
        {
            new Span<double>(result, length).Fill(double.NaN);
            action();
            return new Span<double>(result, length).ToArray();
        }

        Action[] natives = [.. libraries.Select(Native)];
        double[] seconds = Timing.MedianSeconds([Ours, .. natives]);
        double best = seconds.Skip(1).Min();
        double difference = natives.SelectMany(native => Output(Ours).Zip(Output(native), (a, b) => Math.Abs(a - b) / (1 + Math.Abs(b)))).Aggregate(Math.Max);
        Console.WriteLine(
            $"{sample.Name,-16}{(offset == 0 ? "aligned" : "unaligned"),-11}{seconds[0] * 1e9,10:F0}{best * 1e9,10:F0}{seconds[0] / best,8:F2}{Timing.BytesPerCall(Ours),12}{difference,12:0.0e0}");
        NativeMemory.AlignedFree(memory);
        return difference < 1e-11;
    }
}
