using System.Numerics;
using System.Runtime.InteropServices;

namespace Sets.World;

/// <summary>
/// What clouds have met, in a frame that does not move. A thing stays until it is seen to be gone at its own height, so a box is not
/// forgotten when it sinks below a camera's view. As with a lidar's <see cref="Marks"/>, silence wears away only a glimpse.
/// </summary>
/// <param name="width">Of a cell, in metres.</param>
/// <param name="height">The same.</param>
internal sealed class Voxels(double width, double height)
{
    /// <summary>Every cloud is weighed against every cell. Beyond so many, the farther half is forgotten.</summary>
    private const int Most = 60_000;

    /// <summary>
    /// The clouds that must see through a cell; the most that can have shown a glimpse; and the silent ones that end that.
    /// </summary>
    private const int Gone = 2, Glimpse = 4, Faded = 10;

    /// <summary>Metres within which silence means nothing, since depth cameras are blind there.</summary>
    private const float Blind = 0.8f;

    private readonly Dictionary<(long, long, long), Voxel> _cells = [];
    private long _clouds;

    public IEnumerable<(double X, double Y, double Z)> Points => _cells.Values.Select(cell => (cell.X, cell.Y, cell.Z));

    /// <param name="image">The cloud.</param>
    /// <param name="hits">Those of its <see cref="DepthImage.Returns"/> that are hazards.</param>
    /// <param name="sight">Metres from the sensor within which they are taken in.</param>
    /// <param name="memory">Metres from it beyond which all is forgotten.</param>
    public void Add(DepthImage image, ReadOnlySpan<Vector3> hits, double sight, double memory)
    {
        _clouds++;
        foreach (Vector3 hit in hits)
        {
            if (hit.LengthSquared() < sight * sight)
            {
                Mark(image.Origin.X + hit.X, image.Origin.Y + hit.Y, image.Origin.Z + hit.Z, hit.Length());
            }
        }

        memory = _cells.Count > Most ? _cells.Values.Select(cell => cell.From(image).Length()).Order().ElementAt(Most / 2) : memory;
        var toSensor = Quaternion.Conjugate(image.Attitude);
        foreach ((long, long, long) key in _cells.Keys)
        {
            ref Voxel cell = ref CollectionsMarshal.GetValueRefOrNullRef(_cells, key);
            Vector3 offset = cell.From(image);
            float range = offset.Length();
            if (cell.Cloud != _clouds && range < sight)
            {
                Evidence evidence = image.Judge(Vector3.Transform(offset, toSensor), (float)(2 * width) + (0.03f * range));
                cell.Doubt += evidence == Evidence.Gone ? 1 : 0;
                bool mayFade = cell.Sightings <= Glimpse && range > Blind && range < cell.Range + width;
                cell.Silence += evidence == Evidence.Silent && mayFade ? 1 : 0;
            }

            if (range > memory || cell.Doubt >= Gone || cell.Silence >= Faded)
            {
                _cells.Remove(key);
            }
        }
    }

    private void Mark(double x, double y, double z, float range)
    {
        ref Voxel cell = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _cells, ((long)Math.Floor(x / width), (long)Math.Floor(y / width), (long)Math.Floor(z / height)), out bool isKnown);
        int sightings = Math.Min(cell.Sightings + (cell.Cloud == _clouds ? 0 : 1), Glimpse + 1);

        // The mean of the hits draws the point from a thing's edge, where rays pass close by, to its middle.
        (x, y, z) = isKnown ? ((x + cell.X) / 2, (y + cell.Y) / 2, (z + cell.Z) / 2) : (x, y, z);
        cell = new Voxel { X = x, Y = y, Z = z, Range = range, Cloud = _clouds, Sightings = sightings };
    }

    private struct Voxel
    {
        public double X, Y, Z;

        /// <summary>The last cloud that hit it, and from how far.</summary>
        public long Cloud;
        public float Range;

        public int Sightings, Doubt, Silence;

        public readonly Vector3 From(DepthImage image) =>
            new((float)(X - image.Origin.X), (float)(Y - image.Origin.Y), (float)(Z - image.Origin.Z));
    }
}
