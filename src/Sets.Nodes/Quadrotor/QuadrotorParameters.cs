using Sets.Robots.Aircraft;
using Sets.Robots.Quadrotor;
using Sets.Ros;

namespace Sets.Nodes.Quadrotor;

/// <summary>The quadrotor's <c>robot.*</c>, <c>mission.*</c> and <c>reward.*</c> parameters.</summary>
internal static class QuadrotorParameters
{
    public static Interval Coordinates { get; } = new(-1e7, 1e7);

    public static QuadrotorSettings Read(ParameterSet p)
    {
        Interval metres = new(0, 1000), speed = new(0, 1000, ExcludesMin: true);
        double[] low = p.Reals("world.arena_min", "x, y, z of the arena's lower corner.", 3, range: Coordinates).Value;
        double[] high = p.Reals("world.arena_max", "x, y, z of its upper corner.", 3, range: Coordinates).Value;
        var settings = new QuadrotorSettings
        {
            Airframe = ReadAirframe(p),
            ArenaMin = Ned.FromEnu(low[0], low[1], high[2]),
            ArenaMax = Ned.FromEnu(high[0], high[1], low[2]),
            TimeStep = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 0.1)).Value,
            MaxTilt = p.Real("robot.max_tilt", "A roll or pitch above this, in radians, is unsafe.", new(0.01, 1.4)).Value,
            MaxSpeed = p.Real("robot.max_speed", "A speed above this along a body axis, in m/s, is unsafe.", speed).Value,
            MaxRate = p.Real("robot.max_rate", "A body rate above this, in rad/s, is unsafe.", speed).Value,
            Reserve = p.Real(
                "robot.reserve", "The share of the inputs and the tilt that is left to the tracking controller.", new(0, 0.9)).Value,
            Margin = p.Real(
                "robot.margin", "Metres kept from every wall, keep-out and hazard, and inside the sensing radius.", metres).Value,
            Radius = p.Real("robot.radius", "The body's radius on the hazard map, in metres.", metres).Value,
            CruiseSpeed = p.Real("robot.cruise_speed", "The speed of the branch that heads for a target, in m/s.", speed).Value,
            SensingRadius = p.Real("mission.sensing_radius", "A target is seen from within this many metres.", metres).Value,
            KeepOutRadius = p.Real("mission.keep_out_radius", "Nearer to a target than this many metres is a collision.", metres).Value,
            Memory = p.Real("mission.memory", "Seconds for which a target counts as seen.", new(0, QuadrotorModel.NeverSeen, true)).Value,
            MostTargets = p.Integer(
                "mission.max_targets",
                "The most targets; each is a state.",
                new(0, Aircraft.AirspaceSettings.MostItems),
                readOnly: true).Value,
            CalmWeight = p.Real("reward.calm_weight", "The share of the reward that is for flying calmly.", Interval.Fraction).Value,
            ProgressWeight = p.Real("reward.progress_weight", "Seconds of full reward a metre gained on a target.", metres).Value,
        };
        return low.Zip(high).Any(side => side.Second - side.First <= 2 * settings.Margin)
            ? throw new BadInputException("world.arena_max must exceed world.arena_min by more than twice robot.margin, along every axis")
            : settings.SensingRadius - settings.KeepOutRadius <= 2 * settings.Margin
            ? throw new BadInputException("mission.sensing_radius must exceed mission.keep_out_radius by more than twice robot.margin")
            : settings;
    }

    private static Airframe ReadAirframe(ParameterSet p)
    {
        Interval limit = new(0, 1e5);
        double[] inertia = p.Reals("robot.inertia", "About the roll, pitch and yaw axes, in kg·m².", 3, range: new(1e-7, 1e3)).Value;
        var airframe = new Airframe
        {
            Mass = p.Real("robot.mass", "Kilograms.", new(0.001, 1000)).Value,
            Inertia = (inertia[0], inertia[1], inertia[2]),
            MaxThrust = p.Real("robot.max_thrust", "Of all rotors together, in newtons.", limit).Value,
            MaxTiltTorque = p.Real("robot.max_tilt_torque", "In roll and in pitch, in N·m.", limit).Value,
            MaxYawTorque = p.Real("robot.max_yaw_torque", "In N·m.", limit).Value,
        };
        return airframe.MaxThrust > airframe.Weight
            ? airframe
            : throw new BadInputException("robot.max_thrust is too little to lift robot.mass");
    }
}
