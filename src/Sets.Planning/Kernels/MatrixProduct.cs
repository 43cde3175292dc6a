using System.Diagnostics;

namespace Sets.Planning.Kernels;

/// <summary>Products of lane matrices. The result must not overlap a factor.</summary>
/// <remarks>
/// A tile of 4 × 3 results stays in registers: twelve multiply-adds for seven loads, within AVX2's sixteen registers. The last tile
/// overlaps the one before, and in a matrix smaller than a tile the last row or column is repeated, so there are no edge cases.
/// </remarks>
internal static unsafe class MatrixProduct<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>C = A·B.</summary>
    public static void Multiply(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c) => Tiles(a, b, c, isLower: false);

    /// <summary>The lower triangle of C = A·B. What is above it is undefined.</summary>
    public static void MultiplyLower(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c) => Tiles(a, b, c, isLower: true);

    /// <summary>y = A·x.</summary>
    /// <remarks>Six sums at once hide most of a multiply-add's latency.</remarks>
    public static void Apply(in Matrix<T> a, T* x, T* y)
    {
        if (PairedProduct<T>.Takes(a))
        {
            PairedProduct<T>.Apply(a, x, y);
            return;
        }

        nint last = Math.Min(a.Rows, 6) - 1, down = a.RowStride * sizeof(T), step = a.ColumnStride * sizeof(T);
        nint i1 = Math.Min(1, last), i2 = Math.Min(2, last), i3 = Math.Min(3, last), i4 = Math.Min(4, last);
        nint a1 = i1 * down, a2 = i2 * down, a3 = i3 * down, a4 = i4 * down, a5 = last * down;
        T* end = x + a.Columns;
        for (int left = a.Rows; left > 0; left -= 6)
        {
            nint i = a.Rows - Math.Max(left, last + 1);
            byte* at = (byte*)a.Data + (i * down);
            T y0 = default, y1 = default, y2 = default, y3 = default, y4 = default, y5 = default;
            for (T* entry = x; entry < end; entry++, at += step)
            {
                T factor = *entry;
                y0 = T.MultiplyAdd(factor, *(T*)at, y0);
                y1 = T.MultiplyAdd(factor, *(T*)(at + a1), y1);
                y2 = T.MultiplyAdd(factor, *(T*)(at + a2), y2);
                y3 = T.MultiplyAdd(factor, *(T*)(at + a3), y3);
                y4 = T.MultiplyAdd(factor, *(T*)(at + a4), y4);
                y5 = T.MultiplyAdd(factor, *(T*)(at + a5), y5);
            }

            T* to = y + i;
            (to[0], to[i1], to[i2], to[i3], to[i4], to[last]) = (y0, y1, y2, y3, y4, y5);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot(T* a, T* b, int count)
    {
        T sum = default;
        for (T* end = a + count; a < end; a++, b++)
        {
            sum = T.MultiplyAdd(*a, *b, sum);
        }

        return sum;
    }

    /// <summary>y += factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(T factor, T* x, T* y, int count)
    {
        for (T* end = x + count; x < end; x++, y++)
        {
            *y = T.MultiplyAdd(factor, *x, *y);
        }
    }

    private static void Tiles(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c, bool isLower)
    {
        Debug.Assert(a.Columns == b.Rows && a.Rows == c.Rows && b.Columns == c.Columns);
        if (PairedProduct<T>.Takes(a) && PairedProduct<T>.Takes(c))
        {
            PairedProduct<T>.Tiles(a, b, c, isLower);
            return;
        }

        nint rows = c.Rows, columns = c.Columns, height = Math.Min(rows, 4), width = Math.Min(columns, 3);
        nint aDown = a.RowStride * sizeof(T), aStep = a.ColumnStride * sizeof(T), length = aStep * a.Columns;
        nint bAcross = b.ColumnStride * sizeof(T), bStep = b.RowStride * sizeof(T);
        nint cDown = c.RowStride * sizeof(T), cAcross = c.ColumnStride * sizeof(T);
        nint a1 = height > 1 ? aDown : 0, a2 = height > 2 ? 2 * aDown : a1, a3 = (height - 1) * aDown;
        nint r1 = height > 1 ? cDown : 0, r2 = height > 2 ? cDown : 0, r3 = height > 3 ? cDown : 0;
        nint b1 = width > 1 ? bAcross : 0, b2 = (width - 1) * bAcross, to1 = width > 1 ? cAcross : 0, to2 = (width - 1) * cAcross;
        for (nint top = 0; top < rows; top += 4)
        {
            nint i = Math.Min(top, rows - height), right = isLower ? Math.Min(i + 4, columns) : columns;
            byte* aRow = (byte*)a.Data + (i * aDown), cRow = (byte*)c.Data + (i * cDown);
            for (nint left = 0; left < right; left += 3)
            {
                nint j = Math.Min(left, columns - width);
                T c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
                T c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
                for (byte* x = aRow, y = (byte*)b.Data + (j * bAcross), end = x + length; x < end; x += aStep, y += bStep)
                {
                    T y0 = *(T*)y, y1 = *(T*)(y + b1), y2 = *(T*)(y + b2);
                    T factor = *(T*)x;
                    c00 = T.MultiplyAdd(factor, y0, c00);
                    c01 = T.MultiplyAdd(factor, y1, c01);
                    c02 = T.MultiplyAdd(factor, y2, c02);
                    factor = *(T*)(x + a1);
                    c10 = T.MultiplyAdd(factor, y0, c10);
                    c11 = T.MultiplyAdd(factor, y1, c11);
                    c12 = T.MultiplyAdd(factor, y2, c12);
                    factor = *(T*)(x + a2);
                    c20 = T.MultiplyAdd(factor, y0, c20);
                    c21 = T.MultiplyAdd(factor, y1, c21);
                    c22 = T.MultiplyAdd(factor, y2, c22);
                    factor = *(T*)(x + a3);
                    c30 = T.MultiplyAdd(factor, y0, c30);
                    c31 = T.MultiplyAdd(factor, y1, c31);
                    c32 = T.MultiplyAdd(factor, y2, c32);
                }

                byte* to = cRow + (j * cAcross);
                Store(to, to1, to2, c00, c01, c02);
                Store(to += r1, to1, to2, c10, c11, c12);
                Store(to += r2, to1, to2, c20, c21, c22);
                Store(to + r3, to1, to2, c30, c31, c32);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(byte* to, nint to1, nint to2, T first, T second, T third)
    {
        *(T*)to = first;
        *(T*)(to + to1) = second;
        *(T*)(to + to2) = third;
    }
}
