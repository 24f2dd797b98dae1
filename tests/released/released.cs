#:package Tori.Reports@0.1.0
#:property PublishAot=false

using Tori;

// The model is our own function of the state, the parameters and t. Tori needs no derivatives of it.
var field = VectorField.FromDelegate(
    (x, p, t) => [x[1] + p[1] * x[0] * (1 - x[0] * x[0] / 3), -x[0] + p[0] * Math.Cos(0.8 * t)],
    ["x", "y"], [1.9, 0], [new("lam", 0.7), new("sigma", 0.4)]).WithPeriod(Math.Tau / 0.8);

foreach (double sigma in new[] { 0.3, 0.4 })
{
    var torus = field.With("sigma", sigma).Vary("lam", 0.4, 0.8).TorusPoints().Single().Torus(eps: 0.2);
    double x = torus.At(theta: 1, phi: 2)[0];
    Console.WriteLine($"sigma {sigma}: torus at lam = {torus.Value:F6}, rotation number {torus.RotationNumber:F6}, x(1,2) = {x:F6}");
}
