#:package Tori.Reports@0.1.0
#:property PublishAot=false

// The torus points of the forced van der Pol oscillator, as tabulated by G. Moore.
using Tori;

var field = Model.Parse("x' = y + 0.4*x*(1-x^2/3); y' = -x + lam*cos(nu*t); par lam=0.7, nu=0.8; init x=1.9").Compile();
Console.WriteLine("  nu  lambda   omega  alphaR'  alphaI'    betaR    betaI");
for (int percent = 86; percent >= 73; percent--)
{
    var point = field.With("nu", percent / 100.0).Vary("lam", 0.4, 0.8).TorusPoints().Single();
    var (speed, beta) = (point.AlphaDot, point.Exact.Beta);
    Console.WriteLine($"{percent / 100.0:F2}  {point.Value:F4}  {point.Omega:F4}  {speed.Real:F4}  {speed.Imaginary:F4}  {beta.Real:F4}  {beta.Imaginary:F4}");
}
