#:package Tori@0.2.0

// With no further line, a script runs without dynamic code, and Tori interprets the formulas. The answers are the same.
using Tori;

var lorenz = Model.Parse("x' = 10*(y-x); y' = r*x-y-x*z; z' = x*y-8/3*z; par r=20; init x=7, y=7, z=19");
var hopf = lorenz.Compile().Vary("r", 2, 30).HopfPoints().Single();
Console.WriteLine(hopf);
Console.WriteLine(hopf.Exact);
Console.WriteLine(hopf.Fourier(eps: 0.5));
