using System.Numerics;
using System.Runtime.InteropServices;

namespace Sets.World;

/// <summary>A ground robot's memory of what clouds have shown within a band of heights. One thread at a time may use it.</summary>
internal sealed class CloudGrid
{
    /// <summary>The ground that has been seen is found in so many directions.</summary>
    private const int Bearings = 180;

    /// <summary>Metres: of a cell's height, and out to which things are remembered for routes. Depth is too noisy beyond.</summary>
    private const double Layer = 0.1, FarSight = 8;

    private readonly List<Vector3> _hits = [];
    private Voxels? _near, _far;
    private SeenGround? _seen;
    private Window _window;
    private HazardMap? _hazards, _lastHazards;
    private bool _isUnseenHazard;
    private sbyte[] _cells = [];

    /// <summary>Null before the first cloud.</summary>
    public HazardMap? Hazards => _near is null ? null : _hazards ??= _lastHazards =
        ScanGrid.Draw(_window, _seen!, MarkCells, _isUnseenHazard, _lastHazards, ref _cells);

    /// <summary>All that stands in the way, near and far.</summary>
    public IEnumerable<(double X, double Y)> Points => (_near?.Points ?? []).Concat(_far?.Points ?? []).Select(at => (at.X, at.Y));

    public void Forget() => _far = null;

    /// <param name="image">The cloud.</param>
    /// <param name="robot">Its base, on the ground.</param>
    /// <param name="heightOf">A return's height above the base, along the robot's own up.</param>
    /// <param name="band">The heights that are hazards.</param>
    /// <param name="needs">The robot's.</param>
    /// <param name="remembers">Whether a route may be wanted of it.</param>
    public void Add(
        DepthImage image, PlanarPose robot, Func<Vector3, double> heightOf, (double Least, double Most) band, GridNeeds needs,
            bool remembers)
    {
        PlanarPose sensor = new(image.Origin.X, image.Origin.Y, 0), mount = robot.Locate(sensor);
        Window window = _window.Following(robot.X, robot.Y, needs.Reach, needs.Resolution);
        _seen = _seen is null ? SeenGround.RoomToTurn(window, robot, mount, needs) : window == _window ? _seen : _seen.In(window);
        (_window, _isUnseenHazard, _hazards) = (window, needs.UnseenIsHazard, null);
        double[] nearest = [.. Enumerable.Repeat(double.MaxValue, Bearings)], farthest = new double[Bearings];
        _hits.Clear();
        foreach (Vector3 point in image.Returns)
        {
            double height = heightOf(point), range = Math.Sqrt((point.X * point.X) + (point.Y * point.Y));
            bool isOwn =
                range < 3 * needs.Outline.Radius && needs.Outline.GapTo(robot, sensor.X + point.X, sensor.Y + point.Y) < Surfaces.Skin;
            if (height <= band.Most && !isOwn)
            {
                int bearing = (int)(((MathF.Atan2(point.Y, point.X) / Math.Tau) + 1) * Bearings) % Bearings;
                farthest[bearing] = Math.Max(farthest[bearing], range);
                if (height >= band.Least)
                {
                    nearest[bearing] = Math.Min(nearest[bearing], range);
                    _hits.Add(point);
                }
            }
        }

        _seen.AddStar(sensor.X, sensor.Y, [.. nearest.Zip(farthest, Math.Min)]);
        _near ??= new Voxels(window.Resolution, Layer);
        _near.Add(image, CollectionsMarshal.AsSpan(_hits), window.Diagonal / 2, window.Diagonal / 2);
        if (remembers)
        {
            (_far ??= new Voxels(4 * window.Resolution, 3 * Layer)).Add(image, CollectionsMarshal.AsSpan(_hits), FarSight, double.MaxValue);
        }
    }

    private void MarkCells(Span<sbyte> cells)
    {
        foreach ((double x, double y, _) in _near!.Points)
        {
            if (_window.CellOf(x, y) is >= 0 and var cell)
            {
                cells[cell] = 100;
            }
        }
    }
}
