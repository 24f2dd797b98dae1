namespace Tori.Compile.Tests;

public class SymmetryTests
{
    private const string Turn = "symmetry x = -y, y = x; ";
    private const string Decay = "x' = -x; y' = -y; ";

    [Theory]
    [InlineData(Turn + "par a=0, w=3; r=x^2+y^2; x'=(z-r)*x-w*y; y'=w*x+(z-r)*y; z'=a-z^3-r*cos(t)", 1)]
    [InlineData(Turn + "init x=1e3; g=ln(x^2+y^2-9e5); x'=g*x; y'=g*y", 1)]
    [InlineData(Turn + "g=(1e9+x*x)+y*y-1e9; x'=1e-30*g*x; y'=1e-30*y*(y^2+x^2)", 1)]
    [InlineData(Turn + "par n=2; x'=x*(z-9)^n; y'=y*(z-9)^n; z'=sin(x^2+y^2)", 1)]
    [InlineData(Turn + "symmetry u=-2*v; symmetry v=u, v=u; x'=x*u+y*v; y'=x*v-y*u; u'=x^2-y^2; v'=2*x*y", 2)]
    [InlineData("symmetry x=-3e9*y, y=3e-9*x; x'=x-1e9*y; y'=1e-9*x+y", 3)]
    [InlineData(Decay + "z'=-z; symmetry x=(y-z)/sqrt(3), y=(z-x)/sqrt(3), z=(x-y)/sqrt(3)", 1)]
    [InlineData(Decay + "z'=-z; symmetry x=x-2*y, y=x-y, z=1e7*x", 1)]
    public void TrueSymmetriesAreKept(string text, int harmonics)
    {
        var model = Model.Parse(text);
        var symmetry = model.Compile().With("x", 2).Symmetry!;
        Assert.Equal(harmonics, symmetry.Harmonics);
        Assert.Equal(symmetry.Values, Model.Parse(model.ToString()).Compile().Symmetry!.Values);
    }

    [Theory]
    [InlineData(Turn + Decay + "z'=x", "1:10: the equation of 'z' does not have")]
    [InlineData(Turn + "x'=-x; y'=-1.00000000001*y", "the equation of 'x' does not have")]
    [InlineData(Turn + "x'=-x+1e-15*x^3; y'=-y", "the equation of 'x' does not have")]
    [InlineData(Turn + Decay + "par f=0; z'=f*x", "'z' has the declared symmetry only at special values")]
    [InlineData(Turn + "x'=sqrt(-1-x^2); y'=y", "undefined")]
    [InlineData(Decay + "symmetry x=-1.5*y, y=1.5*x", "1:28: the symmetry does not bring 'x' back")]
    [InlineData(Decay + "symmetry x=y, y=x", "does not bring")]
    [InlineData(Decay + "symmetry x=1e-20*y", "does not bring")]
    [InlineData(Decay + "symmetry x=-1e300*y, y=1e300*x", "limit")]
    [InlineData(Decay + "symmetry x=0", "moves no variable")]
    [InlineData(Decay + "symmetry x=y^2", "linear")]
    [InlineData(Decay + "symmetry x=1-y, y=x", "constant term")]
    [InlineData(Decay + "par k=1; symmetry x=-k*y, y=k*x", "constant coefficients")]
    [InlineData(Decay + "symmetry z=x", "'z' has a symmetry but no differential equation")]
    public void FalseSymmetriesAreRefused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ModelException>(() => Model.Parse(text).Compile()).Message, StringComparison.Ordinal);

    [Fact]
    public void PrintedArraysKeepTheirSymmetry() =>
        Assert.Equal(5, Model.Parse(ArrayTests.Flame.ToString()).With("L", 5).Compile().Symmetry!.Harmonics);

    [Fact]
    public void DelegatesAreCheckedToo()
    {
        static VectorField Spiral(double skew) => VectorField.FromDelegate(
            (x, p, t) => [((p[0] - (x[0] * x[0]) - (x[1] * x[1])) * x[0]) - x[1], ((p[0] - (x[0] * x[0]) - (x[1] * x[1])) * x[1]) + (skew * x[0])],
            ["x", "y"],
            [0, 0],
            [new("mu", 0.5)]);

        double[][] turn = [[0, -1], [1, 0]];
        Assert.Null(Spiral(1).Symmetry);
        Assert.Equal([-1, 1], Spiral(1).WithSymmetry(turn).StartingAt([1, 2]).WithPeriod(1).Symmetry!.Values);
        Assert.Throws<ArgumentException>(() => Spiral(1 + 1e-7).WithSymmetry(turn));
        Assert.Throws<ArgumentException>(() => Spiral(1).WithSymmetry([[0, -1], [1]]));
        Assert.Throws<ArgumentException>(() => Spiral(1).WithSymmetry([[0, -1], [double.NaN, 0]]));
    }
}
