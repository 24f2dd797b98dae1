#r "nuget: Tori.Reports, 0.1.0"
open Tori

let lorenz = Model.Parse "x' = 10*(y-x); y' = r*x-y-x*z; z' = x*y-8/3*z; par r=20; init x=7, y=7, z=19"
let hopf = lorenz.Compile().Vary("r", 2, 30).HopfPoints() |> Seq.exactlyOne
printfn $"{hopf}"
printfn $"{hopf.Exact}"
printfn $"{hopf.Fourier(eps = 0.5)}"
