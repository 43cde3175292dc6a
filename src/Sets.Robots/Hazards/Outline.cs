namespace Sets.Robots.Hazards;

/// <summary>
/// The edge of a rectangle, in half sides, against a map's distance field. Unlike <see cref="Footprint"/> it is continuous in the pose, so
/// it can be linearised; and it is approximate, so it decides nothing.
/// </summary>
internal readonly struct Outline(HazardMap map, PlanarPose pose, double halfLength, double halfWidth)
{
    public const int Parts = 8;

    private const int Intervals = 12;

    /// <summary>
    /// The samples lie this many metres inside the edge, so that a corner of a hazard between two of them is felt before it pokes
    /// through.
    /// </summary>
    private const double Inset = 0.008;

    private readonly (double Sin, double Cos) _heading = Math.SinCos(pose.Yaw);

    /// <summary>The distance from one half side to the nearest hazard, less what a swept check may overstate.</summary>
    public double Gap(int part)
    {
        bool isFlank = part < Parts / 2;
        double length = isFlank ? halfLength : halfWidth, middle = Distance(part, isFlank, 0.5), least = middle;
        if (middle > length)
        {
            return middle - (length / 2) - Inset;
        }

        for (int sample = 0; sample <= Intervals; sample++)
        {
            least = Math.Min(least, Distance(part, isFlank, (double)sample / Intervals));
        }

        return least - Inset - Footprint.Slack;
    }

    /// <summary>At a share of the way from the middle of a side to one of its corners.</summary>
    private double Distance(int part, bool isFlank, double share)
    {
        double ahead = ((part & 1) == 0 ? 1 : -1) * (halfLength - Inset) * (isFlank ? share : 1);
        double left = ((part & 2) == 0 ? 1 : -1) * (halfWidth - Inset) * (isFlank ? 1 : share);
        (double sin, double cos) = _heading;
        return map.Distance(pose.X + (cos * ahead) - (sin * left), pose.Y + (sin * ahead) + (cos * left));
    }
}
