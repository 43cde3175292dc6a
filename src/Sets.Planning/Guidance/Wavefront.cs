using System.Numerics;

namespace Sets.Planning.Guidance;

/// <summary>
/// The length of the way to one goal from each point of a lattice, round the hazards, by fast marching (Sethian, 1996): Dijkstra's
/// algorithm with an update that lets a front cross the cells at any angle. It knows no dynamics, so it only guides.
/// </summary>
internal readonly ref struct Wavefront(Lattice lattice, Span<float> lengths)
{
    /// <summary>A step beside a hazard counts this much more for its squared tightness, so a way keeps to the middle of a gap.</summary>
    private const float Shyness = 0.3f;

    /// <summary>Corners that differ by more spacings than this have a wall between them.</summary>
    private const double Cliff = 20;

    private readonly Span<float> _lengths = lengths;

    /// <summary>Spreads from the points that have a length already. The others must be infinite.</summary>
    /// <param name="front">Empty, with its capacity reserved. It holds the bits of lengths, which sort alike and faster.</param>
    /// <param name="deadline">Ends it early.</param>
    /// <returns>Whether it is done.</returns>
    public bool Spread(PriorityQueue<int, int> front, in Deadline deadline)
    {
        for (int point = 0; point < _lengths.Length; point++)
        {
            if (float.IsFinite(_lengths[point]) && front.Count < front.Capacity)
            {
                front.Enqueue(point, BitConverter.SingleToInt32Bits(_lengths[point]));
            }
        }

        for (int taken = 1; front.TryDequeue(out int point, out int bits); taken++)
        {
            float length = BitConverter.Int32BitsToSingle(bits);
            if (taken % 1024 == 0 && deadline.HasPassed)
            {
                return false;
            }

            for (int links = length > _lengths[point] ? 0 : lattice.Links[point]; links != 0; links &= links - 1)
            {
                int next = lattice.Neighbour(point, BitOperations.TrailingZeroCount(links));
                if (_lengths[next] > length && Arrival(next, length) is var sooner && sooner < _lengths[next]
                    && front.Count < front.Capacity)
                {
                    front.Enqueue(next, BitConverter.SingleToInt32Bits(_lengths[next] = sooner));
                }
            }
        }

        return true;
    }

    /// <summary>Between the corners that the front reached; infinite if it reached none.</summary>
    public double At(ReadOnlySpan<double> position)
    {
        Span<double> shares = stackalloc double[Lattice.MostAxes];
        int lowest = lattice.Locate(position, shares);
        double sum = 0, total = 0, least = double.MaxValue, most = 0;
        for (int corner = 0; corner < lattice.Corners; corner++)
        {
            (int point, double weight) = lattice.Corner(lowest, corner, shares);
            if (_lengths[point] is var length && float.IsFinite(length))
            {
                sum += (weight + 1e-9) * length;
                total += weight + 1e-9;
                least = double.MinNative(least, length);
                most = double.MaxNative(most, length);
            }
        }

        return total == 0 ? double.PositiveInfinity : most - least > Cliff * lattice.Spacing ? most : sum / total;
    }

    /// <summary>The nearest corner that the front reached, or −1.</summary>
    public int Enter(ReadOnlySpan<double> position)
    {
        Span<double> shares = stackalloc double[Lattice.MostAxes];
        (int Point, double Weight) best = (-1, -1);
        for (int lowest = lattice.Locate(position, shares), corner = 0; corner < lattice.Corners; corner++)
        {
            (int Point, double Weight) next = lattice.Corner(lowest, corner, shares);
            best = next.Weight > best.Weight && float.IsFinite(_lengths[next.Point]) ? next : best;
        }

        return best.Point;
    }

    /// <summary>The next point of the way, or −1 at its end. Steps are along the axes, each in proportion to the slope there.</summary>
    /// <param name="point">Where the way is.</param>
    /// <param name="owed">For each axis, the share of a step that is due. It starts as zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Descend(int point, Span<double> owed)
    {
        int next = -1, chosen = 0;
        float here = _lengths[point];
        double total = 0, most = double.NegativeInfinity;
        for (int axis = 0; axis < lattice.Axes; axis++)
        {
            (int lower, float length) = Lower(point, axis);
            if (length < here)
            {
                double due = owed[axis] += here - length;
                total += here - length;
                (next, chosen, most) = due > most ? (lower, axis, due) : (next, chosen, most);
            }
        }

        owed[chosen] -= total;
        return next;
    }

    /// <summary>The lower of a point's two neighbours along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Point, float Length) Lower(int point, int axis)
    {
        int links = lattice.Links[point] >> (2 * axis), stride = lattice.Stride(axis);
        float ahead = (links & 1) != 0 ? _lengths[point + stride] : float.PositiveInfinity;
        float behind = (links & 2) != 0 ? _lengths[point - stride] : float.PositiveInfinity;
        return ahead < behind ? (point + stride, ahead) : (point - stride, behind);
    }

    /// <summary>Solves Σ(T − Tₐ)² = step² over the axes that the front has come along.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Arrival(int point, float settled)
    {
        float step = (float)lattice.Spacing * (1 + (Shyness * lattice.Tightness[point] * lattice.Tightness[point]));
        float count = 0, sum = 0, squares = 0;
        for (int axis = 0; axis < lattice.Axes; axis++)
        {
            if (Lower(point, axis).Length - settled is var behind and <= 0)
            {
                count++;
                sum += behind;
                squares += behind * behind;
            }
        }

        float ahead = (sum + MathF.Sqrt(float.MaxNative((sum * sum) - (count * (squares - (step * step))), 0))) / count;
        return settled + float.MaxNative(ahead, 1e-3f * step);
    }
}
