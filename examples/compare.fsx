#r "nuget: Tori, 0.2.0"
open Tori

// The M = 3 approximation of beta at a torus point. Its error falls as eps².
let field = Model.Parse("x' = y + 0.4*x*(1-x^2/3); y' = -x + lam*cos(0.8*t); par lam=0.7; init x=1.9").Compile()
let point = field.Vary("lam", 0.4, 0.8).TorusPoints() |> Seq.exactlyOne
printfn $"{point.Exact}"
for eps in [ 0.2; 0.1; 0.05 ] do
    let error = (point.Fourier(eps).Beta - point.Exact.Beta).Magnitude
    printfn $"eps {eps:F2}: error/eps² = {error / eps ** 2:F4}"
