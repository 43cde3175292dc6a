namespace Sets.Robots.Spacecraft;

/// <summary>The two craft, their tether, the target and the arena, in SI units. config/spacecraft.yaml has the values.</summary>
internal sealed record SpacecraftPair(Declarations P)
{
    public static readonly Interval Coordinate = new(-1e6, 1e6);

    private static readonly Interval Mass = new(0.01, 1e5), Size = new(0.01, 100), Coefficient = new(0, 1e6);

    public double TimeStep { get; init; } = P.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 2));

    public double CraftMass { get; init; } = P.Real("robot.mass", "Kilograms, each craft.", Mass);

    public double NodeMass { get; init; } = P.Real("tether.node_mass", "Kilograms, each of the four nodes.", Mass);

    public double TargetMass { get; init; } = P.Real("target.mass", "Kilograms, until adaptation says otherwise.", Mass);

    public double Thrust { get; init; } = P.Real("robot.thrust", "The most force along each axis, in newtons.", Coefficient);

    /// <summary>The share of its commanded force that each craft delivers.</summary>
    public (double Craft0, double Craft1) Effectiveness { get; init; } = (1, 1);

    /// <summary>The paper's l, kₙ and cₙ, for each of the five segments.</summary>
    public (double Length, double Stiffness, double Damping) Segment { get; init; } = (
        P.Real("tether.segment_length", "Metres, each of the five segments, unstretched.", Size),
        P.Real("tether.stiffness", "N/m, each segment.", new(0.001, 1e6)),
        P.Real("tether.damping", "N·s/m, each segment.", Coefficient));

    /// <summary>The paper's k_c and c_c, between a node and the target.</summary>
    public (double Stiffness, double Damping) Contact { get; init; } = (
        P.Real("target.stiffness", "N/m, between a node and the target.", Coefficient),
        P.Real("target.damping", "N·s/m, between a node and the target.", Coefficient));

    public double CraftRadius { get; init; } = P.Real("robot.radius", "Metres, each craft.", Size);

    public double TargetRadius { get; init; } = P.Real("target.radius", "Metres.", Size);

    /// <summary>The limits of every x and y.</summary>
    public (double Min, double Max) Arena { get; init; } =
        P.Reals("world.arena", "The least and greatest x and y.", length: 2, range: Coordinate) is var arena
            ? (arena[0], arena[1])
            : default;

    public double MaxSpeed { get; init; } = P.Real("robot.max_speed", "The limit of a craft's and the target's vx and vy, in m/s.", Size);

    public double Margin { get; init; } =
        P.Real("robot.margin", "Metres that a plan keeps from walls, hazards and other bodies.", new(0, 100));

    public double SpeedMargin { get; init; } = P.Real("robot.speed_margin", "What a plan keeps below that limit, in m/s.", new(0, 100));

    public double PlannedSpeed => MaxSpeed - SpeedMargin;

    public double EffectivenessOf(int craft) => craft == Formation.Craft0 ? Effectiveness.Craft0 : Effectiveness.Craft1;

    /// <summary>The most acceleration along each axis.</summary>
    public double AccelerationOf(int craft) => Thrust * EffectivenessOf(craft) / CraftMass;
}
