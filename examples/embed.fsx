#r "nuget: Tori, 0.2.0"
open Tori

// The model is our own function of the state, the parameters and t. Tori needs no derivatives of it.
let vanDerPol (x: float[]) (p: float[]) (t: float) =
    [| x[1] + p[1] * x[0] * (1.0 - x[0] * x[0] / 3.0); -x[0] + p[0] * cos (0.8 * t) |]

let field =
    VectorField.FromDelegate(vanDerPol, [ "x"; "y" ], [| 1.9; 0.0 |], dict [ "lam", 0.7; "sigma", 0.4 ])
        .WithPeriod(2.0 * System.Math.PI / 0.8)

for sigma in [ 0.3; 0.4 ] do
    let point = field.With("sigma", sigma).Vary("lam", 0.4, 0.8).TorusPoints() |> Seq.exactlyOne
    let torus = point.Torus(eps = 0.2)
    let x = torus.At(theta = 1.0, phi = 2.0)[0]
    printfn $"sigma {sigma}: torus at lam = {torus.Value:F6}, rotation number {torus.RotationNumber:F6}, x(1,2) = {x:F6}"
