#:package Tori@0.2.0
#:property PublishAot=false

// Where the forced van der Pol oscillator gets its second frequency, as a curve and at three forcing frequencies.
using Tori;

var study = Model.Parse("x' = y + 0.4*x*(1-x^2/3); y' = -x + lam*cos(nu*t); par lam=0.7, nu=0.8; init x=1.9").Compile().Vary("lam", 0.4, 0.8);
foreach (var point in study.Curves("nu", 0.73, 0.86).Points)
    Console.WriteLine(point);
foreach (var point in study.Over("nu", 0.73, 0.85, 3).Orbits().Points.OfType<Onset>())
    Console.WriteLine($"{point.Second}: lam = {point.Value:F4}, omega = {point.Omega:F4}");
