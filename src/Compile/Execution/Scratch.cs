using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tori.Compile;

/// <summary>One thread's working memory. Tapes call no user code, so a thread runs only one at a time.</summary>
internal sealed class Scratch
{
    /// <summary>Doubles in a cache line, and in the widest vector.</summary>
    public const int Line = 8;

    [ThreadStatic]
    private static Scratch? current;

    private readonly double[] memory;
    private readonly int start;

    private Scratch(int length)
    {
        memory = GC.AllocateArray<double>(length + (2 * Line), pinned: true);
        start = Line - (int)((nuint)Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) / sizeof(double) % Line);
    }

    /// <summary>Memory that starts on a cache line. It is allocated only when this thread has never needed so much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Take(int length)
    {
        var scratch = current;
        if (scratch is null || scratch.memory.Length - scratch.start < length)
        {
            current = scratch = new Scratch(Math.Max(length, 4096));
        }

        return scratch.memory.AsSpan(scratch.start, length);
    }
}
