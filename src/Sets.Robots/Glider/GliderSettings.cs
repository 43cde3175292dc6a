using Sets.Robots.Aircraft;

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

    /// <summary>The distance in metres at which the reward for being near an unseen target has halved.</summary>
    public double NearnessScale { get; init; } = 0.1;

    public double AliveWeight { get; init; } = 0.05;

    public double WatchWeight { get; init; } = 0.9;

    public double LevelWeight { get; init; } = 0.05;
}
