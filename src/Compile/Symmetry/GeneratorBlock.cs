namespace Tori.Compile;

/// <summary>A set of variables that a generator mixes only with each other, and its dense matrix on them.</summary>
internal sealed class GeneratorBlock
{
    // The balanced matrix D⁻¹AD by rows, so that tolerances do not depend on the variables' units.
    private readonly double[] matrix;
    private readonly double[] scales;
    private readonly int order;

    public GeneratorBlock(Generator generator, int[] variables, int[] entries)
    {
        Variables = variables;
        order = variables.Length;
        matrix = new double[order * order];
        scales = Array.ConvertAll(variables, _ => 1.0);
        foreach (int e in entries)
        {
            matrix[(Array.BinarySearch(variables, generator.Rows[e]) * order) + Array.BinarySearch(variables, generator.Columns[e])] = generator.Values[e];
        }

        Balance();
    }

    public int[] Variables { get; }

    /// <summary>The variables, in ascending order, and the entries of each block.</summary>
    public static (int[] Variables, int[] Entries)[] Partition(Generator generator, int dimension)
    {
        int[] parents = [.. Enumerable.Range(0, dimension)];
        int Root(int variable)
        {
            while (parents[variable] != variable)
            {
                variable = parents[variable] = parents[parents[variable]];
            }

            return variable;
        }

        for (int e = 0; e < generator.Rows.Length; e++)
        {
            int row = Root(generator.Rows[e]);
            parents[row] = Root(generator.Columns[e]);
        }

        var members = Enumerable.Range(0, dimension).ToLookup(Root);
        return [.. Enumerable.Range(0, generator.Rows.Length).GroupBy(e => Root(generator.Rows[e])).Select(block => (members[block.Key].ToArray(), block.ToArray()))];
    }

    /// <summary>The largest size of an eigenvalue, as the limit of ‖Aᵏ‖^(1/k).</summary>
    public double Frequency()
    {
        double[] power = matrix;
        double logarithm = 0;
        for (double weight = 1; weight > 1e-9; weight /= 2)
        {
            double norm = Norm(power);
            if (norm == 0)
            {
                return 0;
            }

            logarithm += weight * Math.Log(norm);
            power = Array.ConvertAll(power, value => value / norm);
            power = Multiply(power, power);
        }

        return Math.Exp(logarithm);
    }

    /// <summary>How far e^{2πA} is from the identity.</summary>
    public double Gap() => Norm(ExponentialLessIdentity(2 * Math.PI));

    /// <summary>The entries of e^{sA} − I.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Displacement(double angle) =>
        ExponentialLessIdentity(angle).Select((value, k) => (Variables[k / order], Variables[k % order], value * scales[k / order] / scales[k % order]));

    private double Norm(double[] values) => values.Chunk(order).Select(row => row.Sum(Math.Abs)).Aggregate(Math.Max);

    // Scaling and squaring. Twelve terms reach rounding level at a norm of 1/4.
    private double[] ExponentialLessIdentity(double angle)
    {
        int squarings = (int)Math.Clamp(Math.Ceiling(Math.Log2(4 * angle * Norm(matrix))), 0, 60);
        double[] step = Array.ConvertAll(matrix, value => Math.ScaleB(angle * value, -squarings)), result = new double[matrix.Length];
        for (int k = 12; k >= 1; k--)
        {
            result = [.. Multiply(step, result).Zip(step, (product, first) => (first + product) / k)];
        }

        for (int k = 0; k < squarings; k++)
        {
            result = [.. Multiply(result, result).Zip(result, (square, value) => square + (2 * value))];
        }

        return result;
    }

    private double[] Multiply(double[] left, double[] right)
    {
        var product = new double[left.Length];
        for (int k = 0; k < left.Length; k++)
        {
            int target = k / order * order, source = k % order * order;
            for (int column = 0; left[k] != 0 && column < order; column++)
            {
                product[target + column] += left[k] * right[source + column];
            }
        }

        return product;
    }

    private void Balance()
    {
        bool changed = true;
        for (int sweep = 0; changed && sweep < 100; sweep++)
        {
            changed = false;
            for (int i = 0; i < order; i++)
            {
                double row = 0, column = 0;
                for (int k = 0; k < order; k++)
                {
                    row += k == i ? 0 : Math.Abs(matrix[(i * order) + k]);
                    column += k == i ? 0 : Math.Abs(matrix[(k * order) + i]);
                }

                // A variable that only drives or only follows has a free scale, and its coupling is brought to size 1.
                double exponent = row == 0 ? -Math.Log2(column) : column == 0 ? Math.Log2(row) : (Math.Log2(row) - Math.Log2(column)) / 2;
                if (double.IsFinite(exponent) && Math.Abs(exponent) >= 1)
                {
                    Rescale(i, (int)exponent);
                    changed = true;
                }
            }
        }
    }

    private void Rescale(int variable, int exponent)
    {
        scales[variable] = Math.ScaleB(scales[variable], exponent);
        for (int k = 0; k < order; k++)
        {
            matrix[(variable * order) + k] = Math.ScaleB(matrix[(variable * order) + k], -exponent);
            matrix[(k * order) + variable] = Math.ScaleB(matrix[(k * order) + variable], exponent);
        }
    }
}
