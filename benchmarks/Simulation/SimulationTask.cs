namespace Tori.Benchmarks;

/// <summary>
/// A model in text that Tori and XPPAUT both read, and its span of time. <c>lsoda.py</c> has it by name.
/// </summary>
internal sealed record SimulationTask(string Name, double End, string Text, string XppOptions = "")
{
    public const int Samples = 101;

    private const int BrusselatorPoints = 100;

    public static SimulationTask[] All { get; } =
    [
        new("rossler", 2000, "x'=-y-z\ny'=x+0.2*y\nz'=0.2+z*(x-4)\ninit x=1"),
        new("hodgkin-huxley", 1000, """
            v'=10-120*m^3*h*(v-115)-36*n^4*(v+12)-0.3*(v-10.613)
            m'=0.1*(25-v)/(exp((25-v)/10)-1)*(1-m)-4*exp(-v/18)*m
            h'=0.07*exp(-v/20)*(1-h)-h/(exp((30-v)/10)+1)
            n'=0.01*(10-v)/(exp((10-v)/10)-1)*(1-n)-0.125*exp(-v/80)*n
            init m=0.053,h=0.596,n=0.318
            """),
        new("van-der-pol", 30_000, "x'=y\ny'=1000*(1-x*x)*y-x\ninit x=2"),
        new("oregonator", 5000, """
            x'=77.27*(y+x*(1-8.375e-6*x-y))
            y'=(z-(1+x)*y)/77.27
            z'=0.161*(x-z)
            init x=1,y=2,z=3
            """),
        new("brusselator", 100, $"""
            u0=1
            v0=3
            u{BrusselatorPoints + 1}=1
            v{BrusselatorPoints + 1}=3
            %[1..{BrusselatorPoints}]
            u[j]'=200*(u[j-1]-2*u[j]+u[j+1])+1-4*u[j]+u[j]*u[j]*v[j]
            v[j]'=200*(v[j-1]-2*v[j]+v[j+1])+3*u[j]-u[j]*u[j]*v[j]
            %
            init u[1..{BrusselatorPoints}]=1.5
            init v[1..{BrusselatorPoints}]=3
            """, ",bandup=2,bandlo=2"),
    ];

    public VectorField Field { get; } = Model.Parse(Text).Compile();
}
