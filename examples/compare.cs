#:package Tori@0.2.0
#:property PublishAot=false

using Tori;

// The M = 3 approximation of beta at a torus point. Its error falls as eps².
var field = Model.Parse("x' = y + 0.4*x*(1-x^2/3); y' = -x + lam*cos(0.8*t); par lam=0.7; init x=1.9").Compile();
var point = field.Vary("lam", 0.4, 0.8).TorusPoints().Single();
Console.WriteLine(point.Exact);
foreach (double eps in new[] { 0.2, 0.1, 0.05 })
{
    double error = (point.Fourier(eps).Beta - point.Exact.Beta).Magnitude;
    Console.WriteLine($"eps {eps:F2}: error/eps² = {error / (eps * eps):F4}");
}
