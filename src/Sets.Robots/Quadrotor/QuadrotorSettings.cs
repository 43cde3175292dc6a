using Sets.Robots.Aircraft;

namespace Sets.Robots.Quadrotor;

/// <summary>The quadrotor's decision problem. config/quadrotor.yaml has the values, and says which are the paper's.</summary>
internal sealed record QuadrotorSettings
{
    public required Airframe Airframe { get; init; }

    public required double TimeStep { get; init; }

    /// <summary>The corner of the arena with the least of each coordinate.</summary>
    public required Ned ArenaMin { get; init; }

    public required Ned ArenaMax { get; init; }

    public required double MaxTilt { get; init; }

    public required double MaxSpeed { get; init; }

    public required double MaxRate { get; init; }

    /// <summary>The share of each input's range, and of the tilt, that a plan leaves to the tracking controller.</summary>
    public required double Reserve { get; init; }

    /// <summary>Whether the limits of the inputs keep nothing in reserve.</summary>
    public bool UsesAllInputs { get; init; }

    /// <summary>The metres that a plan keeps from every wall, keep-out and hazard, and inside the sensing radius.</summary>
    public required double Margin { get; init; }

    /// <summary>The body's radius on the hazard map. The radii of obstacles and keep-outs include it already.</summary>
    public required double Radius { get; init; }

    public required double SensingRadius { get; init; }

    public required double KeepOutRadius { get; init; }

    /// <summary>The paper's T: the seconds for which a target counts as seen.</summary>
    public required double Memory { get; init; }

    /// <summary>The number of counters in the state.</summary>
    public required int MostTargets { get; init; }

    /// <summary>The speed of the branch that heads for a target.</summary>
    public required double CruiseSpeed { get; init; }

    /// <summary>The share of the reward that is for flying calmly.</summary>
    public required double CalmWeight { get; init; }

    /// <summary>The seconds of full reward for each metre that a plan ends nearer to an unseen target.</summary>
    public required double ProgressWeight { get; init; }

    /// <summary>
    /// The distance from a point to each face of the arena, negative beyond it: the three lower faces, then the three upper.
    /// </summary>
    public double[] WallClearances(Ned at) =>
        (at - ArenaMin, ArenaMax - at) is var (low, high) ? [low.North, low.East, low.Down, high.North, high.East, high.Down] : [];

    /// <summary>Everything round that the quadrotor's centre must stay out of: the obstacles, then the targets.</summary>
    public Sphere[] KeepOuts(Airspace airspace) =>
        [.. airspace.Obstacles, .. airspace.Targets.Select(target => new Sphere(target, KeepOutRadius))];
}
