using System.Diagnostics;

namespace Sets.Planning.Kernels;

/// <summary>
/// A strided view of a matrix whose every entry is a lane: one matrix a branch. A <see cref="Workspace{T}"/> owns the memory.
/// </summary>
internal readonly unsafe struct Matrix<T>(T* data, int rows, int columns, nint rowStride, nint columnStride)
    where T : unmanaged, ILane<T>
{
    public readonly T* Data = data;
    public readonly int Rows = rows, Columns = columns;
    public readonly nint RowStride = rowStride, ColumnStride = columnStride;

    public Matrix<T> Transposed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Data, Columns, Rows, ColumnStride, RowStride);
    }

    /// <summary>Every entry, of a view with no gaps.</summary>
    public Span<T> Span => new(Data, Rows * Columns);

    /// <summary>An entry of a vector.</summary>
    public ref T this[int index] => ref Data[index];

    public ref T this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)row < Rows && (uint)column < Columns);
            return ref Data[(row * RowStride) + (column * ColumnStride)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int row) => Data + (row * RowStride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix<T> RowBlock(int first, int count) => new(Row(first), count, Columns, RowStride, ColumnStride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix<T> ColumnBlock(int first, int count) => new(Data + (first * ColumnStride), Rows, count, RowStride, ColumnStride);

    /// <summary>Makes a square matrix symmetric, from its lower triangle.</summary>
    public void MirrorLower()
    {
        for (int i = 1; i < Rows; i++)
        {
            for (T* from = Row(i), to = Data + (i * ColumnStride); from != to; from += ColumnStride, to += RowStride)
            {
                *to = *from;
            }
        }
    }

    public void CopyTo(in Matrix<T> target)
    {
        nint step = ColumnStride, targetStep = target.ColumnStride;
        for (int i = 0; i < Rows; i++)
        {
            for (T* from = Row(i), to = target.Row(i), end = from + (Columns * step); from < end; from += step, to += targetStep)
            {
                *to = *from;
            }
        }
    }
}
