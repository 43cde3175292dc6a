namespace Sets.Planning.Kernels;

/// <summary>Small linear algebra in plain doubles that allocates nothing. Matrices are stored by rows.</summary>
internal static class Dense
{
    /// <summary>Over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>y += factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        for (int i = 0; i < x.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    public static void Scale(double factor, Span<double> x)
    {
        foreach (ref double entry in x)
        {
            entry *= factor;
        }
    }

    /// <summary>To a length of 1. Zero stays zero.</summary>
    public static void Normalize(Span<double> x) => Scale(1 / Math.Sqrt(Dot(x, x) + 1e-300), x);

    /// <summary>Of those below infinity; −1 if there is none.</summary>
    public static int IndexOfLeast(ReadOnlySpan<double> values)
    {
        (double least, int index) = (double.PositiveInfinity, -1);
        for (int i = 0; i < values.Length; i++)
        {
            (least, index) = values[i] < least ? (values[i], i) : (least, index);
        }

        return index;
    }

    /// <summary>The largest magnitude.</summary>
    public static double Largest(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double entry in x)
        {
            largest = Math.Max(largest, Math.Abs(entry));
        }

        return largest;
    }

    /// <summary>Replaces the lower triangle of a positive definite matrix by its Cholesky factor.</summary>
    public static void Factor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, size);
            for (int j = 0; j <= i; j++)
            {
                double rest = row[j] - Dot(row[..j], matrix[(j * size)..]);
                row[j] = j < i ? rest / matrix[(j * size) + j] : Math.Sqrt(rest);
            }
        }
    }

    /// <summary>Replaces b by the x of L·Lᵀ·x = b.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        int size = b.Length;
        for (int i = 0; i < size; i++)
        {
            b[i] = (b[i] - Dot(factor.Slice(i * size, i), b)) / factor[(i * size) + i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            b[i] /= factor[(i * size) + i];
            AddScaled(-b[i], factor.Slice(i * size, i), b);
        }
    }
}
