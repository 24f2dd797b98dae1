using System.Globalization;
using System.Xml.Linq;
using Tori.Tests;

namespace Tori.Symbolic.Tests;

public class SbmlReadingTests
{
    private const string X = "<listOfParameters><parameter id='x' value='1'/></listOfParameters>";
    private const string Cell = "<listOfCompartments><compartment id='c' size='1'/></listOfCompartments>";
    private const string S = Cell + "<listOfSpecies><species id='S' compartment='c' initialAmount='1'/></listOfSpecies>";

    [Theory]
    [InlineData("(plus (plus) (times) (plus 2) (times 2 3 4) (minus 5) (minus 5 2))", 25)]
    [InlineData("(divide (divide 24 2) (times 2 3))", 2)]
    [InlineData("(minus (plus 1 2) (minus 3 4))", 4)]
    [InlineData("(power -2 2)", 4)]
    [InlineData("(plus (root 16) (root (degree 3) -8) (root (degree 4) 81))", 5)]
    [InlineData("(plus (log 1000) (log (logbase 2) 8) (ln exponentiale))", 7)]
    [InlineData("(plus (floor -1.5) (ceiling -1.5) (abs -3) (factorial 5))", 120)]
    [InlineData("(plus (quotient -7 2) (times 10 (rem -7 2)))", -13)]
    [InlineData("(plus (min 3 1 2) (max 4) (max 1 9 2 5))", 14)]
    [InlineData("(plus (lt 1 2 3) (lt 1 3 2) (geq 2 2 1) (eq 1 1 2) (neq 1 2))", 3)]
    [InlineData("(plus (and) (or) (xor) (and 5) (xor true true true) (implies false false) (not 2))", 4)]
    [InlineData("(piecewise (piece 1 false) (piece 2 true) (piece 3 true) (otherwise 4))", 2)]
    [InlineData("(piecewise (piece notanumber false) (piece 2 (lt 1 infinity)))", 2)]
    [InlineData("(plus (sin (arccsc 2)) (tanh (arccoth 2)) (sinh (arccsch 2)) (cosh (arcsech 0.5)) (cos pi))", 2.5)]
    [InlineData("(divide @avogadro 1e23)", 6.02214179)]
    [InlineData("(plus <cn~type='rational'>1<sep/>4</cn> <cn~type='e-notation'>~2~<sep/>~-1~</cn>)", 0.45)]
    [InlineData("<semantics><cn>3</cn><annotation>three</annotation></semantics>", 3)]
    public void MathMlHasItsValue(string formula, double expected)
    {
        var node = Model.Parse(SbmlText.File($"{X}<listOfRules><rateRule variable='x'>`{formula}`</rateRule></listOfRules>")).Field.Equations[0];
        Assert.True(node.IsConstant);
        Assert.Equal(expected, node.Value, 1e-14);
    }

    [Theory]
    [InlineData("<listOfEvents>\n<event id='pulse'/></listOfEvents>", 3, "<event> 'pulse' cannot be used: events")]
    [InlineData(X + "<listOfRules>\n<algebraicRule>`x`</algebraicRule></listOfRules>", 3, "algebraic rules")]
    [InlineData(X + "<listOfRules><rateRule variable='x'>\n`(@delay x 1)`</rateRule></listOfRules>", 3, "delay equations")]
    [InlineData("<listOfReactions>\n<reaction id='r' fast='true'/></listOfReactions>", 3, "fast reactions")]
    [InlineData("<listOfReactions><reaction id='r'/></listOfReactions>", 2, "no kinetic law")]
    [InlineData("<c:listOfSubmodels xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1'/>", 2, "package 'comp'")]
    [InlineData(X + "<listOfRules><rateRule variable='x'>`X`</rateRule></listOfRules>", 2, "unknown id 'X'")]
    [InlineData(X + "<listOfRules><rateRule variable='x'>`(minus 1 2 3)`</rateRule></listOfRules>", 2, "no operator <minus> of 3")]
    [InlineData(X + "<listOfRules><assignmentRule variable='x'>`x`</assignmentRule></listOfRules>", 2, "circular")]
    [InlineData(X + "<listOfRule/>", 2, "did you mean 'listOfRules'")]
    [InlineData(X + X, 2, "only one <listOfParameters>")]
    [InlineData("<listOfParameters><parameter id='k' value='1,5'/></listOfParameters>", 2, "take a point")]
    [InlineData("<listOfParameters><parameter id='k'/><parameter id='x'/></listOfParameters><listOfRules><rateRule variable='x'>`k`</rateRule></listOfRules>", 2, "'k' is given no value")]
    [InlineData(Cell + "<listOfSpecies><species id='S' compartment='c' boundarycondition='true'/></listOfSpecies>", 2, "'boundaryCondition'")]
    [InlineData(S + "<listOfParameters><parameter id='S'/></listOfParameters>", 2, "used twice")]
    [InlineData("\n<unclosed>", 3, "not well-formed")]
    public void FaultsAreNamedWithTheirLine(string body, int line, string cause)
    {
        var error = Assert.Single(Assert.Throws<ModelException>(() => Model.Parse(SbmlText.File(body))).Errors);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("<html/>", "not SBML")]
    [InlineData("<sbml level='1' version='2'/>", "level 1")]
    [InlineData("<sbml level='3' xmlns:q='http://www.sbml.org/sbml/level3/version1/qual/version1' q:required='true'/>", "package 'qual'")]
    [InlineData("<!DOCTYPE sbml [<!ENTITY e SYSTEM 'other.txt'>]><sbml level='3'><model name='&e;'/></sbml>", "DTD is never read")]
    [InlineData("<!-- <sbml --><!DOCTYPE sbml [<!ENTITY e 'text'>]><sbml level='3'><model name='&e;'/></sbml>", "DTD is never read")]
    public void OtherDocumentsAreRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Model.Parse(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(minus ", 300, "nested deeper")]
    [InlineData("(lt 0 # 1)", 40, "exceed the limit")]
    public void TheLimitsHold(string wrapper, int times, string cause)
    {
        string formula = Enumerable.Range(0, times).Aggregate("x", (inner, _) => wrapper.Contains('#') ? wrapper.Replace("#", inner) : $"{wrapper}{inner})");
        string text = SbmlText.File($"{X}<listOfRules><rateRule variable='x'>`{formula}`</rateRule></listOfRules>");
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Model.Parse(text)).Message, StringComparison.Ordinal);
        Assert.Contains("longer than", Assert.Throws<ModelException>(() => Model.Parse(text.PadRight(Limits.TextLength + 1))).Message, StringComparison.Ordinal);
    }

    /// <summary>Elements and attributes are dropped, repeated, moved and renamed, and then characters are changed.</summary>
    [Fact]
    public void AnyChangeGivesAModelOrAnErrorWithAPlace()
    {
        string original = SbmlText.File($"""
            <listOfFunctionDefinitions>
              <functionDefinition id='f'>`(lambda (bvar u) (piecewise (piece u (gt u 0 -1)) (otherwise (root (degree 3) u))))`</functionDefinition>
              <functionDefinition id='g'>`(lambda (bvar u) (@rateOf u))`</functionDefinition>
            </listOfFunctionDefinitions>
            <listOfCompartments><compartment id='c' size='2'/></listOfCompartments>
            <listOfSpecies><species id='S' compartment='c' initialAmount='1' conversionFactor='k'/><species id='t' compartment='c' initialConcentration='3'/></listOfSpecies>
            <listOfParameters><parameter id='k' value='2'/><parameter id='x' value='1'/></listOfParameters>
            <listOfInitialAssignments><initialAssignment symbol='k'>`(times 2 t)`</initialAssignment></listOfInitialAssignments>
            <listOfRules><rateRule variable='c'>`(sin @time)`</rateRule><assignmentRule variable='x'>`(#g S)`</assignmentRule></listOfRules>
            <listOfReactions>{SbmlText.Reaction("r", "S", "t", "`(times k (#f S))`<listOfLocalParameters><localParameter id='k' value='3'/></listOfLocalParameters>")}</listOfReactions>
            """);
        int trials = int.Parse(Environment.GetEnvironmentVariable("TORI_FUZZ_TRIALS") ?? "3000", CultureInfo.InvariantCulture);
        var random = new Random(1);
        int models = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            string text = Changed(original, random);
            try
            {
                var model = Model.Parse(text);
                models++;
                Assert.All(model.InitialState, value => Assert.True(double.IsFinite(value), text));
                Assert.Contains("&=", model.ToLatex(), StringComparison.Ordinal);
            }
            catch (ModelException exception)
            {
                Assert.All(exception.Errors, error => Assert.True(error.Line >= 1 && error.Column >= 1, text));
            }
        }

        Assert.InRange(models, trials / 50, trials - (trials / 50));
    }

    private static string Changed(string original, Random random)
    {
        string[] words = ["S", "t", "c", "k", "x", "r", "f", "g", "u", "0", "-1", "INF", "NaN", "true", ""];
        T Any<T>(IEnumerable<T> items) => items.ToArray() is var all ? all[random.Next(all.Length)] : default!;
        var root = XElement.Parse(original);
        for (int edits = random.Next(1, 4); edits > 0 && root.HasElements; edits--)
        {
            var (element, other) = (Any(root.Descendants()), Any(root.Descendants()));
            Action[] changes =
            [
                element.Remove,
                () => element.AddAfterSelf(new XElement(other)),
                () => element.ReplaceWith(new XElement(other)),
                () => element.Name = element.Name.Namespace + other.Name.LocalName,
                () => element.Value = Any(words),
                () => Any(root.DescendantsAndSelf().Attributes().Where(each => !each.IsNamespaceDeclaration)).Value = Any(words),
                () => Any(root.DescendantsAndSelf().Attributes()).Remove(),
            ];
            Any(changes)();
        }

        string text = root.ToString();
        return random.Next(10) > 0 ? text : text.Remove(random.Next(text.Length - 2), 1).Insert(random.Next(text.Length - 2), Any("<>&\"/ 0").ToString());
    }
}
