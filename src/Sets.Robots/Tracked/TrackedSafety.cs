namespace Sets.Robots.Tracked;

/// <summary>
/// The tracked vehicle's safe set, for plans from one start on one map: its leeway, a margin for speed, and room to stop.
/// </summary>
/// <param name="vehicle">The constants.</param>
/// <param name="map">The hazards.</param>
/// <param name="start">Where plans start.</param>
/// <param name="bestClearance">See <see cref="Leeway.BestClearance"/>.</param>
/// <param name="gains">What inputs settle at.</param>
internal readonly struct TrackedSafety(TrackedVehicle vehicle, HazardMap map, PlanarPose start, double bestClearance, DriveGains gains)
    : IStepRule
{
    /// <summary>
    /// The margin for speed grows over this many seconds of a plan, so the next plan, from a slightly other state, still fits.
    /// </summary>
    private const double RampSeconds = 0.5;

    private readonly TrackedVehicle _vehicle = vehicle;
    private readonly Footprint _footprint = new(map, vehicle.Shape);
    private readonly Leeway _leeway = new(map, vehicle.Shape, vehicle.Margin, start, bestClearance);
    private readonly Braking _braking = new(vehicle, gains);

    public HazardMap Map { get; } = map;

    /// <summary>At the start.</summary>
    public Crowd Crowd { get; init; } = new(vehicle, []);

    public bool StartsClear => _leeway.StartsClear;

    public bool Allows(in TrackedState from, in TrackedState to, double time) => _leeway.Allows(
        from.Pose, to.Pose, _vehicle.MarginFor(to) * Math.Min(time / RampSeconds, 1), _leeway.StartsClear ? null : _braking.Coast(to).Pose)
        && Crowd.Allows(from, to, time, _vehicle.Margin);

    /// <summary>Whether the stop is safe from a state, in which an input is in force.</summary>
    public bool CanStop(in TrackedState state, Drive input, double time) =>
        IsSurelyClearToStop(state, input) || _braking.Follow(this, state, input, time) is not null;

    /// <summary>The same at the end of a plan, where the input is taken to be the velocity, and the concession must be paid back.</summary>
    public bool CanEnd(in TrackedState state, double time) => IsSurelyClearToStop(state, state.Velocity)
        || (_braking.Follow(this, state, state.Velocity, time) is { } rest && _leeway.AllowsRest(rest.Pose));

    /// <summary>Whether a vehicle that is clear at the start would touch a hazard in its stop.</summary>
    public bool IsPastStopping(in TrackedState state, Drive input) => _leeway.StartsClear
        && !IsSurelyClearToStop(state, input) && _braking.FollowOnTime(new Untouched(_footprint, Crowd), state, input, 0) is null;

    private bool IsSurelyClearToStop(in TrackedState state, Drive input) => Crowd.IsEmpty && _footprint.IsSurelyClear(
        state.Pose, _vehicle.Margin + _vehicle.MarginFor(state) + _vehicle.MarginFor(new(0, 0, 0, input.Speed, input.Turn)),
        _braking.Reach(state, input));

    /// <summary>No margin at all.</summary>
    private readonly struct Untouched(Footprint footprint, Crowd crowd) : IStepRule
    {
        public bool Allows(in TrackedState from, in TrackedState to, double time) =>
            footprint.IsClear(from.Pose, to.Pose, 0) && crowd.Allows(from, to, time, 0);
    }
}
