namespace Sets.World;

/// <summary>A scan laid on the ground: each beam from where the lidar was at its instant, with the robot's own body told apart.</summary>
internal sealed class Sweep
{
    private readonly Beam[] _beams;
    private readonly Polygon _outline;
    private readonly PlanarPose _mount, _middle;
    private readonly double _sense, _firstBearing, _bearingStep;
    private readonly bool _hasMoved;

    /// <param name="scan">The ranges.</param>
    /// <param name="vantage">Where they were taken from.</param>
    /// <param name="outline">The robot, about its base.</param>
    /// <param name="room">For the beams: at least as long as the scan. It is overwritten.</param>
    public Sweep(Scan scan, Vantage vantage, Polygon outline, Beam[] room)
    {
        Scan = scan;
        _beams = room;
        _outline = outline;
        _mount = vantage.Mount;
        _sense = vantage.IsUpsideDown ? -1 : 1;
        PlanarPose first = vantage.First.Compose(_mount), last = vantage.Last.Compose(_mount);
        double share = 1.0 / Math.Max(scan.Ranges.Length - 1, 1);
        _firstBearing = first.Yaw + (_sense * scan.FirstAngle);
        _bearingStep = (_sense * scan.AngleStep) + (share * PlanarPose.Wrap(last.Yaw - first.Yaw));
        _middle = new PlanarPose((first.X + last.X) / 2, (first.Y + last.Y) / 2, 0);
        _hasMoved = (first.X, first.Y) != (last.X, last.Y);
        IsFullCircle = (scan.Ranges.Length + 1.5) * Math.Abs(scan.AngleStep) >= Math.Tau;
        Lay(first, share * (last.X - first.X), share * (last.Y - first.Y));
        Noise = Surfaces.Refine(this);
    }

    public Scan Scan { get; }

    public Span<Beam> Beams => _beams.AsSpan(0, Scan.Ranges.Length);

    /// <summary>Whether the last beam is next to the first.</summary>
    public bool IsFullCircle { get; }

    /// <summary>The standard deviation of its ranges, in metres, as the scan itself shows it.</summary>
    public double Noise { get; }

    /// <summary>Radians from one beam to the next on the ground, anticlockwise.</summary>
    public double Step => _bearingStep;

    /// <summary>Whether it shows nothing but the robot, as under a cover.</summary>
    public bool IsBlind => Array.FindIndex(_beams, 0, Scan.Ranges.Length, beam => beam.Echo is not (Echo.Silent or Echo.Body)) < 0;

    /// <summary>Where it met a surface that is not the robot's.</summary>
    public (double X, double Y)[] Returns()
    {
        var points = new List<(double X, double Y)>(Beams.Length);
        foreach (ref Beam beam in Beams)
        {
            if (beam.Echo == Echo.Return)
            {
                points.Add(beam.At(beam.Range));
            }
        }

        return [.. points];
    }

    /// <summary>Whether the point at a range along a beam is within a margin of the robot.</summary>
    public bool IsOnRobot(int beam, double range, double margin)
    {
        if (range > _outline.Radius + Math.Abs(_mount.X) + Math.Abs(_mount.Y) + (2 * margin))
        {
            return false;
        }

        (double sin, double cos) = Math.SinCos(_mount.Yaw + (_sense * (Scan.FirstAngle + (beam * Scan.AngleStep))));
        return _outline.Contains(_mount.X + (range * cos), _mount.Y + (range * sin), margin);
    }

    /// <summary>The beams on either side of a point, or null if it is out of view.</summary>
    public (int Before, int After)? Flanking(double x, double y)
    {
        int last = Scan.Ranges.Length - 1;
        double place = PlaceOf(x - _middle.X, y - _middle.Y);
        if (_hasMoved)
        {
            ref Beam near = ref _beams[(int)Math.Min(place, last)];
            place = PlaceOf(x - near.X, y - near.Y);
        }

        return place < last ? ((int)place, (int)place + 1) : IsFullCircle ? (last, 0) : null;
    }

    /// <summary>How many steps from the first beam a direction lies.</summary>
    private double PlaceOf(double x, double y)
    {
        double turns = Math.Sign(_bearingStep) * (MathF.Atan2((float)y, (float)x) - _firstBearing) / Math.Tau;
        return (turns - Math.Floor(turns)) * Math.Tau / Math.Max(Math.Abs(_bearingStep), 1e-12);
    }

    private void Lay(PlanarPose first, double stepX, double stepY)
    {
        (double sin, double cos) = Math.SinCos(_firstBearing);
        (double stepSin, double stepCos) = Math.SinCos(_bearingStep);
        for (int i = 0; i < Scan.Ranges.Length; i++)
        {
            Echo echo = Scan.EchoOf(i);
            _beams[i] = new Beam
            {
                X = first.X + (i * stepX),
                Y = first.Y + (i * stepY),
                Cos = cos,
                Sin = sin,
                Range = echo == Echo.Return ? Scan.Ranges[i] : echo == Echo.Clear ? Scan.MostRange : 0,
                Echo = echo == Echo.TooNear && IsOnRobot(i, Scan.LeastRange, Surfaces.Skin) ? Echo.Body : echo,
            };
            (cos, sin) = ((cos * stepCos) - (sin * stepSin), (sin * stepCos) + (cos * stepSin));
        }
    }
}
