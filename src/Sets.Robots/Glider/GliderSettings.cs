namespace Sets.Robots.Glider;

/// <summary>A glider's world and reward, north-east-down. The defaults are the benchmark's.</summary>
internal sealed record GliderSettings
{
    public double TimeStep { get; init; } = 0.01;

    public IReadOnlyList<double> StateMin { get; init; } = [-2000, -2000, -1000.2, 20, -20, -20, -2, -2, -1000, -50, -50, -50];

    public IReadOnlyList<double> StateMax { get; init; } = [2000, 2000, -0.2, 50, 20, 20, 2, 2, 1000, 50, 50, 50];

    /// <summary>Radians, for the elevator, the aileron and the rudder.</summary>
    public IReadOnlyList<double> LargestDeflections { get; init; } = [0.5, 0.5, 0.5];

    public Aerosonde Airframe { get; init; } = new() { Incidence = 3.14 / 12, DragFactor = 2 };

    /// <summary>The elevator that the benchmark takes its modes about. The authors have 0.</summary>
    public double TrimElevator { get; init; }

    /// <summary>The paper's mission, flown in closed loop. The benchmark has none.</summary>
    public FlightRules? Rules { get; init; }

    /// <summary>The benchmark's thermal is a box, with a uniform upward force in newtons.</summary>
    public Ned ThermalMin { get; init; } = new(-1500, -1500, -750.2);

    public Ned ThermalMax { get; init; } = new(-750, -750, -0.2);

    public double ThermalForce { get; init; } = 100;

    /// <summary>The targets, obstacles and rising air, until the model is told otherwise.</summary>
    public Airspace Airspace { get; init; } = Airspace.Empty with { Targets = [new(750, 750, -350)] };

    /// <summary>The targets that the state has a counter for.</summary>
    public int MostTargets { get; init; } = 1;

    /// <summary>The camera's cone about the nose: its length in metres and its half angle in radians.</summary>
    public double ConeLength { get; init; } = 150;

    public double ConeAngle { get; init; } = 0.75;

    /// <summary>A sighting pays in full while the steps since it are at least <see cref="MemoryFrom"/> and below this.</summary>
    public double MemorySteps { get; init; } = 4000;

    /// <summary>The benchmark has 1: it pays only once the target has left the cone. The paper's mission has 0.</summary>
    public double MemoryFrom { get; init; } = 1;

    /// <summary>The metres that it must have been from a target for another look at it to count.</summary>
    public double RevisitRange { get; init; }

    /// <summary>The distance in metres at which the reward for being near an unseen target has halved.</summary>
    public double NearnessScale { get; init; } = 0.1;

    public double AliveWeight { get; init; } = 0.05;

    public double WatchWeight { get; init; } = 0.9;

    public double LevelWeight { get; init; } = 0.05;

    public static GliderSettings OfMission(Declarations p, FlightRules rules)
    {
        double step = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 0.1));
        return new GliderSettings
        {
            TimeStep = step,
            Rules = rules,
            StateMin = [.. Enumerable.Repeat(double.NegativeInfinity, RigidBody.StateCount)],
            StateMax = [.. Enumerable.Repeat(double.PositiveInfinity, RigidBody.StateCount)],
            Airframe = new Aerosonde(),
            LargestDeflections =
                p.Reals("robot.max_deflections", "Radians of elevator, aileron and rudder.", length: 3, range: Interval.Fraction),
            Airspace = Airspace.Empty,
            MostTargets = 4,
            ConeLength = p.Real("mission.cone_length", "How far the camera sees, in metres.", new(1, 1e5)),
            ConeAngle = double.DegreesToRadians(p.Real("mission.cone_angle", "How far from the nose it sees, in degrees.", new(1, 180))),
            MemorySteps = p.Real("mission.memory", "Seconds for which a sighting pays.", new(0.1, 1e5)) / step,
            MemoryFrom = 0,
            RevisitRange = p.Real("mission.revisit_range", "Metres from a target before another look counts; 0 counts all.", new(0, 1e5)),
            NearnessScale = p.Real("reward.nearness_scale", "Metres at which being near an unseen target pays half.", Interval.Positive),
            AliveWeight = p.Real("reward.alive_weight", "The reward for being in the air.", Interval.Fraction),
            WatchWeight = p.Real("reward.watch_weight", "The reward for having seen the targets lately.", Interval.Fraction),
            LevelWeight = p.Real("reward.level_weight", "The reward for flying level.", Interval.Fraction),
        };
    }
}
