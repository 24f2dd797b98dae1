namespace Tori.Symbolic.Tests;

public class SizeTests
{
    [Fact]
    public void ALongSumIsReadPrintedAndDifferentiated()
    {
        var model = Model.Parse("x' = x" + Repeat(99_999, _ => " + x"));
        Assert.Equal(100_000, Assert.Single(Differentiator.Jacobian(new ExpressionGraph(model.Field.Graph), model.Field.Equations)).Value.Value);
        Assert.Equal(model.Text, model.Equations[0]);
    }

    [Fact]
    public void ALongChainOfSharedDefinitionsStaysLinear()
    {
        const int Length = 20_000;
        var model = Model.Parse("x' = a0\n" + Repeat(Length, i => $"a{i} = a{i + 1}*sin(a{i + 1})\n") + $"a{Length} = x");
        var graph = new ExpressionGraph(model.Field.Graph);
        var third = new[] { Inputs.U, Inputs.V, Inputs.W }.Aggregate(model.Field.Equations, (roots, direction) => Differentiator.Along(graph, roots, direction));

        Assert.InRange(Node.InOrder(third).Count, Length, 100 * Length);
        Assert.InRange(model.ToString().Length, Length, 2 * model.Text.Length);
    }

    [Fact]
    public void RepeatedCallsAreWrittenOutOnce()
    {
        var model = Model.Parse("x' = f0(x); f60(u) = sin(u)\n" + Repeat(60, i => $"f{i}(u) = f{i + 1}(u)*f{i + 1}(u)\n"));
        Assert.Equal(62, Node.InOrder(model.Field.Equations).Count);
    }

    [Fact]
    public void TheJacobianOfARingIsSparseAndSorted()
    {
        const int Size = 2000;
        var field = Model.Parse(Repeat(Size, i => $"u{i}' = u{(i + 1) % Size} - u{i}^3\n")).Field;
        var expected = Enumerable.Range(0, Size).SelectMany(i => new[] { (i, i), (i, (i + 1) % Size) }).Order();
        Assert.Equal(expected, Differentiator.Jacobian(new ExpressionGraph(field.Graph), field.Equations).Select(entry => (entry.Row, entry.Column)));
    }

    [Theory]
    [InlineData("brackets")]
    [InlineData("signs")]
    [InlineData("calls")]
    [InlineData("doubling")]
    [InlineData("name")]
    [InlineData("text")]
    public void InputPastALimitIsRefused(string kind)
    {
        string text = kind switch
        {
            "brackets" => "x' = " + new string('(', 100_000),
            "signs" => "x' = " + new string('-', 100_000) + "x",
            "calls" => "x' = f0(x); f5000(u) = u\n" + Repeat(5000, i => $"f{i}(u) = f{i + 1}(u)\n"),
            "doubling" => "x' = f0(x); f60(u) = sin(u)\n" + Repeat(60, i => $"f{i}(u) = f{i + 1}(f{i + 1}(u))\n"),
            "name" => new string('x', 1000) + "' = 1",
            _ => new string(' ', Limits.TextLength + 1),
        };
        Assert.Contains("limit", Assert.Single(Assert.Throws<ModelException>(() => Model.Parse(text)).Errors).Message);
    }

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
