namespace Sets.Onboard.Tests.Injection;

/// <summary>How one robot is tried: briefly, and with a small search, since the faults are the subject and not the mission.</summary>
/// <param name="Runs">Its share of every hundred seeds.</param>
/// <param name="Seconds">How long a run lasts.</param>
/// <param name="Parameters">Beside its defaults.</param>
internal sealed record Scenario(string Robot, int Runs, double Seconds, params string[] Parameters)
{
    public static IReadOnlyList<Scenario> All { get; } =
    [
        new("tracked_vehicle", 40, 10, "planner.max_simulations:=60", "sim.course:=open")
        {
            Body = new(0, 0.21, 0.165),
            Area = (-6, 12, 0.05),
            Hazards = (Count: 25, Size: 0.4, Berth: 1),
        },
        new("quadrotor", 20, 8, "planner.max_simulations:=100", "planner.horizon:=80", "loop.period:=2", "world.obstacles:=[]")
        {
            Body = new(0.1),
            Area = (-2, 4, 0.05),
            Hazards = (Count: 2, Size: 0.15, Berth: 0.6),
            ObstacleSpeed = 0.05,
        },
        new("spacecraft", 15, 20, "planner.max_simulations:=16", "planner.horizon:=80")
        {
            Body = new(0.2),
            Area = (-4, 10, 0.1),
            Hazards = (Count: 3, Size: 0.2, Berth: 0.6),
        },
        new("glider", 15, 40, "planner.max_simulations:=24", "planner.horizon:=1200", "loop.period:=10", "loop.lead_time:=1")
        {
            Body = new(1.45),
            Area = (-1200, 2400, 20),
            Hazards = (Count: 4, Size: 60, Berth: 250),
            ObstacleSpeed = 2,
        },
        new("double_integrator", 8, 8, "planner.max_simulations:=200") { Hazards = (Count: 6, Size: 0.5, Berth: 0.3) },
        new("glider_benchmark", 2, 15, "planner.max_simulations:=16", "planner.horizon:=2000", "loop.period:=4", "loop.lead_time:=1"),
    ];

    public Body Body { get; init; }

    /// <summary>
    /// The square that the map covers: its least x and y, its side, and the side of a cell. Null if the robot takes no map.
    /// </summary>
    public (double Least, double Side, double Cell)? Area { get; init; }

    /// <summary>How many there are at first, their largest half side, and how far from the robot they are put.</summary>
    public (int Count, double Size, double Berth) Hazards { get; init; }

    /// <summary>The most along each axis. Null if the robot has no <c>obstacles</c> topic.</summary>
    public double? ObstacleSpeed { get; init; }

    public bool IsTracked => Robot == "tracked_vehicle";

    /// <summary>Neighbouring seeds go to different robots, so a few of them try most.</summary>
    public static Scenario Of(int seed) =>
        All.SelectMany(scenario => Enumerable.Repeat(scenario, scenario.Runs)).ElementAt(seed * 37 % 100);
}
