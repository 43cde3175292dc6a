using System.Runtime.CompilerServices;

namespace Sets.World;

/// <summary>A robot's outline on a hazard map. A margin moves every side out.</summary>
public readonly struct Footprint(HazardMap map, Polygon shape)
{
    /// <summary>The most, in metres, by which a swept check overstates the outline.</summary>
    public const double Slack = 0.003;

    /// <summary>The least that is worth asking for, where a robot is already nearer to a hazard than <see cref="Slack"/>.</summary>
    internal const double FinestSlack = 1e-4;

    /// <summary>A margin's corner reaches this many margins beyond the outline's, at the most.</summary>
    private const double Mitre = 1.5;

    private readonly double _ahead = Math.Max(shape.Front, -shape.Back), _aside = Math.Max(shape.Left, -shape.Right);

    public HazardMap Map => map;

    public bool IsClear(PlanarPose pose, double margin) => IsSurelyClear(pose, margin, 0) || !map.Touches(pose, shape, new Growth(margin));

    /// <summary>
    /// Whether one look-up shows that no hazard is within the margin, wherever the robot goes within a distance of a pose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSurelyClear(PlanarPose pose, double margin, double distance) =>
        map.DistanceAtLeast(pose.X, pose.Y) > shape.Radius + (Mitre * margin) + distance;

    /// <summary>
    /// Whether no pose on the way touches a hazard, position and heading changing at even rates. It never misses a touch.
    /// </summary>
    public bool IsClear(PlanarPose from, PlanarPose to, double margin, double slack = Slack)
    {
        double dx = to.X - from.X, dy = to.Y - from.Y, turn = PlanarPose.Wrap(to.Yaw - from.Yaw);
        double travel = Math.Sqrt((dx * dx) + (dy * dy));
        return double.IsFinite(travel + turn)
            && (IsSurelyClear(new(from.X + (dx / 2), from.Y + (dy / 2), 0), margin, travel / 2)
                || IsSweepClear(from, new PlanarPose(dx, dy, turn), margin, slack, isWhole: true));
    }

    /// <summary>Whether a step that may begin with no more than some gap ends with that gap, and touches nothing on the way.</summary>
    internal bool Keeps(PlanarPose from, PlanarPose to, double gap)
    {
        double slack = Math.Clamp(gap / 2, FinestSlack, Slack);
        return IsClear(to, gap) && IsClear(from, to, Math.Max(gap - (2 * slack), 0), slack);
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

    /// <summary>Encloses the whole motion in one shape at its middle pose, and halves the motion only if that touches.</summary>
    /// <remarks>Most motions that touch do so at their end, so the whole one is tried there before it is halved.</remarks>
    private bool IsSweepClear(in PlanarPose from, in PlanarPose motion, double margin, double slack, bool isWhole = false)
    {
        var half = new PlanarPose(motion.X / 2, motion.Y / 2, motion.Yaw / 2);
        var middle = new PlanarPose(from.X + half.X, from.Y + half.Y, from.Yaw + half.Yaw);
        var facing = new Facing(middle);
        (double sin, double cos) = (facing.Sin, facing.Cos);
        double ahead = Math.Abs((cos * half.X) + (sin * half.Y)), aside = Math.Abs((cos * half.Y) - (sin * half.X));
        double turn = Math.Abs(half.Yaw), a = _ahead + margin, b = _aside + margin, bow = turn * turn / 2;
        var growth = new Growth(margin, ahead + (b * turn) + (a * bow), aside + (a * turn) + (b * bow));
        if ((!isWhole && IsSurelyClear(middle, margin, growth.Ahead + growth.Aside)) || !map.Touches(facing, shape, growth))
        {
            return true;
        }

        // Driving straight ahead sweeps exactly a longer shape: only turning and sliding are overstated.
        return 2 * (aside + (Math.Max(a, b) * turn)) > slack
            && (!isWhole || IsClear(new PlanarPose(middle.X + half.X, middle.Y + half.Y, middle.Yaw + half.Yaw), margin))
            && IsSweepClear(from, half, margin, slack) && IsSweepClear(middle, half, margin, slack);
    }
}
