using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sets.Planning.Kernels;

/// <summary>
/// <see cref="MatrixProduct{T}"/> for AVX-512, where eight floats fill half a register: two entries of a column go at once. Each sum is
/// taken in the same order, so no bit of the result differs.
/// </summary>
internal static unsafe class PairedProduct<T>
    where T : unmanaged, ILane<T>
{
    private const int Height = 6;

    private static bool IsOn
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(Slim256<Lane512>) && Avx512DQ.IsSupported;
    }

    /// <summary>Whether the matrix can be the left factor, or the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Takes(in Matrix<T> a) => IsOn && a.RowStride == 1 && a.Rows >= Height;

    /// <summary>y = A·x, twelve rows at a time.</summary>
    public static void Apply(in Matrix<T> a, T* x, T* y)
    {
        nint apart = Math.Min(Height, a.Rows - Height), step = a.ColumnStride;
        for (nint top = 0; top < a.Rows; top += 2 * Height)
        {
            nint i = Math.Min(top, a.Rows - Height - apart);
            Vector512<float> y0 = default, y1 = default, y2 = default, y3 = default, y4 = default, y5 = default;
            for (T* upper = a.Data + i, entry = x, end = x + a.Columns; entry < end; entry++, upper += step)
            {
                Vector512<float> factor = Twice(entry);
                Accumulate(upper, factor, ref y0, ref y1, ref y2);
                Accumulate(upper + apart, factor, ref y3, ref y4, ref y5);
            }

            Store(y + i, y0, y1, y2);
            Store(y + i + apart, y3, y4, y5);
        }
    }

    /// <summary>C = A·B in tiles of 6 × 3. For the lower triangle, it leaves out those that lie wholly above the diagonal.</summary>
    public static void Tiles(in Matrix<T> a, in Matrix<T> b, in Matrix<T> c, bool isLower)
    {
        nint columns = c.Columns, width = Math.Min(columns, 3), second = Math.Min(width - 1, 1), third = width - 1;
        nint aStep = a.ColumnStride, length = aStep * a.Columns, bStep = b.RowStride;
        nint b1 = second * b.ColumnStride, b2 = third * b.ColumnStride;
        for (nint top = 0; top < c.Rows; top += Height)
        {
            nint i = Math.Min(top, c.Rows - Height), right = isLower ? Math.Min(i + Height, columns) : columns;
            for (nint left = 0; left < right; left += 3)
            {
                nint j = Math.Min(left, columns - width);
                Vector512<float> c00 = default, c10 = default, c20 = default, c01 = default, c11 = default, c21 = default;
                Vector512<float> c02 = default, c12 = default, c22 = default;
                for (T* x = a.Data + i, y = b.Data + (j * b.ColumnStride), end = x + length; x < end; x += aStep, y += bStep)
                {
                    Vector512<float> x0 = Pair(x), x1 = Pair(x + 2), x2 = Pair(x + 4);
                    Accumulate(x0, x1, x2, Twice(y), ref c00, ref c10, ref c20);
                    Accumulate(x0, x1, x2, Twice(y + b1), ref c01, ref c11, ref c21);
                    Accumulate(x0, x1, x2, Twice(y + b2), ref c02, ref c12, ref c22);
                }

                T* to = c.Data + i + (j * c.ColumnStride);
                Store(to, c00, c10, c20);
                Store(to + (second * c.ColumnStride), c01, c11, c21);
                Store(to + (third * c.ColumnStride), c02, c12, c22);
            }
        }
    }

    /// <summary>A plane rotation of a row and the next, as far as pairs go. Returns the first entry that it left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Rotate(T* row, T* next, T cos, T sin)
    {
        if (IsOn)
        {
            Vector512<float> c = Twice(cos), s = Twice(sin);
            for (T* last = next - 1; row < last; row += 2, next += 2)
            {
                Vector512<float> x = Pair(row), y = Pair(next);
                Avx512F.FusedMultiplyAddNegated(y, s, c * x).Store((float*)row);
                Avx512F.FusedMultiplyAdd(x, s, c * y).Store((float*)next);
            }
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Twice(T entry) =>
        Unsafe.BitCast<T, Vector256<float>>(entry).ToVector512Unsafe().WithUpper(Unsafe.BitCast<T, Vector256<float>>(entry));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Pair(T* first) => *(Vector512<float>*)first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Twice(T* entry) => Avx512DQ.BroadcastVector256ToVector512((float*)entry);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(T* x, Vector512<float> by, ref Vector512<float> y0, ref Vector512<float> y1, ref Vector512<float> y2) =>
        Accumulate(Pair(x), Pair(x + 2), Pair(x + 4), by, ref y0, ref y1, ref y2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector512<float> x0, Vector512<float> x1, Vector512<float> x2, Vector512<float> by,
        ref Vector512<float> y0, ref Vector512<float> y1, ref Vector512<float> y2)
    {
        y0 = Avx512F.FusedMultiplyAdd(x0, by, y0);
        y1 = Avx512F.FusedMultiplyAdd(x1, by, y1);
        y2 = Avx512F.FusedMultiplyAdd(x2, by, y2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T* to, Vector512<float> first, Vector512<float> second, Vector512<float> third)
    {
        first.Store((float*)to);
        second.Store((float*)(to + 2));
        third.Store((float*)(to + 4));
    }
}
