namespace Tori.Compile;

/// <summary>
/// Tests F(Rx) = R F(x) for one generic rotation R. This needs no Jacobian, which for a delegate may be only a
/// difference quotient.
/// </summary>
internal sealed class DelegateSymmetryTest(FieldKernels kernels, GeneratorBlock[] blocks)
{
    private const double Tolerance = 1e-10;
    private const double Step = 1e-6;
    private const double Margin = 100;

    // An angle of one radian is no rational part of a turn, so its multiples come near every rotation.
    private readonly Generator displacement = Generator.Of(blocks.SelectMany(block => block.Displacement(1)));

    public SymmetryVerdict[] Run(SymmetrySamples samples)
    {
        double[] Field(double[] state)
        {
            var result = new double[state.Length];
            kernels.Field(new GridPoints(samples.Parameters, [samples.Time], state), result);
            return result;
        }

        var defects = new double?[kernels.Dimension];
        var allowed = new double[kernels.Dimension];
        foreach (double[] state in samples.States)
        {
            double[] turned = Turn(state), image = Field(turned), expected = Turn(Field(state));
            double[] Beside(double step) =>
                Field([.. turned.Select((value, i) => value * (1 + (step * SymmetryCheck.Generic(i))))]);

            // A second difference shows the noise of a field whose terms cancel.
            double[] ahead = Beside(Step), behind = Beside(-Step);
            for (int row = 0; row < defects.Length; row++)
            {
                double defect = Math.Abs(image[row] - expected[row]), noise = Math.Abs(ahead[row] - (2 * image[row]) + behind[row]);
                if (double.IsFinite(defect + noise))
                {
                    defects[row] = Math.Max(defects[row] ?? 0, defect);
                    allowed[row] = Math.Max(allowed[row], (Tolerance * Math.Abs(image[row])) + (Margin * noise));
                }
            }
        }

        return [.. defects.Zip(allowed, (defect, bound) => defect is null ? SymmetryVerdict.Undefined : defect <= bound ? SymmetryVerdict.Holds : SymmetryVerdict.Broken)];
    }

    private double[] Turn(double[] vector)
    {
        double[] result = [.. vector];
        for (int e = 0; e < displacement.Rows.Length; e++)
        {
            result[displacement.Rows[e]] += displacement.Values[e] * vector[displacement.Columns[e]];
        }

        return result;
    }
}
