using System.Numerics;

namespace Sets.World;

/// <summary>Hazards in three dimensions, as small balls on the surfaces that clouds have met. It never changes.</summary>
public sealed class Solids
{
    private const int MostBuckets = 48;

    // The points from a corner of their box, sorted into cubes that are twice as wide as what matters.
    private readonly Vector3[] _points = [];
    private readonly int[] _starts = [];
    private readonly (double X, double Y, double Z) _corner;
    private readonly (int X, int Y, int Z) _counts;
    private readonly double _thickness, _side;

    /// <param name="points">On the surfaces.</param>
    /// <param name="thickness">The radius of each ball.</param>
    /// <param name="matters">The metres from a ball out to which <see cref="Distance"/> must be exact.</param>
    internal Solids((double X, double Y, double Z)[] points, double thickness, double matters)
    {
        if (points.Length == 0)
        {
            return;
        }

        _thickness = thickness;
        _corner = (points.Min(at => at.X), points.Min(at => at.Y), points.Min(at => at.Z));
        Vector3[] offsets = Array.ConvertAll(points, at => OffsetOf(at.X, at.Y, at.Z));
        Vector3 size = offsets.Aggregate(Vector3.Max);
        _side = Math.Max(2 * (matters + thickness), Math.Max(size.X, Math.Max(size.Y, size.Z)) / MostBuckets);
        _counts = ((int)(size.X / _side) + 1, (int)(size.Y / _side) + 1, (int)(size.Z / _side) + 1);
        int[] buckets = Array.ConvertAll(offsets, at => BucketOf((int)(at.X / _side), (int)(at.Y / _side), (int)(at.Z / _side)));
        _starts = new int[(_counts.X * _counts.Y * _counts.Z) + 1];
        _points = new Vector3[points.Length];
        Array.ForEach(buckets, bucket => _starts[bucket]++);
        for (int bucket = 1; bucket < _starts.Length; bucket++)
        {
            _starts[bucket] += _starts[bucket - 1];
        }

        for (int i = 0; i < offsets.Length; i++)
        {
            _points[--_starts[buckets[i]]] = offsets[i];
        }
    }

    public static Solids None { get; } = new([], 0, 0);

    public bool IsEmpty => _points.Length == 0;

    /// <summary>The metres to the nearest; negative within one, and infinite if none is near enough to matter.</summary>
    public double Distance(double x, double y, double z)
    {
        if (IsEmpty || !double.IsFinite(x + y + z))
        {
            return double.PositiveInfinity;
        }

        Vector3 at = OffsetOf(x, y, z);
        float reach = (float)(_side * _side / 4), least = reach;
        (int left, int right) = Near(at.X, _counts.X);
        (int front, int back) = Near(at.Y, _counts.Y);
        (int bottom, int top) = Near(at.Z, _counts.Z);
        for (int layer = bottom; layer <= top && left <= right; layer++)
        {
            for (int row = front; row <= back; row++)
            {
                foreach (Vector3 point in _points.AsSpan(_starts[BucketOf(left, row, layer)].._starts[BucketOf(right, row, layer) + 1]))
                {
                    least = float.MinNative(least, Vector3.DistanceSquared(at, point));
                }
            }
        }

        return least < reach ? Math.Sqrt(least) - _thickness : double.PositiveInfinity;
    }

    /// <summary>The two buckets along an axis that lie round a coordinate, as far as they exist.</summary>
    private (int First, int Last) Near(float coordinate, int count)
    {
        int first = (int)Math.Floor(Math.Clamp((coordinate / _side) - 0.5, -2, count));
        return (Math.Max(first, 0), Math.Min(first + 1, count - 1));
    }

    private Vector3 OffsetOf(double x, double y, double z) => new((float)(x - _corner.X), (float)(y - _corner.Y), (float)(z - _corner.Z));

    private int BucketOf(int x, int y, int z) => (((z * _counts.Y) + y) * _counts.X) + x;
}
