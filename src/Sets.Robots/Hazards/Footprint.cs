namespace Sets.Robots.Hazards;

/// <summary>A rectangular robot, centred on its pose, on a hazard map. A margin grows the rectangle on every side.</summary>
internal readonly struct Footprint(HazardMap map, double length, double width)
{
    /// <summary>The most, in metres, by which a swept check overstates the rectangle.</summary>
    public const double Slack = 0.003;

    private readonly double _halfLength = length / 2, _halfWidth = width / 2, _radius = Math.Sqrt((length * length) + (width * width)) / 2;

    public HazardMap Map => map;

    public bool IsClear(PlanarPose pose, double margin) => IsRectangleClear(pose, _halfLength + margin, _halfWidth + margin);

    /// <summary>
    /// Whether no pose on the way touches a hazard, position and heading changing at even rates. It never misses a touch.
    /// </summary>
    public bool IsClear(PlanarPose from, PlanarPose to, double margin)
    {
        double dx = to.X - from.X, dy = to.Y - from.Y, turn = PlanarPose.Wrap(to.Yaw - from.Yaw);
        double travel = Math.Sqrt((dx * dx) + (dy * dy));
        if (!double.IsFinite(travel + turn))
        {
            return false;
        }

        return map.DistanceAtLeast(from.X + (dx / 2), from.Y + (dy / 2)) > _radius + (1.5 * margin) + (travel / 2)
            || IsSweepClear(from, new PlanarPose(dx, dy, turn), _halfLength + margin, _halfWidth + margin);
    }

    /// <summary>The largest margin, up to a limit, that is clear at a pose, to a 4096th of the limit; −1 on a hazard.</summary>
    public double Clearance(PlanarPose pose, double limit)
    {
        if (IsClear(pose, limit))
        {
            return limit;
        }

        double clear = 0;
        for (double step = limit / 2; step > limit / 5000; step /= 2)
        {
            clear += IsClear(pose, clear + step) ? step : 0;
        }

        return clear > 0 || IsClear(pose, 0) ? clear : -1;
    }

    /// <summary>
    /// Whether a robot that is already within its margin may make a step. Short of contact it must keep <paramref name="floor"/>.
    /// In contact, hazards must reach no farther into it than they did.
    /// </summary>
    public bool AllowsEscape(PlanarPose from, PlanarPose to, double floor)
    {
        if (from == to)
        {
            return true;
        }

        if (floor > Slack)
        {
            return IsClear(to, floor) && IsClear(from, to, floor - Slack);
        }

        // So near that a swept check cannot tell leaving from touching.
        var middle = new PlanarPose((from.X + to.X) / 2, (from.Y + to.Y) / 2, from.Yaw + (PlanarPose.Wrap(to.Yaw - from.Yaw) / 2));
        if (IsClear(from, 0))
        {
            return IsClear(to, Math.Max(floor, 0)) && IsClear(middle, Math.Max(floor, 0));
        }

        double halfway = map.Intrusion(middle, _halfLength, _halfWidth);
        return halfway <= map.Intrusion(from, _halfLength, _halfWidth) && map.Intrusion(to, _halfLength, _halfWidth) <= halfway;
    }

    /// <summary>The corners at a pose, anticlockwise.</summary>
    public PlanarPose[] Corners(PlanarPose pose) =>
    [
        pose.Compose(new(_halfLength, _halfWidth, 0)), pose.Compose(new(-_halfLength, _halfWidth, 0)),
        pose.Compose(new(-_halfLength, -_halfWidth, 0)), pose.Compose(new(_halfLength, -_halfWidth, 0)),
    ];

    /// <summary>Encloses the whole motion in one rectangle at its middle pose, and halves the motion only if that touches.</summary>
    private bool IsSweepClear(PlanarPose from, PlanarPose motion, double a, double b)
    {
        var half = new PlanarPose(motion.X / 2, motion.Y / 2, motion.Yaw / 2);
        var middle = new PlanarPose(from.X + half.X, from.Y + half.Y, from.Yaw + half.Yaw);
        (double sin, double cos) = Math.SinCos(middle.Yaw);
        double ahead = Math.Abs((cos * half.X) + (sin * half.Y)), aside = Math.Abs((cos * half.Y) - (sin * half.X));
        double turn = Math.Abs(half.Yaw);
        if (IsRectangleClear(middle, a + ahead + (b * turn), b + aside + (a * turn)))
        {
            return true;
        }

        // Driving straight ahead sweeps exactly a longer rectangle: only turning and sliding are overstated.
        return 2 * (aside + (Math.Max(a, b) * turn)) > Slack && IsSweepClear(from, half, a, b) && IsSweepClear(middle, half, a, b);
    }

    private bool IsRectangleClear(PlanarPose pose, double a, double b)
    {
        double distance = map.DistanceAtLeast(pose.X, pose.Y);
        return (distance > 0 && distance * distance > (a * a) + (b * b)) || !map.Touches(pose, a, b);
    }
}
