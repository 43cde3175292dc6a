namespace Sets.Robots.Glider;

/// <summary>What a glider that really flies its plans needs beyond the benchmark. Metres, seconds and radians.</summary>
internal sealed record FlightRules(Declarations P)
{
    private const double Far = 1e13;

    private static readonly Interval Speeds = new(15, 100);

    /// <summary>The arena's corners. Its floor is the ground.</summary>
    public Ned ArenaMin { get; init; } = Arena(P) is var box ? new(box[1], box[0], -box[5]) : default;

    public Ned ArenaMax { get; init; } = Arena(P) is var box ? new(box[4], box[3], -box[2]) : default;

    public double Margin { get; init; } =
        P.Real("robot.margin", "Metres that a plan keeps from walls, the ceiling, obstacles and hazards.", new(1.5, 1e5));

    public (double Least, double Cruise, double Most) Speed { get; init; } = (
        P.Real("robot.min_speed", "The least forward speed of a plan, in m/s.", Speeds),
        P.Real("robot.cruise_speed", "The speed of a level glide, in m/s.", Speeds),
        P.Real("robot.max_speed", "The greatest forward speed of a plan, in m/s.", Speeds));

    public double LargestBank { get; init; } = P.Real("robot.max_bank", "The most roll in a plan, in radians.", new(0.1, 1.4));

    public double LargestPitch { get; init; } = P.Real("robot.max_pitch", "The most pitch in a plan, in radians.", new(0.2, 1.4));

    public double ReserveHeight { get; init; } =
        P.Real("mission.reserve_height", "Metres that a plan should keep, and reach a thermal with.", new(1, 1e5));

    public (double Reserve, double Spare) HeightWeights { get; init; } = (
        P.Real("reward.reserve_weight", "Seconds of full reward for a metre of that reserve.", new(0, 1e3)),
        P.Real("reward.height_weight", "Seconds of full reward for a metre of height at a plan's end.", new(0, 1e3)));

    public bool IsGuided { get; init; } = P.Flag("branches.guided", "Add the autopilot's branches to a thermal and to a target.");

    public double Ground => ArenaMax.Down;

    /// <summary>The same rules, but with no walls and no ceiling if a point is beyond them.</summary>
    public FlightRules Admitting(Ned at) =>
        at.North >= ArenaMin.North && at.North <= ArenaMax.North && at.East >= ArenaMin.East && at.East <= ArenaMax.East
        && at.Down >= ArenaMin.Down
            ? this
            : this with { ArenaMin = new(-Far, -Far, -Far), ArenaMax = new(Far, Far, Ground) };

    private static double[] Arena(Declarations p) =>
        p.Reals("world.arena", "The least x, y, z, then the greatest. The least z is the ground.", 6, range: WorldLists.Coordinates);
}
