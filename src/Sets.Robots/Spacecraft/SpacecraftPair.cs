namespace Sets.Robots.Spacecraft;

/// <summary>The two craft, their tether, the target and the arena, in SI units. config/spacecraft.yaml has the values.</summary>
internal sealed record SpacecraftPair
{
    public required double TimeStep { get; init; }

    public required double CraftMass { get; init; }

    public required double NodeMass { get; init; }

    public required double TargetMass { get; init; }

    /// <summary>The most force along each axis.</summary>
    public required double Thrust { get; init; }

    /// <summary>The share of its commanded force that each craft delivers.</summary>
    public (double Craft0, double Craft1) Effectiveness { get; init; } = (1, 1);

    /// <summary>The paper's l, kₙ and cₙ, for each of the five segments.</summary>
    public required (double Length, double Stiffness, double Damping) Segment { get; init; }

    /// <summary>The paper's k_c and c_c, between a node and the target.</summary>
    public required (double Stiffness, double Damping) Contact { get; init; }

    public required double CraftRadius { get; init; }

    public required double TargetRadius { get; init; }

    /// <summary>The limits of every x and y.</summary>
    public required (double Min, double Max) Arena { get; init; }

    /// <summary>The limit of every vx and vy.</summary>
    public required double MaxSpeed { get; init; }

    /// <summary>What a plan keeps from walls, hazards and other bodies, for the errors of tracking it.</summary>
    public required double Margin { get; init; }

    /// <summary>What a plan keeps below <see cref="MaxSpeed"/>.</summary>
    public required double SpeedMargin { get; init; }

    public double PlannedSpeed => MaxSpeed - SpeedMargin;

    public double EffectivenessOf(int craft) => craft == Formation.Craft0 ? Effectiveness.Craft0 : Effectiveness.Craft1;

    /// <summary>The most acceleration along each axis.</summary>
    public double AccelerationOf(int craft) => Thrust * EffectivenessOf(craft) / CraftMass;
}
