namespace Sets.World;

/// <summary>What a robot asks of its grid.</summary>
/// <param name="Outline">The robot, about its base.</param>
/// <param name="Margin">Metres that it keeps clear round the outline.</param>
/// <param name="StoppingReach">Metres from the base that a plan and its stop can reach.</param>
/// <param name="UnseenIsHazard">Whether ground that no beam has crossed is a hazard.</param>
internal sealed record GridNeeds(Polygon Outline, double Margin, double StoppingReach, bool UnseenIsHazard)
{
    /// <summary>The side of a cell: 2 cm for a robot of 0.42 × 0.33 m, so that a gap with a few centimetres to spare stays open.</summary>
    public double Resolution => Math.Clamp(Math.Round(Outline.Radius / 13.5, 3), 0.005, 0.1);

    /// <summary>Metres from the base that the grid covers: the stop, or a way round that leads six lengths on.</summary>
    public double Reach => Math.Max(StoppingReach + Margin, 11 * Outline.Radius);
}

/// <summary>A lidar's memory of the ground round a robot, in a frame that does not move. One thread at a time may use it.</summary>
internal sealed class ScanGrid
{
    private Window _window;
    private Marks? _marks;
    private SeenGround? _seen;
    private HazardMap? _hazards, _lastHazards;
    private bool _isUnseenHazard;

    // Room to work in, which copies share.
    private Beam[] _beams = [];
    private sbyte[] _cells = [];

    /// <summary>Null before the first scan.</summary>
    public HazardMap? Hazards => _marks is null ? null : _hazards ??= _lastHazards =
        Draw(_window, _seen!, _marks.CopyTo, _isUnseenHazard, _lastHazards, ref _cells);

    /// <summary>The surfaces that the last scan met, but for the robot's own.</summary>
    public (double X, double Y)[] Returns { get; private set; } = [];

    /// <summary>A grid that can be added to without changing this one.</summary>
    public ScanGrid Copy()
    {
        var copy = (ScanGrid)MemberwiseClone();
        copy._marks = _marks?.In(_window);
        copy._seen = _seen?.In(_window);
        return copy;
    }

    /// <param name="scan">The ranges.</param>
    /// <param name="vantage">Where they were taken from.</param>
    /// <param name="needs">The robot's.</param>
    /// <param name="atlas">Takes the scan too.</param>
    /// <returns>False, with nothing added, if the scan shows nothing but the robot.</returns>
    public bool Add(Scan scan, Vantage vantage, GridNeeds needs, Atlas? atlas = null)
    {
        _beams = _beams.Length < scan.Ranges.Length ? new Beam[scan.Ranges.Length] : _beams;
        var sweep = new Sweep(scan, vantage, needs.Outline, _beams);
        if (sweep.IsBlind)
        {
            return false;
        }

        Window window = _window.Following(vantage.Last.X, vantage.Last.Y, needs.Reach, needs.Resolution);
        _marks = _marks is null ? new Marks(window) : window == _window ? _marks : _marks.In(window);
        _seen = _seen is null ? SeenGround.RoomToTurn(window, vantage.First, vantage.Mount, needs)
            : window == _window ? _seen : _seen.In(window);
        _window = window;
        _isUnseenHazard = needs.UnseenIsHazard;
        atlas?.Add(sweep, vantage.Last, needs);
        _marks.Add(sweep);
        if (_isUnseenHazard)
        {
            _seen.Add(sweep);
        }

        Returns = sweep.Returns();
        _hazards = null;
        return true;
    }

    /// <summary>Makes a map of a window.</summary>
    /// <param name="window">The cells.</param>
    /// <param name="seen">Those that have been seen.</param>
    /// <param name="mark">Writes 100 in those that are occupied.</param>
    /// <param name="isUnseenHazard">Whether the others are hazards too.</param>
    /// <param name="last">The map before.</param>
    /// <param name="room">To work in. It is grown if need be.</param>
    public static HazardMap Draw(
        Window window, SeenGround seen, Action<Span<sbyte>> mark, bool isUnseenHazard, HazardMap? last, ref sbyte[] room)
    {
        const int Spare = 64;
        int count = window.Side * window.Side;
        room = room.Length < count + Spare ? new sbyte[count + Spare] : room;
        seen.CopyTo(room);
        mark(room);
        var occupied = new CellMask(room.AsSpan(0, count), window.Side, new HazardRule(100, UnknownIsHazard: false));
        CellMask blocked = isUnseenHazard ? new(room.AsSpan(0, count), window.Side, new(100, UnknownIsHazard: true)) : occupied;
        var origin = new PlanarPose(window.Left * window.Resolution, window.Bottom * window.Resolution, 0);
        return new HazardMap(blocked, window.Resolution, origin, last) { OccupiedCells = occupied };
    }
}
