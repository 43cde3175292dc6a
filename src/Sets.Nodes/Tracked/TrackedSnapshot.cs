using Sets.Nodes.Loop;
using Sets.Planning;
using Sets.Robots.Hazards;
using Sets.Robots.Tracked;
using Sets.Ros;

namespace Sets.Nodes.Tracked;

/// <summary>The tracked vehicle's world.</summary>
internal sealed record TrackedSnapshot(RosTime Stamp, string Frame, double[] State) : Snapshot(Stamp, Frame, State)
{
    /// <summary>
    /// Slower than this, in m/s or rad/s, is the odometry's noise. Taken for motion, it would hold a vehicle in its margin.
    /// </summary>
    public const double AtRest = 0.015;

    /// <summary>The driver's.</summary>
    public required Drive Command { get; init; }

    /// <summary>See <see cref="Standstill"/>.</summary>
    public double MostSpeed { get; init; } = double.PositiveInfinity;

    public required DriveGains Gains { get; init; }

    /// <summary>The gap round the footprint, up to a metre; negative on a hazard.</summary>
    public required double Clearance { get; init; }

    /// <summary>See <see cref="TrackedSafety.BestClearance"/>.</summary>
    public required double BestClearance { get; init; }

    /// <summary>The way round what holds the vehicle up, if one is in force.</summary>
    public Detour? Detour { get; init; }

    public override IEnumerable<(string Name, double Value)> Figures =>
        [("clearance", Clearance), ("driver_v", Command.Speed), ("driver_omega", Command.Turn), ("detour", Detour is null ? 0 : 1)];

    public override void Apply(Model model, RosTime start, ReadOnlySpan<double> state)
    {
        var tracked = (TrackedModel)model;
        (HazardMap map, TrackedState from) = (Hazards ?? HazardMap.Open, TrackedState.From(state));
        Drive asked = tracked.Vehicle.Asked(Command).ScaledInto(-MostSpeed, MostSpeed, tracked.Vehicle.MaxTurnRate);
        tracked.Update(asked, Gains, new TrackedSafety(tracked.Vehicle, map, from.Pose, BestClearance, Gains));
        tracked.SetDetour(Detour, from);
    }

    /// <summary>Of a motion too slow to measure, the commands that caused it are the better witness.</summary>
    public override void Settle(Span<double> start, double[]? expected)
    {
        (TrackedState state, TrackedState planned) = (TrackedState.From(start), expected is null ? default : TrackedState.From(expected));
        (state with { Speed = Settled(state.Speed, planned.Speed), Turn = Settled(state.Turn, planned.Turn) }).CopyTo(start);
    }

    private static double Settled(double measured, double expected) =>
        Math.Abs(measured) >= AtRest || Math.Abs(expected) >= AtRest ? measured : Math.Abs(expected) < AtRest / 1000 ? 0 : expected;
}
