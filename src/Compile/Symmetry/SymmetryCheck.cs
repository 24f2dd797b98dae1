using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>What a test of a symmetry found for one equation. The later member prevails when samples are combined.</summary>
internal enum SymmetryVerdict
{
    Undefined,
    Holds,
    Broken,
}

/// <summary>Points of one scale, at which a symmetry is tested.</summary>
internal sealed record SymmetrySamples(double[] Parameters, double[][] States, double Time);

/// <summary>Accepts a generator only if it is a rotation, and the field commutes with it.</summary>
internal static class SymmetryCheck
{
    private const double ClosingTolerance = 1e-9;
    private const int StatesOfScale = 3;

    /// <summary>
    /// The generator with its harmonics. <paramref name="refuse"/> makes the exception for a variable and a message.
    /// </summary>
    public static Generator Verify(Generator generator, Model? model, FieldKernels kernels, ModelValues values, Func<int, string, Exception> refuse)
    {
        var blocks = Blocks(generator, values.Variables.Count, refuse);
        int harmonics = blocks.Max(block => Harmonics(block, values, refuse));
        Func<SymmetrySamples, SymmetryVerdict[]> test = model is null
            ? new DelegateSymmetryTest(kernels, blocks).Run
            : new FormulaSymmetryTest(model.Field, generator).Run;
        SymmetryVerdict[] Verdicts(double[] parameters) => Samples(values.State, parameters, isWide: model is not null)
            .Select(test).Aggregate((a, b) => [.. a.Zip(b, (first, second) => first > second ? first : second)]);

        // A study varies the parameters, so a symmetry that needs special values of them is none.
        double[] moved = [.. values.ParameterValues.Select((value, i) => value + (0.1 * (value == 0 ? 1 : value) * (0.2 + Generic(i))))];
        var own = Verdicts(values.ParameterValues);
        var nearby = moved.Length == 0 ? own : Verdicts(moved);
        void Require(SymmetryVerdict[] verdicts, SymmetryVerdict fault, string message)
        {
            if (Array.IndexOf(verdicts, fault) is >= 0 and int row)
            {
                throw refuse(row, $"the equation of '{values.Variables[row]}' {message}");
            }
        }

        Require(own, SymmetryVerdict.Broken, "does not have the declared symmetry");
        Require(nearby, SymmetryVerdict.Broken, "has the declared symmetry only at special values of the parameters; make those parameters constants");
        Require(own, SymmetryVerdict.Undefined, "is undefined wherever the symmetry was tested; give an initial state near which it is defined");
        return generator with { Harmonics = harmonics };
    }

    /// <summary>
    /// A repeatable number in [0, 1). Neighbours are not in arithmetic progression, which would be a special state.
    /// </summary>
    internal static double Generic(int index) => Math.Abs(Math.Sin(index + 1.0)) * 1e4 % 1;

    private static GeneratorBlock[] Blocks(Generator generator, int dimension, Func<int, string, Exception> refuse)
    {
        var parts = GeneratorBlock.Partition(generator, dimension);
        if (parts.Length == 0)
        {
            throw refuse(0, "the symmetry moves no variable");
        }

        return parts.Sum(part => Math.Pow(part.Variables.Length, 3)) <= Math.Pow(Limits.SymmetryBlock, 3)
            ? Array.ConvertAll(parts, part => new GeneratorBlock(generator, part.Variables, part.Entries))
            : throw refuse(parts[0].Variables[0], $"the symmetry mixes too many variables with each other; the limit is one set of {Limits.SymmetryBlock}");
    }

    private static int Harmonics(GeneratorBlock block, ModelValues values, Func<int, string, Exception> refuse)
    {
        int first = block.Variables[0];
        double frequency = Math.Round(block.Frequency());
        return frequency > Limits.SymmetryFrequency ? throw refuse(first, $"the symmetry turns '{values.Variables[first]}' faster than the limit of {Limits.SymmetryFrequency}")
            : frequency >= 1 && block.Gap() <= ClosingTolerance ? (int)frequency
            : throw refuse(first, $"the symmetry does not bring '{values.Variables[first]}' back after an angle of 2*pi; it must be a rotation with whole frequencies");
    }

    /// <summary>
    /// States near the initial one, where the field is likely to be defined, and around the origin at scales that bring
    /// out terms of each degree.
    /// </summary>
    private static IEnumerable<SymmetrySamples> Samples(double[] start, double[] parameters, bool isWide)
    {
        int drawn = parameters.Length;
        SymmetrySamples Draw(Func<double, double, double> place) => new(
            parameters,
            [.. Enumerable.Range(0, StatesOfScale).Select(k => Array.ConvertAll(start, value => place(value, k == 0 ? Generic(drawn++) : (2 * Generic(drawn++)) - 1)))],
            10 * Generic(drawn++));

        double size = start.Max(Math.Abs) is > 0 and var largest ? largest : 1;
        yield return Draw((value, offset) => value + (0.1 * offset * (value == 0 ? size : value)));
        foreach (double scale in isWide ? [1, 1e-3, 1e-9, 1e4] : (double[])[1])
        {
            yield return Draw((_, offset) => scale * offset);
        }
    }
}
