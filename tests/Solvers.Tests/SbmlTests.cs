using static Tori.Tests.SbmlText;

namespace Tori.Solvers.Tests;

/// <summary>SBML models whose solutions are known in closed form.</summary>
public class SbmlTests
{
    private const string Growing = """
        <listOfCompartments><compartment id='V' size='2'/></listOfCompartments>
        <listOfSpecies>
          <species id='S' compartment='V' initialConcentration='3'/>
          <species id='N' compartment='V' initialConcentration='3' hasOnlySubstanceUnits='true'/>
          <species id='B' compartment='V' initialAmount='8' boundaryCondition='true' constant='true'/>
        </listOfSpecies>
        """;

    /// <summary>V = 2 + t, and the amount of S is 6 exp(−t).</summary>
    [Theory]
    [InlineData("<rateRule variable='V'>`1`</rateRule>")]
    [InlineData("<assignmentRule variable='V'>`(plus 2 @time)`</assignmentRule>")]
    public void AmountsAreKeptWhenACompartmentGrows(string rule)
    {
        string text = File($"{Growing}<listOfRules>{rule}</listOfRules><listOfReactions>{Reaction("r", "S", "N", "`(times S V)`")}</listOfReactions>");
        Near([6 / Math.E / 3, 12 - (6 / Math.E), 8.0 / 3, 6 / Math.E], AtOne(text, "S", "N", "B", "r"), 1e-8);
    }

    [Fact]
    public void RatesOfConcentrationsCountTheGrowth()
    {
        string text = File($"""
            <listOfFunctionDefinitions><functionDefinition id='slope'>`(lambda (bvar u) (@rateOf u))`</functionDefinition></listOfFunctionDefinitions>
            {Growing}
            <listOfParameters><parameter id='a'/><parameter id='b'/><parameter id='first'/></listOfParameters>
            <listOfInitialAssignments><initialAssignment symbol='first'>`(@rateOf S)`</initialAssignment></listOfInitialAssignments>
            <listOfRules>
              <rateRule variable='V'>`1`</rateRule>
              <assignmentRule variable='a'>`(#slope S)`</assignmentRule>
              <assignmentRule variable='b'>`(plus (@rateOf B) (@rateOf first))`</assignmentRule>
            </listOfRules>
            <listOfReactions>{Reaction("r", "S", "", "`(times S V)`")}</listOfReactions>
            """);
        Near([-2 / Math.E * (1 + (1.0 / 3)), -8.0 / 9, -4.5], AtOne(text, "a", "b", "first"), 1e-8);
    }

    [Fact]
    public void ACompartmentMayStartFromAConcentrationInIt()
    {
        string text = File($"""
            {Growing}
            <listOfInitialAssignments><initialAssignment symbol='V'>`S`</initialAssignment></listOfInitialAssignments>
            <listOfRules><rateRule variable='V'>`1`</rateRule></listOfRules>
            """);
        Near([4, 9.0 / 4, 9], AtOne(text, "V", "S", "N"), 1e-9);
    }

    /// <summary>S′ = factor · stoichiometry · k/V, with the stoichiometry 2t and the local k = 3.</summary>
    [Theory]
    [InlineData(2, "", "", "><stoichiometryMath>`(times 2 @time)`</stoichiometryMath></speciesReference>", 1.5)]
    [InlineData(3, "", "", "id='n'/>", 1.5)]
    [InlineData(3, "conversionFactor='k'", "", "id='n'/>", 15)]
    [InlineData(3, "conversionFactor='k'", "conversionFactor='K'", "id='n'/>", 150)]
    public void StoichiometriesAndFactorsScaleAReaction(int level, string model, string species, string reference, double expected)
    {
        string locals = level == 2
            ? "<listOfParameters><parameter id='k' value='3'/></listOfParameters>"
            : "<listOfLocalParameters><localParameter id='k' value='3'/></listOfLocalParameters>";
        string body = $"""
            <listOfCompartments><compartment id='V' size='2'/></listOfCompartments>
            <listOfSpecies><species id='S' compartment='V' initialAmount='0' {species}/></listOfSpecies>
            <listOfParameters><parameter id='k' value='10'/><parameter id='K' value='100'/><parameter id='r_k' value='7'/></listOfParameters>
            <listOfRules>{(level == 3 ? "<assignmentRule variable='n'>`(times 2 @time)`</assignmentRule>" : "")}</listOfRules>
            <listOfReactions><reaction id='r'>
              <listOfProducts><speciesReference species='S' {reference}</listOfProducts><kineticLaw>`k`{locals}</kineticLaw>
            </reaction></listOfReactions>
            """;
        Near([expected, 7, 3], AtOne(File(body, level, model), "S", "r_k", "r_k_"), 1e-8);
    }

    [Fact]
    public void NoIdIsReservedAndThePrintedModelIsTheSame()
    {
        string text = File("""
            <listOfFunctionDefinitions><functionDefinition id='Sin'>`(lambda (bvar t) (bvar T) (minus t T))`</functionDefinition></listOfFunctionDefinitions>
            <listOfParameters>
              <parameter id='t' value='5'/><parameter id='T' value='7'/><parameter id='time' value='11'/><parameter id='pi' value='3'/><parameter id='x' value='0'/>
            </listOfParameters>
            <listOfRules><rateRule variable='x'>`(plus (#Sin t T) time <ci>pi</ci> (sin (divide pi 2)) (times 2 @time))`</rateRule></listOfRules>
            """);
        Near([14, 5], AtOne(text, "x", "t"), 1e-9);
        Near([14], AtOne(Model.Parse(text).ToString(), "x"), 1e-9);
    }

    [Fact]
    public void AModelOfRulesAloneCanBeSimulated()
    {
        string text = File("<listOfParameters><parameter id='x'/></listOfParameters><listOfRules><assignmentRule variable='x'>`(exp @time)`</assignmentRule></listOfRules>");
        Near([Math.E], AtOne(text, "x"), 1e-14);
    }

    /// <summary>A ⇌ B with the rates 1 and 2·total, and A(0) = total, has A = 2·total²/(1 + 2·total).</summary>
    [Fact]
    public void DerivedParametersAndTotalsFollowTheVariedOne()
    {
        var field = Field(File($"""
            <listOfCompartments><compartment id='V' size='2'/></listOfCompartments>
            <listOfSpecies><species id='A' compartment='V'/><species id='B' compartment='V' initialAmount='0'/></listOfSpecies>
            <listOfParameters><parameter id='total' value='1'/><parameter id='back' value='99'/></listOfParameters>
            <listOfInitialAssignments>
              <initialAssignment symbol='back'>`(times 2 A)`</initialAssignment><initialAssignment symbol='A'>`total`</initialAssignment>
            </listOfInitialAssignments>
            <listOfReactions>{Reaction("r", "A", "B", "`(minus A (times back B))`")}</listOfReactions>
            """));
        var diagram = field.Vary("total", 0.5, 4).Equilibria(3);
        Near([18.0 / 7, 3.0 / 7], Assert.Single(diagram.Equilibria).State, 1e-10);
        Assert.Contains(diagram.Warnings, warning => warning.EndsWith("which follows total", StringComparison.Ordinal));

        // Varied itself, the derived parameter follows nothing.
        Near([0.8, 0.2], Assert.Single(field.Vary("back", 1, 5).Equilibria(4).Equilibria).State, 1e-10);
    }

    [Fact]
    public void SelkovsHopfPointsAreExact()
    {
        var field = Model.Load(Path.Combine(AppContext.BaseDirectory, "models", "selkov.xml")).Compile();
        Near([Math.Sqrt(0.12), Math.Sqrt(0.72)], field.Vary("supply", 0.1, 1).Equilibria().Values(PointType.Hopf), 1e-12);
    }

    private static double[] AtOne(string text, params string[] names)
    {
        var course = Field(text).Simulate(0, 1).WithSamples(2).Showing(names).Run();
        return Array.ConvertAll(names, name => course[name][^1]);
    }
}
