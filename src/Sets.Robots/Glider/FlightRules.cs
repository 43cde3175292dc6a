using Sets.Robots.Aircraft;

namespace Sets.Robots.Glider;

/// <summary>What a glider that really flies its plans needs beyond the benchmark. Metres, seconds and radians.</summary>
internal sealed record FlightRules
{
    private const double Far = 1e13;

    /// <summary>The arena's corners. Its floor is the ground.</summary>
    public required Ned ArenaMin { get; init; }

    public required Ned ArenaMax { get; init; }

    /// <summary>What a plan keeps from walls, the ceiling, obstacles and hazards.</summary>
    public required double Margin { get; init; }

    /// <summary>The forward speeds that a plan keeps between, and the one that the autopilot holds.</summary>
    public required (double Least, double Cruise, double Most) Speed { get; init; }

    public required double LargestBank { get; init; }

    public required double LargestPitch { get; init; }

    /// <summary>The height that a plan should keep, and should have left on reaching a thermal after its end.</summary>
    public required double ReserveHeight { get; init; }

    /// <summary>The seconds of full reward that a metre is worth: of the reserve, and of the height beyond it.</summary>
    public required (double Reserve, double Spare) HeightWeights { get; init; }

    /// <summary>Whether the tree has the autopilot's branches to a thermal and to a target, beside the modes and the level glide.</summary>
    public required bool IsGuided { get; init; }

    public double Ground => ArenaMax.Down;

    /// <summary>The same rules, but with no walls and no ceiling if a point is beyond them.</summary>
    public FlightRules Admitting(Ned at) =>
        at.North >= ArenaMin.North && at.North <= ArenaMax.North && at.East >= ArenaMin.East && at.East <= ArenaMax.East
        && at.Down >= ArenaMin.Down
            ? this
            : this with { ArenaMin = new(-Far, -Far, -Far), ArenaMax = new(Far, Far, Ground) };
}
