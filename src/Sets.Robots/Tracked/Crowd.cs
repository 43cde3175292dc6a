namespace Sets.Robots.Tracked;

/// <summary>
/// The obstacles round the vehicle at a plan's time 0, as columns that keep their velocities. No plan can stop one from walking into the
/// vehicle, so the rule is that the vehicle is at rest by then.
/// </summary>
internal readonly struct Crowd(TrackedVehicle vehicle, Sphere[] obstacles)
{
    /// <summary>In m/s, at any point of its outline: slower than this, the vehicle is at rest.</summary>
    public const double Still = 0.005;

    /// <summary>The margin grows by this share of how far an obstacle is expected to go, for up to so many seconds.</summary>
    private const double Doubt = 0.1, Foresight = 2;

    /// <summary>The m/s below which an obstacle stands, and may be backed away from within its margin.</summary>
    private const double Standing = 0.2;

    /// <summary>The metres that people like to be given, and the seconds of their way ahead that are theirs.</summary>
    private const double Courtesy = 0.6, RightOfWay = 2.5;

    public bool IsEmpty => obstacles.Length == 0;

    public static bool IsMoving(TrackedVehicle vehicle, in TrackedState state) =>
        Math.Abs(state.Speed) + (Math.Abs(state.Turn) * vehicle.Shape.Radius) > Still;

    /// <summary>Those that could come within some metres of a place in some seconds.</summary>
    public static Crowd Near(TrackedVehicle vehicle, IEnumerable<Sphere> all, PlanarPose place, double metres, double seconds) => new(
        vehicle,
        [
            .. all.Where(one => double.Hypot(one.Centre.East - place.X, one.Centre.North - place.Y) - one.Radius
                < metres + Courtesy + ((1 + Doubt) * (seconds + RightOfWay) * one.Velocity.Length)),
        ]);

    /// <summary>Whether a step that ends at a time keeps a margin, all the way.</summary>
    public bool Allows(in TrackedState from, in TrackedState to, double time, double margin)
    {
        if (IsEmpty || !(IsMoving(vehicle, from) || IsMoving(vehicle, to)))
        {
            return true;
        }

        double dx = to.X - from.X, dy = to.Y - from.Y, turn = to.Yaw - from.Yaw, half = vehicle.TimeStep / 2;
        double sweep = (Math.Sqrt((dx * dx) + (dy * dy)) + (Math.Abs(turn) * vehicle.Shape.Radius)) / 2;
        var middle = new PlanarPose(from.X + (dx / 2), from.Y + (dy / 2), from.Yaw + (turn / 2));
        foreach (Sphere one in obstacles)
        {
            double speed = one.Velocity.Length;

            // A plan may only just be at rest in time. A true base is then still creeping, so it is given its lag to settle.
            double early = margin > 0 ? vehicle.SpeedLag + (Doubt * Math.Min(time, Foresight)) : 0;
            double needed = margin + sweep + (speed * (half + early));
            if (Gap(one, middle, time - half, needed) < needed
                && !(speed < Standing && Gap(one, from.Pose, time) is > 0 and var before && Gap(one, to.Pose, time) >= before))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// From 0, with all at a courteous distance, to 1 for each that is touched. Their way ahead counts too, or the vehicle would race
    /// them to pass in front.
    /// </summary>
    public double Intrusion(PlanarPose pose, double time)
    {
        double sum = 0;
        foreach (Sphere one in obstacles)
        {
            (double east, double north) = (one.Velocity.East, one.Velocity.North);
            double squared = (east * east) + (north * north);
            if (squared < Standing * Standing)
            {
                continue;
            }

            double passes = (((pose.X - one.Centre.East) * east) + ((pose.Y - one.Centre.North) * north)) / squared;
            double lead = Math.Clamp(passes - time, 0, RightOfWay);
            double share = Math.Max(1 - (Gap(one, pose, time + lead, Courtesy) / Courtesy), 0) * (1 - (0.5 * lead / RightOfWay));
            sum += share * share;
        }

        return sum;
    }

    /// <summary>The least gap round the outline; infinite with no obstacle.</summary>
    public double Clearance(PlanarPose pose)
    {
        double least = double.PositiveInfinity;
        foreach (Sphere one in obstacles)
        {
            least = Math.Min(least, Gap(one, pose, 0));
        }

        return least;
    }

    /// <summary>Beyond what matters, it is only a bound.</summary>
    private double Gap(in Sphere one, in PlanarPose pose, double time, double matters = double.MaxValue)
    {
        double x = one.Centre.East + (time * one.Velocity.East), y = one.Centre.North + (time * one.Velocity.North);
        double bound = Math.Sqrt(((x - pose.X) * (x - pose.X)) + ((y - pose.Y) * (y - pose.Y))) - vehicle.Shape.Radius - one.Radius;
        return bound >= matters ? bound : vehicle.Shape.GapTo(pose, x, y) - one.Radius;
    }
}
