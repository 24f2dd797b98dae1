using Tori.Compile;
using Tori.Symbolic;

namespace Tori;

/// <summary>From formulas to a field that can be evaluated.</summary>
public static class ModelCompilation
{
    /// <summary>The model's vector field. Derivatives are taken, and code is made, only when they are first needed.</summary>
    /// <exception cref="ModelException">The model declares a symmetry that is no rotation, or that its equations do not have.</exception>
    public static VectorField Compile(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var kernels = new FormulaKernels(model);
        return new VectorField(model, kernels, model.Values, givenPeriod: null, model.Field.Symmetry is { } declared ? Verified(declared, model, kernels) : null);
    }

    private static Generator Verified(DeclaredSymmetry declared, Model model, FieldKernels kernels) => SymmetryCheck.Verify(
        Generator.Of(declared.Entries.Select(entry => (entry.Row, entry.Column, entry.Value.Value))), model, kernels, model.Values, (row, message) => model.Field.Error(declared.Positions[row], message));
}
