using Tori.Compile;

namespace Tori;

/// <summary>From formulas to a field that can be evaluated.</summary>
public static class ModelCompilation
{
    /// <summary>The model's vector field. Derivatives are taken, and code is made, only when they are first needed.</summary>
    public static VectorField Compile(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new VectorField(model, new FormulaKernels(model), model.Values, givenPeriod: null);
    }
}
