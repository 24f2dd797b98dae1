using System.Runtime.CompilerServices;
using Tori.Symbolic;

namespace Tori.Compile.Tests;

public class BackendTests
{
    private static readonly Model Small = Model.Parse("par a=1, b=2; x' = a*exp(y/b) - x^b; y' = sin(x*t)*ln(2 + y)");

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void CompiledGridsHaveTheBitsOfInterpretedPoints(int width)
    {
        var random = new Random(width);
        for (int trial = 0; trial < 6; trial++)
        {
            // The deeper formulas fill several chunks.
            var model = RandomFormula.System(random, depth: trial).Model;
            FieldKernels interpreted = new FormulaKernels(model, Backend.Interpreted), compiled = new FormulaKernels(model, (Backend)width);
            foreach (int count in new[] { 1, 2, 3, 7, 8, 9, 64, 67, 141 })
            {
                var grid = Grid.Random(random, 3, count);
                double[][] results = grid.Run(compiled);
                Assert.Equal(Bits(grid.Run(interpreted)), Bits(results));
                foreach (int point in new[] { 0, count / 2, count - 1 })
                {
                    Assert.Equal(Bits(grid.Point(point).Run(interpreted)), Bits(results.Select(rows => grid.Column(rows, point))));
                }
            }
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 300)]
    [InlineData(8, 1)]
    [InlineData(8, 300)]
    public void CallsDoNotAllocate(int backend, int count)
    {
        var kernels = new FormulaKernels(Small, (Backend)backend);
        var grid = Grid.Random(new Random(1), 2, count);
        double[][] results = grid.Run(kernels);
        long before = GC.GetAllocatedBytesForCurrentThread();
        grid.Run(kernels, results);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ThreadsCanShareKernelsFromTheFirstCall()
    {
        var kernels = new FormulaKernels(Small);
        var reference = new FormulaKernels(Small, Backend.Interpreted);
        Parallel.For(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 8 }, seed =>
        {
            var grid = Grid.Random(new Random(seed), 2, 1 + (5 * seed));
            Assert.True(Bits(grid.Run(reference)).SequenceEqual(Bits(grid.Run(kernels))));
        });
    }

    [Fact]
    public void ABusyKernelIsCompiledAndAnIdleOneIsNot()
    {
        var kernel = new Kernel(TapeBuilder.Build(new ExpressionGraph(Small.Field.Graph), Small.Field.Equations, 2), Backend.Adaptive);
        var grid = Grid.Random(new Random(1), 2, 1000);
        var at = new GridPoints([1, 2], grid.Times, grid.States);
        double[] first = new double[2000], last = new double[2000];
        kernel.Run(at, first);
        Assert.False(kernel.IsCompiled);
        for (int call = 0; call < 10_000 && !kernel.IsCompiled; call++)
        {
            kernel.Run(at, last);
        }

        Assert.Equal(RuntimeFeature.IsDynamicCodeSupported, kernel.IsCompiled);
        Assert.Equal(first, last);
    }

    [Fact]
    public void ShortOrOverlappingGridsAreRefused()
    {
        var kernels = Small.Compile().Kernels;
        double[] states = new double[8];
        Assert.Throws<ArgumentException>(() => kernels.Field(new GridPoints([1, 2], new double[4], states), new double[7]));
        Assert.Throws<ArgumentException>(() => kernels.Field(new GridPoints([1, 2], new double[5], states), new double[10]));
        Assert.Throws<ArgumentException>(() => kernels.Field(new GridPoints([1, 2], new double[4], states), states));
    }

    [Fact]
    public void ADivisionThatWouldShowItsRoundingStaysADivision() =>
        Assert.Equal([0, 0], Model.Parse("par c=49; x' = sqrt(1 - x/c); y' = y/49 - 1").Compile().Evaluate([49, 49]));

    // The sign and payload of a NaN carry no meaning.
    private static long[] Bits(IEnumerable<double[]> results) =>
        [.. results.SelectMany(rows => rows).Select(value => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value))];
}
