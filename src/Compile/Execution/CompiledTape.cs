using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>
/// Runs part of a tape for the points from first up to end, a whole number of vectors. Rows are stride apart.
/// Values pass from chunk to chunk through the spill area.
/// </summary>
internal delegate void Chunk(
    ref double times, ref double states, ref double u, ref double v, ref double w, ref double result,
    ref double invariants, ref double spill, long stride, long first, long end);

/// <summary>
/// A tape as machine code, in chunks small enough for the JIT to optimise in time proportional to their length.
/// </summary>
internal sealed class CompiledTape : TapeRunner
{
    /// <summary>Points that pass through all chunks before the next ones start.</summary>
    public const int Block = 64;

    public const int SlotLength = Block + Scratch.Line;

    private const int ChunkLength = 300;

    private readonly Tape tape;
    private readonly int width;
    private readonly Chunk[] chunks;
    private readonly int spillLength;

    public CompiledTape(Tape tape, int width)
    {
        this.tape = tape;
        this.width = width;
        var vectors = new VectorExpressions(width);
        int length = tape.Instructions.Length;
        chunks = new Chunk[(length + ChunkLength - 1) / ChunkLength];
        for (int i = 0; i < chunks.Length; i++)
        {
            chunks[i] = new ChunkCompiler(vectors).Compile(tape, i * ChunkLength, Math.Min(length, (i + 1) * ChunkLength));
        }

        spillLength = chunks.Length > 1 ? checked(tape.Slots * SlotLength) : 0;
        WorkLength = checked(spillLength + ((1 + (4 * tape.Dimension) + tape.Outputs) * Scratch.Line));
    }

    public ReadOnlySpan<Chunk> Chunks => chunks;

    /// <summary>Doubles in the widest vector that this processor runs at full speed.</summary>
    public static int HardwareWidth => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in KernelArguments arguments, ReadOnlySpan<double> invariants, Span<double> work)
    {
        int count = arguments.Count;
        if (count < width)
        {
            RunPadded(arguments, invariants, work);
            return;
        }

        int whole = count & -width;
        int block = chunks.Length > 1 ? Block : whole;
        for (int first = 0; first < whole; first += block)
        {
            RunChunks(arguments, invariants, work, first, Math.Min(whole, first + block));
        }

        // The last vector overlaps the one before it.
        if (whole < count)
        {
            RunChunks(arguments, invariants, work, count - width, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(ReadOnlySpan<double> span) => ref MemoryMarshal.GetReference(span);

    /// <summary>Copies fewer points than a vector into rows of one line each, filled up with the last point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> Pad(ReadOnlySpan<double> source, int rows, int count, Span<double> target)
    {
        for (int row = 0; row < rows; row++)
        {
            var line = target.Slice(row * Scratch.Line, Scratch.Line);
            Vector512.Create(source[(row * count) + count - 1]).StoreUnsafe(ref line[0]);
            for (int j = 0; j < count - 1; j++)
            {
                line[j] = source[(row * count) + j];
            }
        }

        return target[..(rows * Scratch.Line)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunPadded(in KernelArguments arguments, ReadOnlySpan<double> invariants, Span<double> work)
    {
        int count = arguments.Count, rows = tape.Dimension, size = rows * Scratch.Line;
        var grids = work[(spillLength + Scratch.Line)..];
        var padded = new KernelArguments(
            Pad(arguments.Times, 1, count, work[spillLength..]),
            (tape.Reads & Inputs.State) == 0 ? default : Pad(arguments.States, rows, count, grids),
            (tape.Reads & Inputs.U) == 0 ? default : Pad(arguments.U, rows, count, grids[size..]),
            (tape.Reads & Inputs.V) == 0 ? default : Pad(arguments.V, rows, count, grids[(2 * size)..]),
            (tape.Reads & Inputs.W) == 0 ? default : Pad(arguments.W, rows, count, grids[(3 * size)..]),
            grids[(4 * size)..]);
        RunChunks(padded, invariants, work, 0, width);
        for (int j = 0; j < count; j++)
        {
            for (int row = 0; row < tape.Outputs; row++)
            {
                arguments.Result[(row * count) + j] = padded.Result[(row * Scratch.Line) + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunChunks(in KernelArguments a, ReadOnlySpan<double> invariants, Span<double> work, int first, int end)
    {
        foreach (var chunk in chunks)
        {
            chunk(
                ref Start(a.Times), ref Start(a.States), ref Start(a.U), ref Start(a.V), ref Start(a.W), ref Start(a.Result),
                ref Start(invariants), ref Start(work), a.Count, first, end);
        }
    }
}
