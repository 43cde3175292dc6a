namespace Sets.Robots.Tracked;

/// <summary>The tracked vehicle's world.</summary>
internal sealed record TrackedSnapshot : Snapshot
{
    /// <summary>A departure from the driver, in m/s or rad/s, that they would feel.</summary>
    public const double Noticeable = 0.1;

    /// <summary>
    /// Slower than this, in m/s or rad/s, is the odometry's noise. Taken for motion, it would hold a vehicle in its margin.
    /// </summary>
    public const double AtRest = 0.015;

    private readonly TrackedVehicle _vehicle;

    public TrackedSnapshot(Moment now, TrackedState state, TrackedVehicle vehicle)
        : base(now, [state.X, state.Y, state.Yaw, state.Speed, state.Turn]) => _vehicle = vehicle;

    /// <summary>The driver's.</summary>
    public required Drive Command { get; init; }

    /// <summary>See <see cref="Standstill"/>.</summary>
    public double MostSpeed { get; init; } = double.PositiveInfinity;

    public required DriveGains Gains { get; init; }

    /// <summary>The gap round the footprint, up to a metre; negative on a hazard.</summary>
    public required double Clearance { get; init; }

    /// <summary>See <see cref="Leeway.BestClearance"/>.</summary>
    public required double BestClearance { get; init; }

    /// <summary>The way round what holds the vehicle up, if one is in force.</summary>
    public Detour? Detour { get; init; }

    /// <summary>The goal in force, whether or not a driver overrides it.</summary>
    public Errand? Errand { get; init; }

    /// <summary>Null unless the vehicle is to go there now.</summary>
    public Journey? Journey { get; init; }

    /// <summary>At the stamp.</summary>
    public Sphere[] Obstacles { get; init; } = [];

    public override bool IsDriven => Journey is null;

    public override IEnumerable<(string Name, double Value)> Figures =>
    [
        ("clearance", Clearance), ("driver_v", Command.Speed), ("driver_omega", Command.Turn), ("detour", Detour is null ? 0 : 1),
        .. Errand is null ? [] : ((string, double)[])[("goal_distance", Errand.Remaining)],
    ];

    public override TrackedSnapshot After(double seconds) => this with { Obstacles = [.. Obstacles.Select(one => one.After(seconds))] };

    public override void Draw(Scene scene) => scene.Add(Airspace.Empty with { Obstacles = Obstacles });

    /// <summary>The state may be a later one of a plan, so the clearance is measured again.</summary>
    public override IEnumerable<(string Name, double Value)> Explain(double[] command) =>
    [
        .. (this with { Clearance = new Footprint(Hazards, _vehicle.Shape).Clearance(TrackedState.From(State).Pose, 1) }).Figures,
        ("output_v", command[0]),
        ("output_omega", command[1]),
    ];

    /// <summary>Making up for a weak track is no intervention, so the command is judged by what it is expected to achieve.</summary>
    public override string? Intervention(double[] command)
    {
        Drive asked = _vehicle.Asked(Command), given = Gains.Apply(Drive.From(command));
        return IsDriven && Math.Max(Math.Abs(given.Speed - asked.Speed), Math.Abs(given.Turn - asked.Turn)) > Noticeable
            ? $"overrode the driver's {asked.Speed:F2} m/s, {asked.Turn:F2} rad/s with {given.Speed:F2} m/s, {given.Turn:F2} rad/s"
            : null;
    }

    /// <summary>Of a motion too slow to measure, the commands that caused it are the better witness.</summary>
    public override void Amend(Span<double> start, double[]? expected)
    {
        TrackedState state = TrackedState.From(start), planned = expected is null ? default : TrackedState.From(expected);
        (state with { Speed = Settled(state.Speed, planned.Speed), Turn = Settled(state.Turn, planned.Turn) }).CopyTo(start);
    }

    private static double Settled(double measured, double expected) =>
        Math.Abs(measured) >= AtRest || Math.Abs(expected) >= AtRest ? measured : Math.Abs(expected) < AtRest / 1000 ? 0 : expected;
}
