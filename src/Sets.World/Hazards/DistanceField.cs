using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sets.World;

/// <summary>
/// The signed Euclidean distance, in cells, from each corner of a grid to the edge of the blocked cells; negative inside them.
/// The point of a cell nearest to a corner is itself a corner, so corners give exact distances where cell centres would not.
/// Built in linear time: a sweep down and up the columns, then the lower envelope of parabolas along each row.
/// A row that is near an edge throughout, as in a lidar's grid, is several times quicker by trying every nearby column in vectors.
/// </summary>
internal sealed class DistanceField
{
    /// <summary>Distances are kept in 16 bits, rounded toward zero, so a 4000 × 4000 map takes 32 MB.</summary>
    private const int StepsPerCell = 16;
    private const short Farthest = short.MaxValue / StepsPerCell;

    /// <summary>Below this many cells, a sum of two squares fits in 16 bits, and a root in floats rounds to the right step.</summary>
    private const int Near = 180;

    private readonly short[] _corners;
    private readonly int _columns, _rows;
    private readonly bool _outsideIsBlocked;

    public DistanceField(CellMask cells)
    {
        _columns = cells.Width + 1;
        _rows = cells.Height + 1;
        _outsideIsBlocked = cells.OutsideIsBlocked;
        _corners = GC.AllocateUninitializedArray<short>(_columns * _rows);
        SweepColumns(cells);
        var hull = new (long Column, long Lift)[_columns];
        ushort[] squares = new ushort[_columns + (2 * Near) + Vector<ushort>.Count];
        short[] steps = new short[_columns + Vector<short>.Count];
        Array.Fill(squares, (ushort)(Near * Near));
        for (int row = 0; row < _rows; row++)
        {
            if (!TryNearRow(Row(row), squares, steps))
            {
                SweepRow(Row(row), steps, hull);
            }

            StoreSigned(cells, row, steps);
        }
    }

    /// <summary>
    /// A bound that the distance from a point to the blocked cells is never below. It is within 1.5 cells of it on the map.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AtLeast(double x, double y)
    {
        int column = Index(x + 0.5, _columns - 1), row = Index(y + 0.5, _rows - 1);
        double dx = x - column, dy = y - row, offset = Math.Sqrt((dx * dx) + (dy * dy));
        double bound = At(column, row) - offset;
        return _outsideIsBlocked ? bound : Math.Max(bound, offset - 1);
    }

    /// <summary>The distance at a point, interpolated between the corners of its cell. Continuous, and not a bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Interpolate(double x, double y) => x >= 0 && y >= 0 && x < _columns - 1 && y < _rows - 1
        ? Between(double.ConvertToIntegerNative<int>(x), double.ConvertToIntegerNative<int>(y), x, y)
        : Extrapolate(x, y);

    private double Extrapolate(double x, double y)
    {
        double onX = Math.Clamp(x, 0, _columns - 1), onY = Math.Clamp(y, 0, _rows - 1);
        double offMap = Math.Sqrt(((x - onX) * (x - onX)) + ((y - onY) * (y - onY)));
        return Between(Index(x, _columns - 2), Index(y, _rows - 2), onX, onY) + (_outsideIsBlocked ? -offMap : offMap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Between(int column, int row, double x, double y)
    {
        int at = (row * _columns) + column, first = _corners[at], second = _corners[at + _columns];
        double below = first + ((_corners[at + 1] - first) * (x - column));
        double above = second + ((_corners[at + _columns + 1] - second) * (x - column));
        return (below + ((above - below) * (y - row))) * (1.0 / StepsPerCell);
    }

    /// <summary>The whole part, from 0 to a limit. NaN gives one of the two, and the caller's own result is then NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Index(double value, int most) =>
        (int)Math.Min((uint)double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(value, 0), most)), (uint)most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(int column, int row) => _corners[(row * _columns) + column] * (1.0 / StepsPerCell);

    /// <summary>Leaves in each corner the number of rows to the nearest corner of its column where blocked and free cells meet.</summary>
    private void SweepColumns(CellMask cells)
    {
        for (int row = 0; row < _rows; row++)
        {
            Span<short> line = Row(row);
            line.Fill(Farthest);
            if (row > 0)
            {
                Lower(line, Row(row - 1));
            }

            ulong leftBelow = cells.OutsideIsBlocked ? 1UL : 0, leftAbove = leftBelow;
            for (int word = 0; 64 * word < _columns; word++)
            {
                ulong below = cells.Word(row - 1, word), above = cells.Word(row, word);
                ulong edges = (below ^ above) | (below ^ ((below << 1) | leftBelow)) | (above ^ ((above << 1) | leftAbove));
                for (; edges != 0; edges &= edges - 1)
                {
                    line[(64 * word) + BitOperations.TrailingZeroCount(edges)] = 0;
                }

                leftBelow = below >> 63;
                leftAbove = above >> 63;
            }
        }

        for (int row = _rows - 2; row >= 0; row--)
        {
            Lower(Row(row), Row(row + 1));
        }
    }

    /// <summary>No corner is more than one row further than its neighbour.</summary>
    private static void Lower(Span<short> line, ReadOnlySpan<short> neighbours)
    {
        int column = 0;
        for (; column + Vector<short>.Count <= line.Length; column += Vector<short>.Count)
        {
            Vector<short> further = new Vector<short>(neighbours[column..]) + Vector<short>.One;
            Vector.Min(new Vector<short>(line[column..]), further).CopyTo(line[column..]);
        }

        for (; column < line.Length; column++)
        {
            line[column] = (short)Math.Min(line[column], neighbours[column] + 1);
        }
    }

    /// <summary>
    /// d²(x) = min over q of (x − q)² + g(q)² = x² + min of (lift − 2xq), where lift = q² + g(q)². So the parabolas of the envelope are
    /// the lower convex hull of the points (q, lift), which takes no division to find.
    /// </summary>
    private static void SweepRow(ReadOnlySpan<short> line, Span<short> steps, Span<(long Column, long Lift)> hull)
    {
        int count = 0;
        (long Column, long Lift) last = default, before = default;
        for (int q = 0; q < line.Length; q++)
        {
            long lift = ((long)q * q) + (line[q] * line[q]);
            while (count > 1 && (lift - last.Lift) * (last.Column - before.Column) <= (last.Lift - before.Lift) * (q - last.Column))
            {
                count--;
                last = before;
                before = hull[Math.Max(count - 2, 0)];
            }

            before = last;
            last = (q, lift);
            hull[count++] = last;
        }

        for (int x = 0, k = 0; x < line.Length; x++)
        {
            long least = hull[k].Lift - (2 * x * hull[k].Column);
            while (k + 1 < count && hull[k + 1].Lift - (2 * x * hull[k + 1].Column) is var next && next <= least)
            {
                least = next;
                k = k + 1;
            }

            steps[x] = (short)(Math.Sqrt(least + ((long)x * x)) * StepsPerCell);
        }
    }

    /// <summary>The same, unless some corner is not <see cref="Near"/> an edge. The squares have that many far ones on each side.</summary>
    private static bool TryNearRow(ReadOnlySpan<short> line, Span<ushort> squares, Span<short> steps)
    {
        int lanes = Vector<ushort>.Count;
        Span<ushort> own = squares[Near..];
        MemoryMarshal.Cast<short, ushort>(line).CopyTo(own);
        for (int x = 0; x < line.Length; x += lanes)
        {
            // Past the row's end this squares what is far already, which stays far.
            Vector<ushort> rows = Vector.Min(new Vector<ushort>(own[x..]), new Vector<ushort>(Near));
            (rows * rows).CopyTo(own[x..]);
        }

        for (int x = 0; x < line.Length; x += lanes)
        {
            // Lanes past the row's end start at zero, and so hold nothing up.
            ref ushort here = ref squares.Slice(x, (2 * Near) + lanes)[Near];
            Vector<ushort> least = Vector.LoadUnsafe(ref here)
                & Vector.LessThan(Vector<ushort>.Indices, new Vector<ushort>((ushort)Math.Min(line.Length - x, lanes)));
            for (int aside = 1; aside < Near && Vector.GreaterThanAny(least, Square(aside)); aside += 2)
            {
                least = Vector.Min(least, Vector.Min(Via(ref here, aside), Via(ref here, aside + 1)));
            }

            if (Vector.GreaterThanOrEqualAny(least, Square(Near)))
            {
                return false;
            }

            Vector.Widen(least, out Vector<uint> low, out Vector<uint> high);
            Vector.Narrow(ToSteps(low), ToSteps(high)).CopyTo(steps[x..]);
        }

        return true;

        static Vector<ushort> Square(int cells) => new((ushort)(cells * cells));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ushort> Via(ref ushort here, int aside) => Square(aside)
            + Vector.Min(Vector.LoadUnsafe(ref Unsafe.Subtract(ref here, aside)), Vector.LoadUnsafe(ref Unsafe.Add(ref here, aside)));

        static Vector<int> ToSteps(Vector<uint> squared) =>
            Vector.ConvertToInt32Native(Vector.SquareRoot(Vector.ConvertToSingle(Vector.AsVectorInt32(squared))) * StepsPerCell);
    }

    private void StoreSigned(CellMask cells, int row, Span<short> steps)
    {
        var bits = Vector128.Create((short)1, 2, 4, 8, 16, 32, 64, 128);
        ulong blocked = 0;
        for (int x = 0; x < _columns; x += Vector128<short>.Count)
        {
            blocked = (x & 63) == 0 ? cells.Word(row, x >> 6) : blocked >> Vector128<short>.Count;
            Vector128<short> eight = Vector128.Create<short>(steps[x..]), isBlocked = Vector128.Create((short)blocked) & bits;
            Vector128.ConditionalSelect(Vector128.Equals(isBlocked, bits), -eight, eight).CopyTo(steps[x..]);
        }

        steps[.._columns].CopyTo(Row(row));
    }

    private Span<short> Row(int row) => _corners.AsSpan(row * _columns, _columns);
}
