using System.Numerics;

namespace Sets.World;

/// <summary>
/// One sensor's last cloud, as the nearest return in each direction, in the sensor's own axes. The directions are the cells of a cube's
/// faces, under a degree wide. So a cloud of any size becomes a few thousand points, and no thin thing is lost.
/// </summary>
internal sealed class DepthImage
{
    private const int Side = 128;

    private readonly Vector3[] _returns = new Vector3[6 * Side * Side];
    private readonly bool[] _hasSeen = new bool[6 * Side * Side];
    private readonly List<int> _lit = [];

    /// <summary>Where the sensor was, in the fixed frame.</summary>
    public (double X, double Y, double Z) Origin { get; private set; }

    /// <summary>What turns the sensor's axes into those of the fixed frame.</summary>
    public Quaternion Attitude { get; private set; }

    /// <summary>From the <see cref="Origin"/>, along the fixed frame's axes.</summary>
    public IEnumerable<Vector3> Returns => _lit.Select(cell => Vector3.Transform(_returns[cell], Attitude));

    public bool IsEmpty => _lit.Count == 0;

    public void Begin((double X, double Y, double Z) origin, Quaternion attitude)
    {
        (Origin, Attitude) = (origin, attitude);
        _lit.ForEach(cell => _returns[cell] = default);
        _lit.Clear();
    }

    /// <summary>A point that is not finite is no return. Nor is the origin, which some drivers send for none.</summary>
    public void Add(Vector3 point)
    {
        float squared = point.LengthSquared();
        if (squared is > 1e-6f and < 1e8f)
        {
            int cell = CellOf(point);
            float known = _returns[cell].LengthSquared();
            if (known == 0)
            {
                _lit.Add(cell);
                _hasSeen[cell] = true;
            }

            _returns[cell] = known == 0 || squared < known ? point : _returns[cell];
        }
    }

    /// <summary>What the cloud says of a point in the sensor's axes.</summary>
    /// <param name="point">Where something was.</param>
    /// <param name="beyond">Metres by which a return must be further, to have passed it.</param>
    public Evidence Judge(Vector3 point, float beyond)
    {
        const float Through = 0.01f;
        float range = point.Length(), far = (range + beyond) * (range + beyond);
        int cell = range > 1e-3f ? CellOf(point) : -1, passing = 0, silent = 0;
        if (cell < 0 || !_hasSeen[cell])
        {
            return Evidence.Unknown;
        }

        // One ray that goes right through it will do. So will rays all round it, of which none met anything nearer.
        if (_returns[cell] is var own && own.LengthSquared() > far && Vector3.Cross(point, own).Length() < Through * own.Length())
        {
            return Evidence.Gone;
        }

        int column = Math.Clamp(cell % Side, 1, Side - 2), row = Math.Clamp(cell / Side % Side, 1, Side - 2);
        for (int i = 0, middle = (cell / (Side * Side) * Side * Side) + (row * Side) + column; i < 9; i++)
        {
            float squared = _returns[middle + (((i / 3) - 1) * Side) + (i % 3) - 1].LengthSquared();
            passing += squared > far ? 1 : 0;
            silent += squared == 0 ? 1 : 0;
        }

        return passing == 9 ? Evidence.Gone : passing + silent == 9 && own == default ? Evidence.Silent : Evidence.Unknown;
    }

    private static int CellOf(Vector3 point)
    {
        var size = Vector3.Abs(point);
        (int face, float along, float u, float v) = size.X >= size.Y && size.X >= size.Z ? (0, point.X, point.Y, point.Z)
            : size.Y >= size.Z ? (2, point.Y, point.X, point.Z)
            : (4, point.Z, point.X, point.Y);
        float scale = ((Side / 2) - 0.001f) / Math.Abs(along);
        return ((((face + (along < 0 ? 1 : 0)) * Side) + (int)((v * scale) + (Side / 2))) * Side) + (int)((u * scale) + (Side / 2));
    }
}

/// <summary>What a cloud says of a place where something was.</summary>
internal enum Evidence
{
    /// <summary>It is out of view, hidden, or still there.</summary>
    Unknown,

    /// <summary>The sensor looks that way, and nothing came back.</summary>
    Silent,

    Gone,
}
