namespace Tori.Symbolic.Tests;

public class ErrorTests
{
    [Theory]
    [InlineData("par sigma=10\nx' = sigmaa*x", "2:6", "unknown name 'sigmaa'; did you mean 'sigma'?")]
    [InlineData("x' = coss(x)", "1:6", "did you mean 'cos'?")]
    [InlineData("x' = 2*(x - 1\ny' = x", "1:8", "never closed")]
    [InlineData("x' = x)", "1:7", "never opened")]
    [InlineData("x' = 2x", "1:7", "an operator is missing between '2' and 'x'")]
    [InlineData("par a=1d-3; x' = a", "1:8", "an operator is missing")]
    [InlineData("par a=1; x' = a(x+1)", "1:15", "'a' is not a function")]
    [InlineData("x' = sin", "1:6", "needs its arguments")]
    [InlineData("x' = sin(x, 2)", "1:6", "takes 1 argument but is given 2")]
    [InlineData("par a=0,5\nx' = a*x", "1:8", "decimal comma")]
    [InlineData("x' = 0,5*x", "1:7", "decimal comma")]
    [InlineData("x' = 2^x^2", "1:9", "brackets")]
    [InlineData("x' = 2^-x**2", "1:10", "brackets")]
    [InlineData("x' = x +", "1:9", "the end of the statement")]
    [InlineData("x' = 1\nx' = 2", "2:1", "'x' is declared twice; the first is on line 1")]
    [InlineData("u = v+1\nv = u*x\nx' = u", "1:1", "'u' depends on itself through 'v'")]
    [InlineData("f(u) = f(u); x' = 1", "1:1", "'f' depends on itself")]
    [InlineData("f(u, u) = u; x' = 1", "1:6", "two arguments called 'u'")]
    [InlineData("f(v) = V; V' = f(1)", "1:8", "or the argument 'v'")]
    [InlineData("par Ab=1, aB=2; x' = ab", "1:22", "could be 'Ab' or 'aB'")]
    [InlineData("par t=1; x' = 1", "1:5", "built in")]
    [InlineData("par a=1; number b=2*a; x' = b", "1:21", "write par b = ...")]
    [InlineData("par a=b, b=a; x' = b", "1:5", "circular")]
    [InlineData("!a = t; x' = a", "1:2", "not on 't'")]
    [InlineData("init y=1; x' = 1", "1:6", "no differential equation")]
    [InlineData("aux y=x; x' = y", "1:15", "'aux' quantity")]
    [InlineData("x' = x/(1-1)", "1:7", "division by zero")]
    [InlineData("x' = x*sqrt(-1)", "1:8", "not a real number")]
    [InlineData("x' = 1e999", "1:6", "range")]
    [InlineData("x' = 1e-999", "1:6", "range")]
    [InlineData("# nothing", "1:1", "no equations")]
    [InlineData("x''^2 = -x", "1:4", "not linear in the highest")]
    [InlineData("x'' + sign(x'') = 0", "1:1", "not linear in the highest")]
    [InlineData("x'' + y' = 1", "1:1", "1 equation for 2 highest derivatives (x'', y')")]
    [InlineData("x' + y' = 1; 0.3*x' + 0.3*y' = x", "1:27", "cannot be solved for y'")]
    [InlineData("x'' + y'' = 1; x' = y", "1:16", "algebraic")]
    [InlineData("x' = a'; par a=1", "1:6", "only a variable has a derivative")]
    [InlineData("(2*x')' = 1", "1:7", "write the derivative out")]
    [InlineData("x''(t) + x(t) = 0", "1:1", "without '(t)'")]
    [InlineData("x'' = -x; x''(0) = 1", "1:11", "the equations determine")]
    [InlineData("x' = g cos(1.2 t)", "1:8", "as in g*cos(1.2*t)")]
    [InlineData("x' = x²y", "1:8", "as in x^2*y")]
    [InlineData("m x'' + 2(x + 1) = 0", "1:3", "as in m*x'' + 2*(x + 1)")]
    [InlineData("x' = sin x", "1:10", "as in sin(x)")]
    [InlineData("dx/dy = 1", "1:1", "dx/dt")]
    [InlineData("x' = 1 y' = 2", "1:8", "an operator is missing")]
    [InlineData("x' = 1\ndelta is small", "2:1", "not a keyword")]
    [InlineData("x' = x\0", "1:7", "U+0000")]
    [InlineData("x' = -delay(x, 2)", "1:7", "delay equations")]
    [InlineData("x' = x + 1 < 2", "1:12", "brackets")]
    [InlineData("x' = -x < 0", "1:9", "brackets")]
    [InlineData("x' = 2 < x^2", "1:8", "brackets")]
    [InlineData("x' = 0 < x < 1", "1:8", "brackets")]
    [InlineData("x' = 1 | 0 + x", "1:8", "brackets")]
    [InlineData("x' = 2*not(x)", "1:8", "brackets")]
    [InlineData("x' = if(x)then(1)", "1:6", "else")]
    [InlineData("x' = w\nwiener w", "2:1", "noise")]
    [InlineData("x' = 1\nglobal 1 x-1 {x=0}", "2:1", "events")]
    [InlineData("x(t+1) = x", "1:1", "discrete")]
    [InlineData("x' = x\n@ total=5, METH=d", "2:12", "discrete")]
    public void NamesTheCauseAndThePlace(string text, string place, string cause)
    {
        var error = Assert.Single(Assert.Throws<ModelException>(() => Model.Parse(text, "m.ode")).Errors);
        Assert.StartsWith($"m.ode:{place}: ", error.ToString());
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void ReportsAllErrorsInOrderWithoutEchoes()
    {
        var exception = Assert.Throws<ModelException>(() => Model.Parse("x' = q + y\ny' = (x\nz' = 2z\nunused(u) = u + nothing"));
        Assert.Equal([1, 2, 3, 4], exception.Errors.Select(error => error.Line));
    }

    [Fact]
    public void DamagedTextGivesAModelOrAPositionedError()
    {
        const string Original = "par a=1, b=8/3\nnumber k=2\ninit x=1\ny(0)=2\nf(u,v)=u^k/v\nq=f(x,a)\n!c=2*a\ndx/dt=q-sin(t)\ny'=-b*y+c+if((x<1)&(y>=-2))then(abs(x))else(2*(not(y))²) # note\nz[1..2]'=sum(1,[j])of(z[i'])\nw''+x*w'=q-y'\nw'(0)=a\n@ dt=1\ndone";
        const string Alphabet = "()=',;^*/-+.#\\\n\r @!%[\"0e1dtxpf<>&|]²";
        int trials = int.Parse(Environment.GetEnvironmentVariable("TORI_FUZZ_TRIALS") ?? "5000", System.Globalization.CultureInfo.InvariantCulture);
        var random = new Random(1);
        int models = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            string text = Original;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 2);
                text = text.Remove(at, random.Next(3)).Insert(at, Alphabet.Substring(random.Next(Alphabet.Length), random.Next(2)));
            }

            Model model;
            try
            {
                model = Model.Parse(text);
            }
            catch (ModelException exception)
            {
                Assert.All(exception.Errors, error => Assert.True(error.Line >= 1 && error.Column >= 1, text));
                continue;
            }

            models++;
            Assert.Equal(model.ToString(), Model.Parse(model.ToString()).ToString());
            Assert.Contains("&=", model.ToLatex());
        }

        Assert.InRange(models, trials / 50, trials - (trials / 50));
    }
}
