using Tori.Solvers;

namespace Tori.Cli.Tests;

public class ThreadTests
{
    [Theory]
    [InlineData("hodgkin-huxley", "iapp", 0, 200, null)]
    [InlineData("forced-van-der-pol", "lam", 0.4, 0.8, "nu")]
    public void TheResultsDoNotDependOnTheThreads(string model, string parameter, double from, double to, string? second)
    {
        var study = Model.Load(Path.Combine(AppContext.BaseDirectory, "models", model + ".ode")).Compile().Vary(parameter, from, to);
        string Json() => (second is null ? study.Orbits(10) : study.Curves(second, 0.73, 0.86)).ToJson();
        string shared = Json();
        Assert.Equal(shared, Cores.Alone(Json));
    }

    [Fact]
    public void ACancelledComputationStopsInsideItsInnerLoops()
    {
        using var source = new CancellationTokenSource();
        source.Cancel();

        // The matrix is large enough to outlast the grace that a cancelled computation has.
        double[] matrix = Solvers.LinearAlgebra.Vectors.Generic(300 * 300);
        Assert.Throws<OperationCanceledException>(() => Work.Apart(() => Solvers.LinearAlgebra.Eigenvalues.Of(matrix, 300), source.Token));
    }
}
