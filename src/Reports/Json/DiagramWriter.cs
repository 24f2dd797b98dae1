namespace Tori.Reports.Json;

/// <summary>The JSON of a study.</summary>
internal static class DiagramWriter
{
    /// <summary>A sweep draws no solutions, so its studies are saved without sketches.</summary>
    public static string Of(Diagram diagram, bool withSketches = true) => JsonOutput.Document(diagram.Variables, diagram.Parameters, diagram.Warnings, json =>
    {
        json.Texts("failures", diagram.Failures);
        if (diagram.Command.Length > 0)
            json.Text("command", diagram.Command);
        if (diagram.Model is { } model)
        {
            json.Object("model", () =>
            {
                json.Text("source", model.Source);
                json.Text("text", model.Text);
            });
        }
        json.Object("vary", () => Range(json, diagram.Varied));
        if (diagram.Second is { } second)
            json.Object("second", () => Range(json, second));
        if (diagram.IsSweep)
            json.Numbers("sweep", (double[])[.. diagram.SweptValues]);
        json.Objects("points", diagram.Points, Point);
        json.Objects("equilibria", diagram.Equilibria, Equilibrium);
        json.Objects("orbits", diagram.Orbits, Orbit);
        json.Objects("tori", diagram.Tori, Torus);
        json.Objects("branches", diagram.Branches, Branch);
        if (withSketches && diagram.Sketchbook is { } book)
            json.Object("sketches", () => SketchbookJson.Write(json, diagram, book.Value));
    });

    public static void Range(JsonOutput json, ParameterRange range)
    {
        json.Text("name", range.Name);
        json.Number("from", range.From);
        json.Number("to", range.To);
    }

    private static void End(JsonOutput json, string name, BranchEnd end) => json.Object(name, () =>
    {
        json.Text("reason", Names.Of(end.Reason));
        json.Text("text", end.Text);
    });

    private static void Branch(JsonOutput json, Branch branch)
    {
        json.Text("kind", Names.Of(branch.Kind));
        End(json, "start", branch.Start);
        End(json, "end", branch.End);
        if (branch.Lockings.Count > 0)
            json.Objects("lockings", branch.Lockings, Locking);
        json.Objects("points", branch.Samples, (_, sample) =>
        {
            json.Number("value", sample.Value);
            json.Number("second", sample.Second);
            json.Numbers("state", sample.State);
            json.Number("omega", sample.Omega);
            if (sample.Beta is { } beta)
                json.Pair("beta", beta);
            if (sample.Criticality is { } criticality)
                json.Text("criticality", Names.Of(criticality));
            json.Number("period", sample.Period);
            json.Number("speed", sample.Speed);
            json.Number("rotationNumber", sample.RotationNumber);
            if (sample.Period is not null || branch.Kind is BranchKind.Tori or BranchKind.HomoclinicCurve)
            {
                json.Numbers("minimum", sample.Minimum);
                json.Numbers("maximum", sample.Maximum);
            }
            json.Flag("stable", sample.IsStable);
            json.Number("unstable", sample.Unstable);
            json.Numbers("exponents", sample.Exponents);
        });
    }

    private static void Locking(JsonOutput json, Locking locking)
    {
        json.Numbers("ratio", (double[])[locking.Ratio.P, locking.Ratio.Q]);
        json.Number("from", locking.From);
        json.Number("to", locking.To);
        json.Number("error", locking.Error);
    }

    private static void Point(JsonOutput json, SpecialPoint point)
    {
        json.Text("type", Names.Of(point.Type));
        json.Number("value", point.Value);
        json.Number("valueError", point.ValueError);
        json.Number("branch", point.Branch);
        if (!point.IsConnected)
            json.Flag("connected", false);
        json.Number("second", point.Second);
        json.Number("secondError", point.SecondError);
        json.Numbers("state", point.State);
        json.Number("beta2Real", point.Beta2Real);
        json.Number("beta2RealError", point.Place.FifthOrder?.Error);
        if (point.Frequencies.Length > 0)
            json.Numbers("frequencies", point.Frequencies);
        json.Number("period", point.Period);
        json.Number("speed", point.Speed);
        json.Number("speedShare", point.SpeedShare);
        json.Number("rotationNumber", point.RotationNumber);
        json.Number("saddleQuantity", point.SaddleQuantity);
        if (point.Eigenvalues.Length > 0)
            json.Numbers("eigenvalues", point.Eigenvalues);
        if (point is Onset onset)
            Onset(json, onset);
        else if (point.Summary.Length > 0)
            json.Text("summary", point.Summary);
        if (point.NormalForm is { } form)
            Form(json, form);
        if (point.Place.Orbit is { } orbit)
            json.Object("orbit", () => Orbit(json, orbit));
    }

    private static void Form(JsonOutput json, LocalForm form)
    {
        if (form.Criticality is { } criticality)
            json.Text("criticality", Names.Of(criticality));
        json.Object("normalForm", () =>
        {
            json.Text("equations", form.Equations);
            foreach (var (name, estimate) in form.Terms)
                json.Number(name, estimate.Value);
            json.Object("errors", () =>
            {
                foreach (var (name, estimate) in form.Terms)
                    json.Number(name, estimate.Error);
            });
            if (form.Criticality is null)
                return;
            json.Objects("fourier", form.Comparison, (_, row) =>
            {
                json.Number("eps", row.Eps);
                json.Number("beta", row.Beta);
            });
        });
    }

    private static void Onset(JsonOutput json, Onset point)
    {
        json.Number("omega", point.Omega);
        if (point.KnownAlphaDot is { } alphaDot)
            json.Pair("alphaDot", alphaDot);
        json.Text("criticality", Names.Of(point.Criticality));
        json.Text("summary", point.Summary);
        if (point.KnownExact is { } exact)
        {
            json.Number("l1", point.Type == PointType.Hopf ? exact.L1 : null);
            json.Object("exact", () =>
            {
                json.Number("betaError", exact.BetaError);
                Coefficients(json, exact.Beta, exact.Lambda2, exact.Omega2, exact.Kappa, exact.Map);
            });
        }
        if (point.KnownSeries is { } series)
            json.Object("series", () => Series(json, series));
        if (point.ComparisonFailure is { } failure)
            json.Text("fourierFailure", failure);
        json.Objects("fourier", point.Comparison, (_, row) =>
        {
            json.Number("eps", row.Eps);
            json.Number("modes", row.Modes);
            json.Number("value", row.Value);
            json.Number("omega", row.Omega);
            json.Number("eta", row.Eta);
            Coefficients(json, row.Beta, row.Lambda2, row.Omega2, row.Kappa, row.Map);
        });
    }

    private static void Series(JsonOutput json, HopfSeries series)
    {
        json.Number("order", series.Order);
        json.Numbers("lambda", series.Lambda);
        json.Numbers("lambdaErrors", series.LambdaErrors);
        json.Numbers("omega", series.Omega);
        json.Numbers("omegaErrors", series.OmegaErrors);
        json.List("equilibrium", series.Equilibria, state => json.Numbers(null, state));
        json.List("z", series.Terms, modes => json.List(null, modes, mode => json.Numbers(null, mode)));
    }

    private static void Coefficients(JsonOutput json, Complex beta, double lambda2, double omega2, double? kappa, NearIdentityMap map)
    {
        json.Pair("beta", beta);
        json.Number("lambda2", lambda2);
        json.Number("omega2", omega2);
        json.Number("kappa", kappa);
        json.Object("map", () =>
        {
            var q = map.Q.Sampled();
            Angles(json, q);
            json.Samples("q", q.Real, q.Imaginary, q.Width);
            Samples(json, "p", map.P);
            json.Objects("terms", map.KnownTerms, (_, m) =>
            {
                json.Number("m", m);
                Samples(json, "h", map.H(m));
                Samples(json, "critical", map.Critical(m));
                Samples(json, "hyperbolic", map.Hyperbolic(m));
                if (map.HasPhase)
                    Samples(json, "phase", map.Phase(m));
            });
        });
    }

    private static void Equilibrium(JsonOutput json, Equilibrium equilibrium)
    {
        json.Number("value", equilibrium.Value);
        json.Number("second", equilibrium.Second);
        json.Numbers("state", equilibrium.State);
        json.Flag("stable", equilibrium.IsStable);
        json.Numbers("exponents", equilibrium.Exponents);
    }

    private static void Orbit(JsonOutput json, PeriodicOrbit orbit)
    {
        json.Number("value", orbit.Value);
        json.Number("second", orbit.Second);
        json.Number("period", orbit.Period);
        json.Number("residual", orbit.Residual);
        if (orbit.HasExponents)
        {
            json.Flag("stable", orbit.IsStable);
            json.Numbers("multipliers", orbit.Multipliers);
            json.Numbers("exponents", orbit.Exponents);
            json.Numbers("exponentErrors", orbit.ExponentErrors);
            json.Number("trivialError", orbit.TrivialError);
        }
        if (Array.Exists(orbit.Gain, gain => gain != 0))
            json.Numbers("gain", orbit.Gain);
        var states = orbit.Series.Sampled();
        Angles(json, states);
        json.Rows("states", states.Real, states.Width);
    }

    private static void Torus(JsonOutput json, Torus torus)
    {
        json.Number("value", torus.Value);
        json.Number("second", torus.Second);
        json.Number("eps", torus.Eps);
        json.Number("residual", torus.Residual);
        json.Number("rotationNumber", torus.RotationNumber);
        json.Number("rotationNumberError", torus.RotationNumberError);
        if (torus.IsLocked)
            json.Numbers("locked", (double[])[torus.Ratio.P, torus.Ratio.Q]);
        json.Number("frequency", torus.Frequency);
        json.Number("secondFrequency", torus.SecondFrequency);
        json.Flag("stable", torus.IsStable);
        json.Numbers("normalExponents", torus.NormalExponents);
        json.Number("normalExponentError", torus.NormalExponentError);
        if (torus.Mean.Length > 0)
        {
            json.Numbers("mean", torus.Mean);
            json.Numbers("meanSquare", torus.MeanSquare);
        }
        json.Numbers("thetaDecay", torus.ThetaDecay);
        json.Numbers("phiDecay", torus.PhiDecay);
        json.List("surface", torus.Sampled(), section => json.List(null, section, state => json.Numbers(null, state)));
    }

    private static void Angles(JsonOutput json, SampledSeries samples)
    {
        json.Number("modes", samples.Modes);
        json.Numbers("theta", samples.Theta);
        if (samples.TimeMap is { } map)
            json.Numbers("timeMap", map);
    }

    private static void Samples(JsonOutput json, string name, FourierSeries series)
    {
        var samples = series.Sampled();
        json.Samples(name, samples.Real, samples.Imaginary, samples.Width);
    }
}
