using Tori.Solvers.Floquet;
using Tori.Solvers.Fourier;
using Tori.Solvers.InvariantTori;

namespace Tori.Reports.Json;

/// <summary>The inverse of <see cref="DiagramWriter"/>.</summary>
internal sealed class DiagramReader(string[] variables, string parameter, ParameterRange? second, double? sweptValue)
{
    /// <summary>One study of a sweep is given the swept parameter and its value.</summary>
    public static Diagram Read(JsonInput json, ParameterRange? swept = null, double? value = null)
    {
        var (variables, range, second) = (json["variables"].List(name => name.Text), Range(json["vary"]), json.Find("second") is { } other ? Range(other) : swept);
        var reader = new DiagramReader(variables.Length > 0 ? variables : throw json["variables"].Error("is empty"), range.Name, second, value);
        return new()
        {
            Variables = variables,
            Parameters = json["parameters"].Members.DistinctBy(member => member.Name).ToDictionary(member => member.Name, member => member.Value.Number),
            Varied = range,
            Second = second,
            IsSweep = second is not null && json.Find("sweep") is not null,
            SweptValues = json.Find("sweep")?.Numbers() ?? [],
            Warnings = json["warnings"].List(text => text.Text),
            Failures = json["failures"].List(text => text.Text),
            Command = json.Find("command")?.Text ?? "",
            Model = json.Find("model") is { } model ? Model.Parse(model["text"].Text, model["source"].Text) : null,
            Branches = json["branches"].List(reader.Branch),
            Points = json["points"].List(reader.Point),
            Orbits = json["orbits"].List(reader.Orbit),
            Tori = json["tori"].List(reader.Torus),
        };
    }

    public static ParameterRange Range(JsonInput json) => new(json["name"].Text, json["from"].Number, json["to"].Number);

    private static BranchEnd End(JsonInput json) => new(json["reason"].Name<EndReason>(), json["text"].Text);

    private static CircleGrid Grid(JsonInput of, int points, int modes) =>
        points > 2 * modes && CircleGrid.AtLeast(points) is var grid && grid.Points == points ? grid : throw of.Error("has a grid that does not fit its modes");

    /// <summary>A function of θ from its samples, which are rows of real numbers or of pairs.</summary>
    private static FourierSeries Series(JsonInput angles, JsonInput samples, int width, bool isComplex = true)
    {
        int modes = angles["modes"].Count, points = angles["theta"].Numbers().Length;
        var grid = Grid(angles, points, modes);
        var mesh = new Mesh(modes, angles.Find("timeMap")?.Numbers() is { } offset ? new TimeMap(offset.Length % 2 == 1 ? offset : throw angles.Error("has a time map of even length")) : null);
        Complex[] values = [.. samples.List(row => row.List(item => isComplex ? item.Pair : item.Number, width), points).SelectMany(row => row)];
        var parts = new ComplexField(Array.ConvertAll(values, value => value.Real), Array.ConvertAll(values, value => value.Imaginary));
        return new(mesh, parts.Map(part => Solvers.LinearAlgebra.Vectors.Resized(grid.Analyse(part, modes), Solvers.Fourier.Series.Length(mesh.Modes, width))));
    }

    private double? SecondOf(JsonInput json) => second is null ? null : sweptValue ?? json["second"].Number;

    private Branch Branch(JsonInput json) => new(json["kind"].Name<BranchKind>(), json["points"].List(sample => new BranchSample
    {
        Value = sample["value"].Number,
        Second = SecondOf(sample),
        Omega = sample.Find("omega")?.Number,
        Beta = sample.Find("beta")?.Pair,
        Criticality = sample.Find("criticality")?.Name<Criticality>(),
        State = sample["state"].Numbers(variables.Length),
        Minimum = (sample.Find("minimum") ?? sample["state"]).Numbers(variables.Length),
        Maximum = (sample.Find("maximum") ?? sample["state"]).Numbers(variables.Length),
        Period = sample.Find("period")?.Number,
        Speed = sample.Find("speed")?.Number,
        RotationNumber = sample.Find("rotationNumber")?.Number,
        Unstable = sample["unstable"].Count,
        Exponents = sample["exponents"].List(item => item.Pair),
    }), End(json["start"]), End(json["end"]));

    private SpecialPoint Point(JsonInput json)
    {
        var place = new PointPlace(json["type"].Name<PointType>(), parameter, json["value"].Number, json["valueError"].Number, json["state"].Numbers(variables.Length),
            json.Find("orbit") is { } orbit ? Orbit(orbit) : null)
        {
            SecondParameter = second?.Name,
            Second = SecondOf(json),
            SecondError = json.Find("secondError")?.Number,
            FifthOrder = json.Find("beta2Real") is { } fifth ? new(fifth.Number, json["beta2RealError"].Number) : null,
            Frequencies = json.Find("frequencies")?.Numbers() ?? [],
            Speed = json.Find("speed")?.Number,
            SpeedShare = json.Find("speedShare")?.Number,
        };
        return place.Type is not (PointType.Hopf or PointType.NeimarkSacker) ? new(place) : new Onset(place)
        {
            Omega = json["omega"].Number,
            KnownAlphaDot = json.Find("alphaDot")?.Pair,
            Criticality = json["criticality"].Name<Criticality>(),
            Summary = json["summary"].Text,
            KnownExact = json.Find("exact") is { } exact ? Exact(exact, json["omega"].Number) : null,
            KnownSeries = json.Find("series") is { } series ? HopfSeries(series, series["order"].Count) : null,
            LazyComparison = new(json["fourier"].List(Fourier)),
        };
    }

    private HopfSeries HopfSeries(JsonInput json, int order) => new()
    {
        Lambda = json["lambda"].Numbers(order / 2 + 1),
        LambdaErrors = json["lambdaErrors"].Numbers(order / 2 + 1),
        Omega = json["omega"].Numbers(order / 2 + 1),
        OmegaErrors = json["omegaErrors"].Numbers(order / 2 + 1),
        Equilibria = json["equilibrium"].List(state => state.Numbers(variables.Length), order / 2 + 1),
        Terms = json["z"].List(modes => modes.List(mode => mode.List(item => item.Pair, variables.Length)), order + 1),
    };

    private NormalForm Exact(JsonInput json, double omega) => new(Map(json["map"]), omega)
    {
        Beta = json["beta"].Pair,
        BetaError = json["betaError"].Number,
        Lambda2 = json["lambda2"].Number,
        Omega2 = json["omega2"].Number,
        Kappa = json.Find("kappa")?.Number,
    };

    private FourierApproximation Fourier(JsonInput json) => new(Map(json["map"]))
    {
        Eps = json["eps"].Number,
        Modes = json["modes"].Count,
        Value = json["value"].Number,
        Omega = json["omega"].Number,
        Beta = json["beta"].Pair,
        Lambda2 = json["lambda2"].Number,
        Omega2 = json["omega2"].Number,
        Kappa = json.Find("kappa")?.Number,
    };

    private NearIdentityMap Map(JsonInput json)
    {
        var terms = new Lazy<MapTerm>?[4];
        foreach (var term in json["terms"].List(item => item))
        {
            terms[term["m"].Count is < 4 and int m ? m : throw term["m"].Error("is above 3")] = new(new MapTerm(Series(json, term["h"], variables.Length), Series(json, term["critical"], 2),
                Series(json, term["hyperbolic"], variables.Length), term.Find("phase") is { } phase ? Series(json, phase, 1) : null));
        }
        return new(Series(json, json["q"], variables.Length), Series(json, json["p"], variables.Length), terms);
    }

    private PeriodicOrbit Orbit(JsonInput json)
    {
        var exponents = json.Find("exponents")?.List(item => item.Pair);
        var floquet = exponents is null ? null : new ResolvedExponents(exponents, json["exponentErrors"].Numbers(exponents.Length), json["trivialError"].Number);
        return new(json["value"].Number, json["period"].Number, Series(json, json["states"], variables.Length, isComplex: false), variables, new(json["residual"].Number),
            new(() => floquet ?? throw new ComputationException("the multipliers of this orbit could not be computed")))
        {
            Second = sweptValue ?? json.Find("second")?.Number,
        };
    }

    private Torus Torus(JsonInput json)
    {
        double[][][] surface = json["surface"].List(section => section.List(state => state.Numbers(variables.Length)));
        if (surface.Length == 0 || surface.Any(section => section.Length != surface[0].Length) || json["normalExponents"].Numbers().Length == 0)
            throw json.Error("has no whole surface, or no exponents");
        var grid = new TorusGrid(new Mesh(Math.Max(1, json["thetaDecay"].Numbers().Length - 1)), Math.Max(1, json["phiDecay"].Numbers().Length - 1));
        double[] values = [.. Enumerable.Range(0, surface[0].Length).SelectMany(k => surface.SelectMany(section => section[k]))];
        double[] series = grid.Coefficients(values, Grid(json, surface.Length, grid.Theta.Modes), Grid(json, surface[0].Length, grid.PhiModes));
        double frequency = json["frequency"].Number;
        var winding = new Winding(json["secondFrequency"].Number / frequency, json["rotationNumberError"].Number, frequency, json.Find("locked")?.List(part => part.Count, 2)[1] ?? 0, 0);
        return new(json["value"].Number, grid, series, winding, new(json["normalExponents"].Numbers(), json["normalExponentError"].Number))
        {
            Second = SecondOf(json),
            Eps = json.Find("eps")?.Number,
            Residual = json["residual"].Number,
            Variables = variables,
        };
    }
}
