using static Sets.Robots.WorldLists;

namespace Sets.Robots.Quadrotor;

/// <summary>The quadrotor's decision problem. config/quadrotor.yaml has the values, and says which are the paper's.</summary>
internal sealed record QuadrotorSettings(Declarations P)
{
    private static readonly Interval Metres = new(0, 1000), Speeds = new(0, 1000, excludesMin: true);

    public Airframe Airframe { get; init; } = new(P);

    public double TimeStep { get; init; } = P.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 0.1));

    /// <summary>The corner of the arena with the least of each coordinate.</summary>
    public Ned ArenaMin { get; init; } = Ned.FromEnu(Low(P)[0], Low(P)[1], High(P)[2]);

    public Ned ArenaMax { get; init; } = Ned.FromEnu(High(P)[0], High(P)[1], Low(P)[2]);

    public double MaxTilt { get; init; } = P.Real("robot.max_tilt", "A roll or pitch above this, in radians, is unsafe.", new(0.01, 1.4));

    public double MaxSpeed { get; init; } = P.Real("robot.max_speed", "A speed above this along a body axis, in m/s, is unsafe.", Speeds);

    public double MaxRate { get; init; } = P.Real("robot.max_rate", "A body rate above this, in rad/s, is unsafe.", Speeds);

    public double Reserve { get; init; } =
        P.Real("robot.reserve", "The share of the inputs and the tilt that is left to the tracking controller.", new(0, 0.9));

    /// <summary>The gate keeps none of the inputs in reserve, and no margin for speed.</summary>
    public bool IsForGate { get; init; }

    public double Margin { get; init; } =
        P.Real("robot.margin", "Metres kept from every wall, keep-out and hazard, and inside the sensing radius.", Metres);

    /// <summary>The body's radius on the hazard map. The radii of obstacles and keep-outs include it already.</summary>
    public double Radius { get; init; } = P.Real("robot.radius", "The body's radius on the hazard map, in metres.", Metres);

    public double SensingRadius { get; init; } = P.Real("mission.sensing_radius", "A target is seen from within this many metres.", Metres);

    public double KeepOutRadius { get; init; } =
        P.Real("mission.keep_out_radius", "Nearer to a target than this many metres is a collision.", Metres);

    /// <summary>The paper's T: the seconds for which a target counts as seen.</summary>
    public double Memory { get; init; } =
        P.Real("mission.memory", "Seconds for which a target counts as seen.", new(0, QuadrotorModel.NeverSeen, true));

    public int MostTargets { get; init; } =
        P.Integer("mission.max_targets", "The most targets; each is a state.", new(0, MostItems), readOnly: true);

    public double CruiseSpeed { get; init; } =
        P.Real("robot.cruise_speed", "The speed along each body axis that the search aims for, in m/s.", Speeds);

    public double CalmWeight { get; init; } =
        P.Real("reward.calm_weight", "The share of the reward that is for flying calmly.", Interval.Fraction);

    public double ProgressWeight { get; init; } =
        P.Real("reward.progress_weight", "Seconds of full reward a metre gained on a target.", Metres);

    /// <summary>
    /// The distance from a point to each face of the arena, negative beyond it: the three lower faces, then the three upper.
    /// </summary>
    public double[] WallClearances(Ned at) =>
        (at - ArenaMin, ArenaMax - at) is var (low, high) ? [low.North, low.East, low.Down, high.North, high.East, high.Down] : [];

    /// <summary>Everything round that the quadrotor's centre must stay out of: the obstacles, then the targets.</summary>
    public Sphere[] KeepOuts(Airspace airspace) =>
        [.. airspace.Obstacles, .. airspace.Targets.Select(target => new Sphere(target, KeepOutRadius))];

    private static double[] Low(Declarations p) =>
        p.Reals("world.arena_min", "x, y, z of the arena's lower corner.", 3, range: Coordinates);

    private static double[] High(Declarations p) => p.Reals("world.arena_max", "x, y, z of its upper corner.", 3, range: Coordinates);
}
