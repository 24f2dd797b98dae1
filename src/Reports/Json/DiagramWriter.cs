using System.Text.Json;
using Tori.Solvers.Fourier;

namespace Tori.Reports.Json;

/// <summary>The JSON of a study.</summary>
internal static class DiagramWriter
{
    public static string Of(Diagram diagram) => JsonOutput.Document(diagram.Variables, diagram.Parameters, diagram.Warnings, json =>
    {
        json.List("failures", diagram.Failures, json.WriteStringValue);
        if (diagram.Command.Length > 0)
            json.WriteString("command", diagram.Command);
        if (diagram.Model is { } model)
        {
            json.Object("model", () =>
            {
                json.WriteString("source", model.Source);
                json.WriteString("text", model.Text);
            });
        }
        json.Object("vary", () => Range(json, diagram.Varied));
        json.Objects("points", diagram.Points, Point);
        json.Objects("orbits", diagram.Orbits, Orbit);
        json.Objects("tori", diagram.Tori, Torus);
        json.Objects("branches", diagram.Branches, Branch);
    });

    private static void Range(Utf8JsonWriter json, ParameterRange range)
    {
        json.WriteString("name", range.Name);
        json.Number("from", range.From);
        json.Number("to", range.To);
    }

    private static void Branch(Utf8JsonWriter json, Branch branch)
    {
        json.WriteString("kind", Names.Of(branch.Kind));
        foreach (var (name, end) in new[] { ("start", branch.Start), ("end", branch.End) })
        {
            json.Object(name, () =>
            {
                json.WriteString("reason", Names.Of(end.Reason));
                json.WriteString("text", end.Text);
            });
        }
        json.Objects("points", branch.Samples, (_, sample) =>
        {
            json.Number("value", sample.Value);
            json.Numbers("state", sample.State);
            json.Number("period", sample.Period);
            json.Number("speed", sample.Speed);
            json.Number("rotationNumber", sample.RotationNumber);
            if (branch.Kind != BranchKind.Equilibria)
            {
                json.Numbers("minimum", sample.Minimum);
                json.Numbers("maximum", sample.Maximum);
            }
            json.WriteBoolean("stable", sample.IsStable);
            json.WriteNumber("unstable", sample.Unstable);
            json.Numbers("exponents", sample.Exponents);
        });
    }

    private static void Point(Utf8JsonWriter json, SpecialPoint point)
    {
        json.WriteString("type", Names.Of(point.Type));
        json.Number("value", point.Value);
        json.Number("valueError", point.ValueError);
        json.Numbers("state", point.State);
        json.Number("period", point.Period);
        json.Number("speed", point.Speed);
        json.Number("speedShare", point.SpeedShare);
        if (point is Onset onset)
            Onset(json, onset);
        if (point.Place.Orbit is { } orbit)
            json.Object("orbit", () => Orbit(json, orbit));
    }

    private static void Onset(Utf8JsonWriter json, Onset point)
    {
        json.Number("omega", point.Omega);
        if (point.KnownAlphaDot is { } alphaDot)
            json.Pair("alphaDot", alphaDot);
        json.WriteString("criticality", Names.Of(point.Criticality));
        json.WriteString("summary", point.Summary);
        if (point.KnownExact is { } exact)
        {
            json.Number("l1", point.Type == PointType.Hopf ? exact.L1 : null);
            json.Object("exact", () =>
            {
                json.Number("betaError", exact.BetaError);
                Coefficients(json, exact.Beta, exact.Lambda2, exact.Omega2, exact.Kappa, exact.Map);
            });
        }
        json.Objects("fourier", point.Comparison, (_, row) =>
        {
            json.Number("eps", row.Eps);
            json.WriteNumber("modes", row.Modes);
            json.Number("value", row.Value);
            json.Number("omega", row.Omega);
            json.Number("eta", row.Eta);
            Coefficients(json, row.Beta, row.Lambda2, row.Omega2, row.Kappa, row.Map);
        });
    }

    private static void Coefficients(Utf8JsonWriter json, Complex beta, double lambda2, double omega2, double? kappa, NearIdentityMap map)
    {
        json.Pair("beta", beta);
        json.Number("lambda2", lambda2);
        json.Number("omega2", omega2);
        json.Number("kappa", kappa);
        json.Object("map", () =>
        {
            Angles(json, map.Q.Mesh);
            Samples(json, "q", map.Q);
            Samples(json, "p", map.P);
            json.Objects("terms", Enumerable.Range(0, 4).Where(map.Has), (_, m) =>
            {
                json.WriteNumber("m", m);
                Samples(json, "h", map.H(m));
                Samples(json, "critical", map.Critical(m));
                Samples(json, "hyperbolic", map.Hyperbolic(m));
                if (map.HasPhase)
                    Samples(json, "phase", map.Phase(m));
            });
        });
    }

    private static void Orbit(Utf8JsonWriter json, PeriodicOrbit orbit)
    {
        json.Number("value", orbit.Value);
        json.Number("period", orbit.Period);
        json.Number("residual", orbit.Residual);
        if (orbit.HasExponents)
        {
            json.WriteBoolean("stable", orbit.IsStable);
            json.Numbers("multipliers", orbit.Multipliers);
            json.Numbers("exponents", orbit.Exponents);
            json.Numbers("exponentErrors", orbit.ExponentErrors);
            json.Number("trivialError", orbit.TrivialError);
        }
        Angles(json, orbit.Series.Mesh);
        json.List("states", orbit.Series.OnGrid(), row => json.Numbers(null, Array.ConvertAll(row, value => value.Real)));
    }

    private static void Torus(Utf8JsonWriter json, Torus torus)
    {
        json.Number("value", torus.Value);
        json.Number("eps", torus.Eps);
        json.Number("residual", torus.Residual);
        json.Number("rotationNumber", torus.RotationNumber);
        json.Number("rotationNumberError", torus.RotationNumberError);
        if (torus.IsLocked)
            json.Numbers("locked", (double[])[torus.Ratio.P, torus.Ratio.Q]);
        json.Number("frequency", torus.Frequency);
        json.Number("secondFrequency", torus.SecondFrequency);
        json.WriteBoolean("stable", torus.IsStable);
        json.Numbers("normalExponents", torus.NormalExponents);
        json.Number("normalExponentError", torus.NormalExponentError);
        json.Numbers("thetaDecay", torus.ThetaDecay);
        json.Numbers("phiDecay", torus.PhiDecay);
        json.List("surface", torus.Sampled(), section => json.List(null, section, state => json.Numbers(null, state)));
    }

    private static void Angles(Utf8JsonWriter json, Mesh mesh)
    {
        json.WriteNumber("modes", mesh.Modes);
        json.Numbers("theta", mesh.Phases);
        if (mesh.Map is { } map)
            json.Numbers("timeMap", map.Offset);
    }

    private static void Samples(Utf8JsonWriter json, string name, FourierSeries series) => json.List(name, series.OnGrid(), row => json.Numbers(null, row));
}
