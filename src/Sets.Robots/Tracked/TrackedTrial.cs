namespace Sets.Robots.Tracked;

/// <summary>
/// The <c>sim.*</c> parameters that make a run hard: the ground, failing tracks and a hostile driver. By default there are none.
/// </summary>
internal sealed class TrackedTrial(Declarations p)
{
    public Terrain Terrain { get; } = new(
        Patches(p, "sim.slopes", "Slippery ground: left, bottom, right, top, and the yaw that leads downhill."),
        Patches(p, "sim.ridges", "Ground that tips the vehicle: left, bottom, right, top, and above what speed."));

    public double TrackLoss { get; } =
        p.Real("sim.track_loss", "The share of its speed that a degraded track loses.", new(0, 1), readOnly: true);

    public double TrackLossPeriod { get; } =
        p.Real("sim.track_loss_period", "The mean seconds between two toggles of that loss.", new(0.1, 1e5), readOnly: true);

    public double AttackShare { get; } =
        p.Real("sim.attack_share", "The share of the time that the driver aims at hazards.", new(0, 1), readOnly: true);

    private static (Patch, double)[] Patches(Declarations p, string name, string description) =>
    [
        .. p.Reals(name, description, groupOf: 5, range: new(-1e7, 1e7), readOnly: true).Chunk(5).Select(v =>
            v[0] < v[2] && v[1] < v[3] ? (new Patch(v[0], v[1], v[2], v[3]), v[4])
            : throw new BadInputException($"{name}: left and bottom ({v[0]}, {v[1]}) must be less than right and top ({v[2]}, {v[3]})")),
    ];
}
