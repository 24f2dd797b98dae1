namespace Tori.Solvers.LinearAlgebra;

/// <summary>Eigenvalues of a real matrix: balancing, reduction to Hessenberg form, and double-shift QR steps.</summary>
internal static class Eigenvalues
{
    /// <summary>Just above the machine epsilon.</summary>
    private const double Rounding = 2.3e-16;

    /// <summary>An eigenvalue usually takes a few QR steps. Every tenth uses other shifts, to break a cycle.</summary>
    private const int ExceptionalPeriod = 10, MostSteps = 300;

    /// <summary>
    /// Clustered eigenvalues may never meet the local test of deflation. After this many steps the global one is used,
    /// which is still backward stable.
    /// </summary>
    private const int StepsWithLocalTest = 30;

    /// <summary>Balancing only improves accuracy, so it can stop unfinished.</summary>
    private const int MostBalancingSweeps = 50;

    /// <summary>A smaller vector counts as zero, since scaling it up could overflow.</summary>
    private const double SmallestReflected = 1e-300;

    /// <summary>A real eigenvalue has an imaginary part of exactly zero.</summary>
    public static Complex[] Of(ReadOnlySpan<double> matrix, int n)
    {
        double[] a = matrix.ToArray();
        if (!double.IsFinite(Vectors.MaxAbs(a)))
            throw new SolverException("the linearisation is not finite");
        Work.Add(n * n * (60L + 5L * n));
        Balance(a, n);
        var reflector = new double[Math.Max(n, 3)];
        var work = new double[n];
        ReduceToHessenberg(a, n, reflector, work);

        var values = new Complex[n];
        double size = Vectors.MaxAbs(a);
        for (int high = n - 1, steps = 0; high >= 0;)
        {
            int low = Deflate(a, n, high, size, globally: steps > StepsWithLocalTest);
            if (low < high - 1)
            {
                steps++;
                if (steps > MostSteps)
                    throw new SolverException("the eigenvalues did not converge");
                DoubleShiftStep(a, n, low, high, exceptional: steps % ExceptionalPeriod == 0, reflector, work);
                continue;
            }
            if (low == high)
            {
                values[high] = a[high * n + high];
            }
            else
            {
                (values[low], values[high]) =
                    OfTwoByTwo(a[low * n + low], a[low * n + high], a[high * n + low], a[high * n + high]);
            }
            high = low - 1;
            steps = 0;
        }
        return values;
    }

    /// <summary>Replaces A by D⁻¹AD with rows and columns of like size, and returns the powers of two in D.</summary>
    public static double[] Balance(double[] a, int n)
    {
        var scales = new double[n];
        Array.Fill(scales, 1);
        bool changed = true;
        for (int sweep = 0; changed && sweep < MostBalancingSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < n; i++)
            {
                double row = 0, column = 0;
                for (int j = 0; j < n; j++)
                {
                    if (j == i)
                        continue;
                    row += Math.Abs(a[i * n + j]);
                    column += Math.Abs(a[j * n + i]);
                }
                if (row == 0 || column == 0 || (row < 4 * column && column < 4 * row))
                    continue;
                double factor = Math.ScaleB(1, (int)Math.Round((Math.Log2(row) - Math.Log2(column)) / 2));
                for (int j = 0; j < n; j++)
                {
                    a[i * n + j] /= factor;
                    a[j * n + i] *= factor;
                }
                scales[i] *= factor;
                changed = true;
            }
        }
        return scales;
    }

    private static void ReduceToHessenberg(double[] a, int n, double[] reflector, double[] work)
    {
        for (int k = 0; k < n - 2; k++)
        {
            for (int i = k + 1; i < n; i++)
                reflector[i - k - 1] = a[i * n + k];
            Reflect(a, n, reflector.AsSpan(0, n - k - 1), k + 1, k..n, 0..n, work);
            for (int i = k + 2; i < n; i++)
                a[i * n + k] = 0;
        }
    }

    /// <summary>Zeroes the last negligible subdiagonal entry up to row high, and returns its row, or else 0.</summary>
    private static int Deflate(double[] a, int n, int high, double size, bool globally)
    {
        for (int low = high; low > 0; low--)
        {
            double local = Math.Abs(a[low * n + low]) + Math.Abs(a[(low - 1) * (n + 1)]);
            if (Math.Abs(a[low * n + low - 1]) <= Rounding * (local == 0 || globally ? size : local))
            {
                a[low * n + low - 1] = 0;
                return low;
            }
        }
        return 0;
    }

    private static (Complex, Complex) OfTwoByTwo(double a, double b, double c, double d)
    {
        double half = (a - d) / 2;
        double discriminant = half * half + b * c;
        double root = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
            return (new Complex((a + d) / 2, root), new Complex((a + d) / 2, -root));
        double offset = half + Math.CopySign(root, half);
        return (d + offset, offset == 0 ? d : d - b * c / offset);
    }

    /// <summary>Francis's implicit step on the block low..high: it makes a bulge and chases it down.</summary>
    private static void DoubleShiftStep(
        double[] a, int n, int low, int high, bool exceptional, double[] reflector, double[] work)
    {
        double At(int i, int j) => a[i * n + j];
        double p = At(high - 1, high - 1), q = At(high, high);
        double coupling = At(high - 1, high) * At(high, high - 1);
        if (exceptional)
        {
            // The customary ad hoc shifts.
            double kick = Math.Abs(At(high, high - 1)) + Math.Abs(At(high - 1, high - 2));
            q += 0.75 * kick;
            p = q;
            coupling = -0.4375 * kick * kick;
        }
        // The first column of (A − σ₁)(A − σ₂), with σ the eigenvalues of the last 2×2 block.
        reflector[0] = (At(low, low) - p) * (At(low, low) - q) - coupling + At(low, low + 1) * At(low + 1, low);
        reflector[1] = At(low + 1, low) * (At(low, low) - p + (At(low + 1, low + 1) - q));
        reflector[2] = At(low + 1, low) * At(low + 2, low + 1);
        for (int k = low; k < high; k++)
        {
            int length = Math.Min(3, high - k + 1);
            for (int i = 0; k > low && i < length; i++)
                reflector[i] = At(k + i, k - 1);
            Range columns = Math.Max(low, k - 1)..(high + 1);
            Range rows = low..Math.Min(high + 1, k + 4);
            Reflect(a, n, reflector.AsSpan(0, length), k, columns, rows, work);
            for (int i = 1; k > low && i < length; i++)
                a[(k + i) * n + k - 1] = 0;
        }
    }

    /// <summary>
    /// A ← H A H within the given ranges, where H acts from index <paramref name="first"/> and maps v to a multiple of
    /// e₀.
    /// </summary>
    private static void Reflect(double[] a, int n, Span<double> v, int first, Range columns, Range rows, double[] work)
    {
        double size = Vectors.MaxAbs(v);
        if (size < SmallestReflected)
            return;
        Vectors.Scale(v, 1 / size);
        double norm = Math.CopySign(Vectors.Norm(v), v[0]);
        v[0] += norm;
        double factor = -1 / (norm * v[0]);
        var products = work.AsSpan(columns);
        products.Clear();
        for (int i = 0; i < v.Length; i++)
            Vectors.AddScaled(products, v[i], a.AsSpan((first + i) * n, n)[columns]);
        for (int i = 0; i < v.Length; i++)
            Vectors.AddScaled(a.AsSpan((first + i) * n, n)[columns], factor * v[i], products);
        for (int i = rows.Start.Value; i < rows.End.Value; i++)
        {
            var row = a.AsSpan(i * n + first, v.Length);
            if (v.Length == 3)
            {
                double sum = factor * (row[0] * v[0] + row[1] * v[1] + row[2] * v[2]);
                row[0] += sum * v[0];
                row[1] += sum * v[1];
                row[2] += sum * v[2];
            }
            else
            {
                Vectors.AddScaled(row, factor * Vectors.Dot(row, v), v);
            }
        }
    }
}
