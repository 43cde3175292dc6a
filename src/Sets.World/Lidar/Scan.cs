namespace Sets.World;

/// <summary>What one beam says.</summary>
internal enum Echo : byte
{
    /// <summary>Nothing: NaN, 0, or a value outside the lidar's range. It may be open ground, or a surface that gave no return.</summary>
    Silent,

    /// <summary>A surface at its range.</summary>
    Return,

    /// <summary>No surface out to the most range.</summary>
    Clear,

    /// <summary>A surface nearer than the least range.</summary>
    TooNear,

    /// <summary>The robot's own body is in its way.</summary>
    Body,
}

/// <summary>One turn of a planar lidar, in the lidar's own frame. Beam i points at <c>FirstAngle + i · AngleStep</c>.</summary>
internal sealed record Scan(float[] Ranges, double FirstAngle, double AngleStep, double LeastRange, double MostRange)
{
    /// <summary>As REP 117 has it. The most range itself is no surface, since older drivers send it for none.</summary>
    public Echo EchoOf(int beam) => Ranges[beam] switch
    {
        float.PositiveInfinity => Echo.Clear,
        float.NegativeInfinity => Echo.TooNear,
        var range when range == MostRange => Echo.Clear,
        var range when range > 0 && range >= LeastRange && range < MostRange => Echo.Return,
        _ => Echo.Silent,
    };
}

/// <summary>Where a lidar was while it made a scan.</summary>
/// <param name="Mount">On the robot, about its base.</param>
/// <param name="IsUpsideDown">Whether its angles run clockwise, seen from above.</param>
/// <param name="First">The base on the ground, at the first beam.</param>
/// <param name="Last">The same at the last beam.</param>
internal readonly record struct Vantage(PlanarPose Mount, bool IsUpsideDown, PlanarPose First, PlanarPose Last);
