namespace Tori.Reports.Json;

/// <summary>The inverse of <see cref="DiagramWriter"/>.</summary>
internal sealed class DiagramReader(
    string[] variables, string[] kept, string parameter, ParameterRange? second, double? sweptValue)
{
    private readonly int[] places = kept == variables ? [] : Array.ConvertAll(kept, name => Array.IndexOf(variables, name));

    private const string UnfitGrid = "has a grid that does not fit its modes";

    /// <summary>One study of a sweep is given the swept parameter, its value, and any variables to keep.</summary>
    public static Diagram Read(JsonInput json, ParameterRange? swept = null, double? value = null, string[]? kept = null)
    {
        var (variables, range, second) = (json["variables"].List(name => name.Text), Range(json["vary"]), json.Find("second") is { } other ? Range(other) : swept);
        kept ??= variables;
        if (variables.Length == 0 || kept.Except(variables).Any())
            throw json["variables"].Error(variables.Length == 0 ? "is empty" : "lacks a variable of the sweep");
        var reader = new DiagramReader(variables, kept, range.Name, second, value);
        var branches = json["branches"].List(reader.Branch);
        return new()
        {
            Variables = kept,
            Parameters = json["parameters"].Members.DistinctBy(member => member.Name).ToDictionary(member => member.Name, member => member.Value.Number),
            Varied = range,
            Second = second,
            IsSweep = second is not null && json.Find("sweep") is not null,
            SweptValues = json.Find("sweep")?.Numbers() ?? [],
            Warnings = json["warnings"].List(text => text.Text),
            Failures = json["failures"].List(text => text.Text),
            Command = json.Find("command")?.Text ?? "",
            Model = json.Find("model") is { } model ? Model.Restore(model["text"].Text, model["source"].Text) : null,
            Branches = branches,
            Sketchbook = json.Find("sketches") is { } book ? new(SketchbookJson.Read(book, variables, branches)) : null,
            Points = json["points"].List(reader.Point),
            Equilibria = json.Find("equilibria")?.List(reader.Equilibrium) ?? [],
            Orbits = json["orbits"].List(reader.Orbit),
            Tori = json["tori"].List(reader.Torus),
        };
    }

    public static ParameterRange Range(JsonInput json) =>
        new(json["name"].Text, json["from"].Number, json["to"].Number);

    private static BranchEnd End(JsonInput json) => new(json["reason"].Name<EndReason>(), json["text"].Text);

    /// <summary>
    /// A function of θ from its samples, which are rows of real numbers or of pairs: states, unless a width is given.
    /// </summary>
    private FourierSeries Series(JsonInput angles, JsonInput samples, int? width = null, bool isComplex = true)
    {
        int modes = angles["modes"].Count;
        double[] theta = angles["theta"].Numbers();
        if (!SampledSeries.Fits(theta.Length, modes))
            throw angles.Error(UnfitGrid);
        double[]? timeMap = angles.Find("timeMap")?.Numbers();
        if (timeMap?.Length % 2 == 0)
            throw angles.Error("has a time map of even length");

        Complex Value(JsonInput item) => isComplex ? item.Pair : item.Number;
        Complex[][] rows = samples.List(row => width is null ? Kept(row.List(Value, variables.Length)) : row.List(Value, width), theta.Length);
        Complex[] values = [.. rows.SelectMany(row => row)];
        double[] real = Array.ConvertAll(values, value => value.Real);
        double[] imaginary = Array.ConvertAll(values, value => value.Imaginary);
        return FourierSeries.FromSamples(new(modes, theta, timeMap, real, imaginary));
    }

    private T[] Kept<T>(T[] state) => kept == variables ? state : Array.ConvertAll(places, i => state[i]);

    private double[] State(JsonInput json) => Kept(json.Numbers(variables.Length));

    private double? SecondOf(JsonInput json) => second is null ? null : sweptValue ?? json["second"].Number;

    private Branch Branch(JsonInput json) => new(json["kind"].Name<BranchKind>(), json["points"].List(sample => new BranchSample
    {
        Value = sample["value"].Number,
        Second = SecondOf(sample),
        Omega = sample.Find("omega")?.Number,
        Beta = sample.Find("beta")?.Pair,
        Criticality = sample.Find("criticality")?.Name<Criticality>(),
        State = State(sample["state"]),
        Minimum = State(sample.Find("minimum") ?? sample["state"]),
        Maximum = State(sample.Find("maximum") ?? sample["state"]),
        Period = sample.Find("period")?.Number,
        Speed = sample.Find("speed")?.Number,
        RotationNumber = sample.Find("rotationNumber")?.Number,
        Unstable = sample["unstable"].Count,
        Exponents = sample["exponents"].List(item => item.Pair),
    }), End(json["start"]), End(json["end"]))
    { Lockings = json.Find("lockings")?.List(Locking) ?? [] };

    private static Locking Locking(JsonInput json)
    {
        int[] ratio = json["ratio"].List(part => part.Count, 2);
        return new(new(ratio[0], ratio[1]), json["from"].Number, json["to"].Number, json["error"].Number);
    }

    private Equilibrium Equilibrium(JsonInput json) => new()
    {
        Value = json["value"].Number,
        Second = SecondOf(json),
        State = State(json["state"]),
        IsStable = json["stable"].Flag,
        Exponents = json["exponents"].List(item => item.Pair),
    };

    private SpecialPoint Point(JsonInput json)
    {
        var place = new PointPlace(json["type"].Name<PointType>(), parameter, json["value"].Number, json["valueError"].Number, State(json["state"]),
            json.Find("orbit") is { } orbit ? Orbit(orbit) : null)
        {
            SecondParameter = second?.Name,
            Second = SecondOf(json),
            SecondError = json.Find("secondError")?.Number,
            FifthOrder = json.Find("beta2Real") is { } fifth ? new(fifth.Number, json["beta2RealError"].Number) : null,
            Frequencies = json.Find("frequencies")?.Numbers() ?? [],
            Speed = json.Find("speed")?.Number,
            SpeedShare = json.Find("speedShare")?.Number,
            Eigenvalues = json.Find("eigenvalues")?.List(item => item.Pair) ?? [],
            RotationNumber = json.Find("rotationNumber")?.Number,
            SaddleQuantity = json.Find("saddleQuantity")?.Number,
        };
        bool isConnected = json.Find("connected")?.Flag ?? true;
        int? branch = json.Find("branch")?.Count;
        if (place.Type is not (PointType.Hopf or PointType.NeimarkSacker))
            return new SpecialPoint(place) { Branch = branch, IsConnected = isConnected, Surroundings = new(Surroundings(json)) };
        return new Onset(place)
        {
            Branch = branch,
            IsConnected = isConnected,
            Omega = json["omega"].Number,
            KnownAlphaDot = json.Find("alphaDot")?.Pair,
            Criticality = json["criticality"].Name<Criticality>(),
            Summary = json["summary"].Text,
            KnownExact = json.Find("exact") is { } exact ? Exact(exact, json["omega"].Number) : null,
            KnownSeries = json.Find("series") is { } series ? HopfSeries(series, series["order"].Count) : null,
            LazyComparison = new(new FourierComparison(json["fourier"].List(Fourier), json.Find("fourierFailure")?.Text)),
        };
    }

    private static Surroundings Surroundings(JsonInput point)
    {
        string summary = point.Find("summary")?.Text ?? "";
        if (point.Find("normalForm") is not { } form)
            return new(summary);
        var errors = form["errors"].Members.DistinctBy(member => member.Name);
        List<Coefficient> terms = [.. errors.Select(error => new Coefficient(error.Name, new(form[error.Name].Number, error.Value.Number)))];
        return new(summary, new(form["equations"].Text, terms)
        {
            Criticality = point.Find("criticality")?.Name<Criticality>(),
            Comparison = form.Find("fourier")?.List(row => (row["eps"].Number, row["beta"].Number)) ?? [],
        });
    }

    private HopfSeries HopfSeries(JsonInput json, int order) => new()
    {
        Lambda = json["lambda"].Numbers(order / 2 + 1),
        LambdaErrors = json["lambdaErrors"].Numbers(order / 2 + 1),
        Omega = json["omega"].Numbers(order / 2 + 1),
        OmegaErrors = json["omegaErrors"].Numbers(order / 2 + 1),
        Equilibria = json["equilibrium"].List(State, order / 2 + 1),
        Terms = json["z"].List(modes => modes.List(mode => Kept(mode.List(item => item.Pair, variables.Length))), order + 1),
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
            terms[term["m"].Count is < 4 and int m ? m : throw term["m"].Error("is above 3")] = new(new MapTerm(Series(json, term["h"]), Series(json, term["critical"], 2),
                Series(json, term["hyperbolic"]), term.Find("phase") is { } phase ? Series(json, phase, 1) : null));
        }
        return new(Series(json, json["q"]), Series(json, json["p"]), terms);
    }

    private PeriodicOrbit Orbit(JsonInput json)
    {
        var exponents = json.Find("exponents")?.List(item => item.Pair);
        SavedExponents? floquet = exponents is null
            ? null
            : new(exponents, json["exponentErrors"].Numbers(exponents.Length), json["trivialError"].Number);
        var saved = new SavedOrbit(
            json["value"].Number,
            json["period"].Number,
            Series(json, json["states"], isComplex: false),
            kept,
            json["residual"].Number,
            floquet);
        return new(saved)
        {
            Gain = json.Find("gain") is { } gain ? State(gain) : new double[kept.Length],
            Second = sweptValue ?? json.Find("second")?.Number,
        };
    }

    private Torus Torus(JsonInput json)
    {
        double[][][] surface = json["surface"].List(section => section.List(State));
        if (surface.Length == 0 || surface.Any(section => section.Length != surface[0].Length) || json["normalExponents"].Numbers().Length == 0)
            throw json.Error("has no whole surface, or no exponents");
        int Modes(string decay) => Math.Max(1, json[decay].Numbers().Length - 1);
        var sampled = new SampledTorus(surface, Modes("thetaDecay"), Modes("phiDecay"));
        if (!sampled.FitsItsModes)
            throw json.Error(UnfitGrid);

        double frequency = json["frequency"].Number;
        var motion = new TorusMotion(
            frequency,
            json["secondFrequency"].Number / frequency,
            json["rotationNumberError"].Number,
            json.Find("locked")?.List(part => part.Count, 2)[1] ?? 0);
        double[] exponents = json["normalExponents"].Numbers();
        var saved = new SavedTorus(json["value"].Number, sampled, motion, exponents, json["normalExponentError"].Number)
        {
            Mean = json.Find("mean") is { } mean ? State(mean) : [],
            MeanSquare = json.Find("meanSquare") is { } square ? State(square) : [],
        };
        return new(saved)
        {
            Second = SecondOf(json),
            Eps = json.Find("eps")?.Number,
            Residual = json["residual"].Number,
            Variables = kept,
        };
    }
}
