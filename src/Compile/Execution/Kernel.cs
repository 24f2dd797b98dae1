using System.Runtime.CompilerServices;

namespace Tori.Compile;

/// <summary>Which back end runs a tape. The compiled ones have their vector width as their value.</summary>
internal enum Backend
{
    Adaptive = 0,
    Interpreted = 1,
    Compiled128 = 2,
    Compiled256 = 4,
    Compiled512 = 8,
}

/// <summary>
/// A tape that is interpreted until the time spent on it would have paid for compiling it, which at worst doubles the
/// cost of the better choice. Both back ends give the same bits, so the change cannot be seen in any result.
/// </summary>
internal sealed class Kernel
{
    // Measured costs in nanoseconds. Only their ratios matter, and those vary little between machines.
    private const long LoadingTheCompiler = 35_000_000;
    private const long CompilingATape = 1_000_000;
    private const long CompilingAnInstruction = 10_000;
    private const long DispatchingAnInstruction = 3;
    private const long PointsPerNanosecond = 5;

    private static volatile bool compilerIsLoaded;

    private readonly Tape tape;
    private volatile TapeRunner runner;
    private int mayCompile;
    private long spent;

    public Kernel(Tape tape, Backend backend)
    {
        this.tape = tape;
        runner = backend is Backend.Adaptive or Backend.Interpreted ? new Interpreter(tape) : Compile((int)backend);
        mayCompile = backend == Backend.Adaptive && RuntimeFeature.IsDynamicCodeSupported ? 1 : 0;
    }

    public bool IsCompiled => runner is CompiledTape;

    /// <summary>Null until the tape has been compiled.</summary>
    public PointKernel? AtPoint(double[] parameters) =>
        runner is CompiledTape compiled ? new(tape, compiled, parameters) : null;

    public void Run(in GridPoints at, Span<double> result, ReadOnlySpan<double> u = default, ReadOnlySpan<double> v = default, ReadOnlySpan<double> w = default)
    {
        var arguments = new KernelArguments(at.Times, at.States, u, v, w, result);
        arguments.Validate(tape);
        if (at.Count == 0)
        {
            return;
        }

        if (mayCompile != 0)
        {
            Charge(at.Count);
        }

        var current = runner;
        var scratch = Scratch.Take(current.WorkLength + tape.Invariants.Size);
        var invariants = scratch[current.WorkLength..];
        tape.Invariants.Evaluate(at.Parameters, invariants);
        current.Run(arguments, invariants, scratch[..current.WorkLength]);
    }

    // One thread compiles while the others go on interpreting. A lost update of the count only delays that a little.
    private void Charge(int points)
    {
        int length = tape.Instructions.Length;
        spent += length * (DispatchingAnInstruction + (points / PointsPerNanosecond));
        long cost = (compilerIsLoaded ? 0 : LoadingTheCompiler) + CompilingATape + (length * CompilingAnInstruction);
        if (spent > cost && Interlocked.Exchange(ref mayCompile, 0) != 0)
        {
            runner = Compile(CompiledTape.HardwareWidth);
        }
    }

    /// <summary>The test lets a native build leave the compiler out.</summary>
    private TapeRunner Compile(int width)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
            return new Interpreter(tape);
        var compiled = new CompiledTape(tape, width);
        compilerIsLoaded = true;
        return compiled;
    }
}
