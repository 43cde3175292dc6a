namespace Sets.Planning.Guidance;

/// <summary>A regular grid over up to three positions, and which of its edges the robot can pass. The first axis varies fastest.</summary>
internal sealed class Lattice(int axes, int capacity)
{
    public const int MostAxes = 3, Rings = 3;

    private readonly double[] _origin = new double[axes];
    private readonly int[] _counts = new int[axes], _strides = new int[axes];
    private readonly byte[] _whole = new byte[capacity];
    private long _measured;

    public int Axes => axes;

    public int Count { get; private set; }

    public double Spacing { get; private set; }

    /// <summary>For each point, bit 2a says that it is joined to the next along axis a, and bit 2a + 1 to the one before.</summary>
    public byte[] Links { get; } = new byte[capacity];

    /// <summary>For each point: <see cref="Rings"/> where an edge is cut, and one less for each step away from there.</summary>
    public byte[] Tightness { get; } = new byte[capacity];

    /// <summary>It rises whenever the lattice is laid, or a link changes.</summary>
    public long Version { get; private set; }

    /// <summary>The points of a cube, which follow its lowest in the order of their bits.</summary>
    public int Corners => 1 << axes;

    /// <summary>Covers a box with about so many points, and no more than that. Every edge is taken to be passable.</summary>
    public void Lay(ReadOnlySpan<double> min, ReadOnlySpan<double> max, int points)
    {
        double volume = 1, longest = 1e-9;
        for (int a = 0; a < axes; a++)
        {
            volume *= max[a] - min[a];
            longest = Math.Max(longest, max[a] - min[a]);
        }

        for (Spacing = Math.Max(Math.Pow(volume / points, 1.0 / axes), longest / points); ; Spacing *= 1.05)
        {
            long count = 1;
            for (int a = 0; a < axes; a++)
            {
                _counts[a] = Math.Max((int)Math.Round((max[a] - min[a]) / Spacing), 1);
                _origin[a] = (min[a] + max[a] - ((_counts[a] - 1) * Spacing)) / 2;
                _strides[a] = (int)count;
                count *= _counts[a];
            }

            if (count <= points)
            {
                Count = (int)count;
                Version++;
                LinkAll();
                Array.Copy(Links, _whole, Count);
                return;
            }
        }
    }

    /// <summary>Joins a point to the next along an axis, or parts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Link(int point, int axis, bool isPassable)
    {
        int onward = 1 << (2 * axis), next = point + _strides[axis];
        Version += (Links[point] & onward) != 0 == isPassable ? 0 : 1;
        Links[point] = (byte)(isPassable ? Links[point] | onward : Links[point] & ~onward);
        Links[next] = (byte)(isPassable ? Links[next] | (2 * onward) : Links[next] & ~(2 * onward));
    }

    /// <summary>Writes the <see cref="Tightness"/> of the links as they are.</summary>
    public void MeasureTightness()
    {
        if (_measured == Version)
        {
            return;
        }

        _measured = Version;
        for (int point = 0; point < Count; point++)
        {
            Tightness[point] = (byte)(Links[point] == _whole[point] ? 0 : Rings);
        }

        for (int ring = Rings; ring > 1; ring--)
        {
            for (int point = 0; point < Count; point++)
            {
                for (int links = Tightness[point] == ring ? Links[point] : 0; links != 0; links &= links - 1)
                {
                    ref byte next = ref Tightness[Neighbour(point, int.TrailingZeroCount(links))];
                    next = Math.Max(next, (byte)(ring - 1));
                }
            }
        }
    }

    public int CountAlong(int axis) => _counts[axis];

    public int Stride(int axis) => _strides[axis];

    public int Index(int point, int axis) => point / _strides[axis] % _counts[axis];

    public double CoordinateOf(int index, int axis) => _origin[axis] + (index * Spacing);

    public void PositionOf(int point, Span<double> position)
    {
        for (int a = 0; a < axes; a++)
        {
            (point, int index) = Math.DivRem(point, _counts[a]);
            position[a] = CoordinateOf(index, a);
        }
    }

    /// <summary>The point that bit <paramref name="link"/> of <see cref="Links"/> leads to.</summary>
    public int Neighbour(int point, int link) => point + ((link & 1) == 0 ? _strides[link >> 1] : -_strides[link >> 1]);

    /// <summary>The lowest corner of the cube about a position, and the share of the way across it. NaN is at the origin.</summary>
    public int Locate(ReadOnlySpan<double> position, Span<double> shares)
    {
        int point = 0;
        for (int a = 0; a < axes; a++)
        {
            double at = Math.Min(double.MaxNumber((position[a] - _origin[a]) / Spacing, 0), _counts[a] - 1);
            int index = Math.Max(Math.Min((int)at, _counts[a] - 2), 0);
            shares[a] = at - index;
            point += index * _strides[a];
        }

        return point;
    }

    /// <summary>A corner of a cube that <see cref="Locate"/> found, with its weight in an interpolation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Point, double Weight) Corner(int lowest, int corner, ReadOnlySpan<double> shares)
    {
        double weight = 1;
        for (int a = 0; a < axes; a++)
        {
            bool isUpper = ((corner >> a) & 1) != 0;
            weight *= isUpper ? shares[a] : 1 - shares[a];
            lowest += isUpper && _counts[a] > 1 ? _strides[a] : 0;
        }

        return (lowest, weight);
    }

    private void LinkAll()
    {
        Array.Clear(Links, 0, Count);
        for (int axis = 0; axis < axes; axis++)
        {
            for (int block = 0, size = _strides[axis] * _counts[axis]; block < Count; block += size)
            {
                for (int point = block; point < block + size - _strides[axis]; point++)
                {
                    Link(point, axis, isPassable: true);
                }
            }
        }
    }
}
