using System.Collections;
using System.Reflection;

namespace Tori.Cli.Tests;

public class ImmutabilityTests
{
    [Theory]
    [InlineData("equilibria", "BranchSample.State")]
    [InlineData("orbits", "PeriodicOrbit.Exponents")]
    [InlineData("tori", "Torus.Section")]
    [InlineData("series", "HopfSeries.Z")]
    [InlineData("curves", "SpecialPoint.Frequencies")]
    [InlineData("sweep", "Diagram.SweptValues")]
    public void NoArrayOrListChangesAResult(string kind, string mustReach)
    {
        var computed = Compute(kind);
        foreach (var diagram in (Diagram[])[computed, SavedResults.Parse(computed.ToJson())])
        {
            string before = diagram.ToJson();
            var scribbler = new Scribbler();
            scribbler.Visit(diagram);
            Assert.Contains(mustReach, scribbler.Reached);
            Assert.Equal(before, diagram.ToJson());
        }
    }

    [Fact]
    public void NoListChangesAModelOrItsField()
    {
        var model = Model.Load(Run.Shipped("lorenz"));
        var field = model.Compile();
        string before = field.ToJson();
        new Scribbler().Visit(model);
        new Scribbler().Visit(field);
        Assert.Equal(before, field.ToJson());
    }

    private static VectorField Field(string name) => Model.Load(Run.Shipped(name)).Compile();

    private static Diagram Compute(string kind) => kind switch
    {
        "equilibria" => Field("lorenz").Vary("r", 2, 30).WithAmplitudes(0.1).Equilibria(),
        "orbits" => Field("van-der-pol").Vary("mu", -1, 1).Orbits(1),
        "tori" => Field("langford").Vary("a", -1, 0.75).Tori(0.75),
        "series" => Field("lorenz").Vary("r", 2, 30).WithOrder(4).Equilibria(),
        "curves" => Field("circuit").Vary("nu", -0.7, -0.5).WithKinds(PointType.Hopf, PointType.NeimarkSacker).Curves("gam", -0.7, -0.5),
        _ => Field("brusselator").Vary("b", 1, 6).Over("a", 1, 2, 2).Equilibria(),
    };

    /// <summary>Walks all that the public members of a result give, and overwrites whatever a cast lets it.</summary>
    private sealed class Scribbler
    {
        private readonly HashSet<object> seen = new(ReferenceEqualityComparer.Instance);

        /// <summary>The members that gave something, as Type.Member.</summary>
        public HashSet<string> Reached { get; } = [];

        public void Visit(object? value)
        {
            if (value is null or string or ValueType || !seen.Add(value))
                return;
            if (value is IEnumerable items)
                Overwrite(items);
            else if (value.GetType().Namespace == "Tori")
                VisitMembers(value);
        }

        /// <summary>Getters, and the methods that take only numbers and give an array or a series.</summary>
        private static bool IsWalked(MethodInfo method)
        {
            bool givesData = method.ReturnType.IsArray || method.ReturnType == typeof(HopfSeries);
            bool takesNumbers = method.GetParameters().All(parameter => parameter.ParameterType.IsPrimitive);
            return takesNumbers && (method.IsSpecialName || givesData);
        }

        private void VisitMembers(object owner)
        {
            foreach (var method in owner.GetType().GetMethods().Where(IsWalked))
            {
                object[] twos = Array.ConvertAll(
                    method.GetParameters(), parameter => Convert.ChangeType(2, parameter.ParameterType, null));
                try
                {
                    Visit(method.Invoke(owner, twos));
                    Reached.Add($"{method.DeclaringType!.Name}.{method.Name.Replace("get_", "")}");
                }
                catch (TargetInvocationException absent) when (absent.InnerException is InvalidOperationException)
                {
                    // This result has no such part, as an equilibrium has no orbit.
                }
            }
        }

        private void Overwrite(IEnumerable items)
        {
            foreach (object? item in items)
                Visit(item);

            // The read-only wrappers of the base library give away what they wrap here.
            if (items is ICollection collection)
                Visit(collection.SyncRoot);

            if (items is Array array)
                Array.Clear(array);
            else if (items is IList { IsReadOnly: false } list)
                list.Clear();
            else if (items is IDictionary { IsReadOnly: false } dictionary)
                dictionary.Clear();
        }
    }
}
