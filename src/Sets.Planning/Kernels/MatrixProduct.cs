using System.Diagnostics;

namespace Sets.Planning.Kernels;

/// <summary>Products of lane matrices. The result must not overlap a factor.</summary>
/// <remarks>
/// A tile of 4 × 3 results stays in registers: twelve multiply-adds for seven loads, within AVX2's sixteen registers. A tile that hangs
/// over an edge repeats the last row or column, so there are no edge cases.
/// </remarks>
internal static unsafe class MatrixProduct<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>C = A·B.</summary>
    public static void Multiply(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c)
    {
        Debug.Assert(a.Columns == b.Rows && a.Rows == c.Rows && b.Columns == c.Columns);
        for (int i = 0; i < c.Rows; i += 4)
        {
            for (int j = 0; j < c.Columns; j += 3)
            {
                Tile(a, b, c, i, j);
            }
        }
    }

    /// <summary>C = A·B, where the product is known to be symmetric: the lower triangle is computed, and mirrored.</summary>
    public static void MultiplySymmetric(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c)
    {
        for (int i = 0; i < c.Rows; i += 4)
        {
            for (int j = 0; j < Math.Min(i + 4, c.Columns); j += 3)
            {
                Tile(a, b, c, i, j);
            }
        }

        Matrix<T> result = c;
        for (int i = 1; i < result.Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                result[j, i] = result[i, j];
            }
        }
    }

    /// <summary>y = A·x.</summary>
    public static void Apply(in Matrix<T> a, T* x, T* y)
    {
        int last = a.Rows - 1;
        nint step = a.ColumnStride;
        T* end = x + a.Columns;
        for (int i = 0; i <= last; i += 4)
        {
            int i1 = Math.Min(i + 1, last), i2 = Math.Min(i + 2, last), i3 = Math.Min(i + 3, last);
            T* a0 = a.Row(i), a1 = a.Row(i1), a2 = a.Row(i2), a3 = a.Row(i3);
            T y0 = default, y1 = default, y2 = default, y3 = default;
            for (T* entry = x; entry < end; entry++, a0 += step, a1 += step, a2 += step, a3 += step)
            {
                T factor = *entry;
                y0 = T.MultiplyAdd(factor, *a0, y0);
                y1 = T.MultiplyAdd(factor, *a1, y1);
                y2 = T.MultiplyAdd(factor, *a2, y2);
                y3 = T.MultiplyAdd(factor, *a3, y3);
            }

            (y[i], y[i1], y[i2], y[i3]) = (y0, y1, y2, y3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot(T* a, T* b, int count)
    {
        T sum = default;
        for (int i = 0; i < count; i++)
        {
            sum = T.MultiplyAdd(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>y += factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(T factor, T* x, T* y, int count)
    {
        for (int i = 0; i < count; i++)
        {
            y[i] = T.MultiplyAdd(factor, x[i], y[i]);
        }
    }

    private static void Tile(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c, int i, int j)
    {
        int i1 = Math.Min(i + 1, c.Rows - 1), i2 = Math.Min(i + 2, c.Rows - 1), i3 = Math.Min(i + 3, c.Rows - 1);
        int j1 = Math.Min(j + 1, c.Columns - 1), j2 = Math.Min(j + 2, c.Columns - 1);
        T* a0 = a.Row(i), a1 = a.Row(i1), a2 = a.Row(i2), a3 = a.Row(i3);
        T* b0 = b.Data + (j * b.ColumnStride), b1 = b.Data + (j1 * b.ColumnStride), b2 = b.Data + (j2 * b.ColumnStride);
        nint aStep = a.ColumnStride * sizeof(T), bStep = b.RowStride * sizeof(T), aEnd = aStep * a.Columns;
        T c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        T c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        for (nint aAt = 0, bAt = 0; aAt < aEnd; aAt += aStep, bAt += bStep)
        {
            T x0 = *(T*)((byte*)b0 + bAt), x1 = *(T*)((byte*)b1 + bAt), x2 = *(T*)((byte*)b2 + bAt);
            T factor = *(T*)((byte*)a0 + aAt);
            c00 = T.MultiplyAdd(factor, x0, c00);
            c01 = T.MultiplyAdd(factor, x1, c01);
            c02 = T.MultiplyAdd(factor, x2, c02);
            factor = *(T*)((byte*)a1 + aAt);
            c10 = T.MultiplyAdd(factor, x0, c10);
            c11 = T.MultiplyAdd(factor, x1, c11);
            c12 = T.MultiplyAdd(factor, x2, c12);
            factor = *(T*)((byte*)a2 + aAt);
            c20 = T.MultiplyAdd(factor, x0, c20);
            c21 = T.MultiplyAdd(factor, x1, c21);
            c22 = T.MultiplyAdd(factor, x2, c22);
            factor = *(T*)((byte*)a3 + aAt);
            c30 = T.MultiplyAdd(factor, x0, c30);
            c31 = T.MultiplyAdd(factor, x1, c31);
            c32 = T.MultiplyAdd(factor, x2, c32);
        }

        nint at0 = j * c.ColumnStride, at1 = j1 * c.ColumnStride, at2 = j2 * c.ColumnStride;
        T* r0 = c.Row(i), r1 = c.Row(i1), r2 = c.Row(i2), r3 = c.Row(i3);
        (r0[at0], r0[at1], r0[at2]) = (c00, c01, c02);
        (r1[at0], r1[at1], r1[at2]) = (c10, c11, c12);
        (r2[at0], r2[at1], r2[at2]) = (c20, c21, c22);
        (r3[at0], r3[at1], r3[at2]) = (c30, c31, c32);
    }
}
