using Sets.Nodes.Loop;
using Sets.Planning;
using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Robots.Hazards;
using Sets.Ros;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Nodes.Glider;

/// <summary>The glider's world.</summary>
internal sealed record GliderSnapshot(RosTime Stamp, string Frame, double[] State) : Snapshot(Stamp, Frame, State)
{
    /// <summary>
    /// A change of this many metres in the airspace, m/s in its wind, or this share in the airframe, is worth a new plan at once.
    /// </summary>
    private const double Moved = 15, Blown = 0.5, Adapted = 0.05;

    public required Airspace Airspace { get; init; }

    /// <summary>With adaptation applied.</summary>
    public required Aerosonde Airframe { get; init; }

    /// <summary>The ground's coordinate down.</summary>
    public required double Ground { get; init; }

    /// <summary>Whether it has been given no scene, and so circles where it is.</summary>
    public bool Waits { get; init; }

    /// <summary>Joules and metres.</summary>
    public override IEnumerable<(string Name, double Value)> Figures =>
        [
            ("kinetic_energy", Aerosonde.Mass * ((State[U] * State[U]) + (State[V] * State[V]) + (State[W] * State[W])) / 2),
            ("potential_energy", Aerosonde.Mass * Aerosonde.Gravity * (Ground - State[Down])),
            .. Airspace
                .Targets.Select(target => ("target_distance", (target - Ned.PositionOf(State)).Length))
                .OrderBy(figure => figure.Length)
                .Take(1),
        ];

    public override void Apply(Model model, RosTime start, ReadOnlySpan<double> state) =>
        ((GliderModel)model).Update(Airframe, Airspace.After(start - Stamp), Hazards ?? HazardMap.Open, Ned.PositionOf(state), Waits);

    /// <summary>The least height is counted from the start of each plan.</summary>
    public override void Amend(Span<double> start) => start[^1] = Ground - start[Down];

    public override bool Outdates(Snapshot plannedIn) => plannedIn is GliderSnapshot old
        && (Airspace.DiffersFrom(old.Airspace.After(Stamp - old.Stamp), Moved, Blown)
            || Factors(Airframe).Zip(Factors(old.Airframe)).Any(pair => Math.Abs(pair.First - pair.Second) > Adapted));

    private static double[] Factors(Aerosonde a) =>
        [a.DragFactor, a.LiftFactor, a.Effectiveness.Elevator, a.Effectiveness.Aileron, a.Effectiveness.Rudder];
}
