using Sets.Nodes.Loop;
using Sets.Planning;
using Sets.Robots.Hazards;
using Sets.Robots.Spacecraft;
using Sets.Ros;

namespace Sets.Nodes.Spacecraft;

/// <summary>The pair's world. The net's nodes in its state are estimates.</summary>
/// <param name="Pair">The constants, with adaptation applied.</param>
internal sealed record SpacecraftSnapshot(RosTime Stamp, string Frame, double[] State, SpacecraftPair Pair) : Snapshot(Stamp, Frame, State)
{
    public override IEnumerable<(string Name, double Value)> Figures =>
    [
        ("target_speed", Course(State).Speed),
        ("target_direction", Course(State).Degrees),
        ("seconds_on_course", State[SpacecraftModel.Held]),
    ];

    /// <summary>The target's speed, and its direction from 0 to 360.</summary>
    public static (double Speed, double Degrees) Course(ReadOnlySpan<double> state)
    {
        ReadOnlySpan<double> velocity = state[((Formation.Target * Formation.BodySize) + Formation.Vx)..];
        return (double.Hypot(velocity[0], velocity[1]), (double.RadiansToDegrees(Math.Atan2(velocity[1], velocity[0])) + 360) % 360);
    }

    public override void Apply(Model model, RosTime start, ReadOnlySpan<double> state) =>
        ((SpacecraftModel)model).Update(Pair, Hazards ?? HazardMap.Open, state);
}
