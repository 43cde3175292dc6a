using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>The pair's world. The net's nodes in its state are estimates.</summary>
internal sealed record SpacecraftSnapshot : Snapshot
{
    public SpacecraftSnapshot(Moment now, double[] state)
        : base(now, state)
    {
    }

    /// <summary>The constants, with adaptation applied.</summary>
    public required SpacecraftPair Pair { get; init; }

    public required Redirection Mission { get; init; }

    public override IEnumerable<(string Name, double Value)> Figures =>
    [
        ("target_speed", Course(State).Speed),
        ("target_direction", Course(State).Degrees),
        ("seconds_on_course", State[SpacecraftModel.Held]),
    ];

    /// <summary>The target's speed, and its direction from 0 to 360.</summary>
    public static (double Speed, double Degrees) Course(ReadOnlySpan<double> state)
    {
        ReadOnlySpan<double> velocity = state[((Target * BodySize) + Vx)..];
        return (double.Hypot(velocity[0], velocity[1]), (double.RadiansToDegrees(Math.Atan2(velocity[1], velocity[0])) + 360) % 360);
    }

    /// <summary>The direction is given within half a turn of the mission's, and not at all for a target that has barely moved.</summary>
    public override IEnumerable<(string Name, double Value)> Explain(double[] command)
    {
        (double speed, double degrees) = Course(State);
        double goal = double.RadiansToDegrees(Mission.Direction);
        double direction = speed < Mission.LeastSpeed / 5 ? double.NaN : goal + Math.IEEERemainder(degrees - goal, 360);
        return Figures.Select(figure => figure.Name == "target_direction" ? (figure.Name, direction) : figure);
    }

    public override void Draw(Scene scene)
    {
        scene.Box(ShapeRole.Boundary, "arena", (Pair.Arena.Min, Pair.Arena.Min), (Pair.Arena.Max, Pair.Arena.Max));
        scene.Line(ShapeRole.Robot, "tether", Chain.ToArray().Select(Place));
        scene.Circle(ShapeRole.Robot, "craft", Place(Craft0).X, Place(Craft0).Y, Pair.CraftRadius);
        scene.Circle(ShapeRole.Robot, "craft", Place(Craft1).X, Place(Craft1).Y, Pair.CraftRadius);
        scene.Circle(ShapeRole.Target, "target", Place(Target).X, Place(Target).Y, Pair.TargetRadius);
    }

    private (double X, double Y) Place(int body) => (State[(body * BodySize) + X], State[(body * BodySize) + Y]);
}
