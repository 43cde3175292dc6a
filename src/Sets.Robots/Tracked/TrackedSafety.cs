using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>The tracked vehicle's safe set, for plans from one start on one map.</summary>
internal readonly struct TrackedSafety : IStepRule
{
    /// <summary>Metres of its margin that a vehicle already within it may borrow, since no turn away from a wall is free.</summary>
    public const double Concession = 0.005;

    /// <summary>
    /// The margin for speed grows over this many seconds of a plan, so the next plan, from a slightly other state, still fits.
    /// </summary>
    private const double RampSeconds = 0.5;

    private readonly TrackedVehicle _vehicle;
    private readonly Footprint _footprint;
    private readonly Escape? _escape;
    private readonly Braking _braking;

    // The gap at the start to the hazards that the vehicle is not on, and the least that it may become.
    private readonly double _gap, _floor;

    /// <param name="vehicle">The constants.</param>
    /// <param name="map">The hazards.</param>
    /// <param name="start">Where plans start.</param>
    /// <param name="bestClearance">The last <see cref="BestClearance"/>; 0 at first.</param>
    /// <param name="gains">What inputs settle at.</param>
    public TrackedSafety(TrackedVehicle vehicle, HazardMap map, PlanarPose start, double bestClearance, DriveGains gains)
    {
        (_vehicle, _footprint) = (vehicle, new Footprint(map, vehicle.Shape));
        _braking = new Braking(vehicle, gains);
        _gap = _footprint.Clearance(start, Near);
        if (_gap < 0 && double.IsFinite(start.X + start.Y + start.Yaw))
        {
            _escape = new Escape(map, vehicle.Shape, start);
            _gap = _escape.Others.Clearance(start, Near);
        }

        BestClearance = IsInContact ? bestClearance : Math.Max(bestClearance, Math.Min(_gap, vehicle.Margin));
        _floor = Math.Min(_gap, IsInContact ? vehicle.Margin : Math.Max(BestClearance - Concession, BestClearance / 2));
    }

    public HazardMap Map => _footprint.Map;

    /// <summary>
    /// The most of its margin that the vehicle has had. Conceding from this, and not from each start, stops it creeping in.
    /// Contact does not reset it: one noisy measurement can look like contact.
    /// </summary>
    public double BestClearance { get; }

    /// <summary>Within this gap a swept check at the full margin may fail on the first pose alone.</summary>
    private double Near => _vehicle.Margin + Footprint.Slack;

    private bool IsInContact => _escape is { IsInContact: true };

    public bool Allows(in TrackedState from, in TrackedState to, double time)
    {
        double extra = _vehicle.MarginFor(to) * Math.Min(time / RampSeconds, 1);
        return _escape is null || _footprint.IsClear(from.Pose, Near)
            ? Keeps(_footprint, from, to, extra)
            : Keeps(_escape.Others, from, to, extra) && _escape.Allows(from.Pose, to.Pose, _vehicle.Margin);
    }

    /// <summary>Whether the stop is safe from a state, in which an input is in force.</summary>
    public bool CanStop(in TrackedState state, Drive input, double time) =>
        IsSurelyClearToStop(state, input) || _braking.Follow(this, state, input, time) is not null;

    /// <summary>The same at the end of a plan, where the input is taken to be the velocity, and the concession must be paid back.</summary>
    public bool CanEnd(in TrackedState state, double time) => IsSurelyClearToStop(state, state.Velocity)
        || (_braking.Follow(this, state, state.Velocity, time) is { } rest
            && (_gap >= Near || (_escape?.Others ?? _footprint).IsClear(rest.Pose, Math.Min(_gap, _vehicle.Margin))));

    /// <summary>Whether a vehicle that is clear at the start would touch a hazard in its stop.</summary>
    public bool IsPastStopping(in TrackedState start, Drive input) => _escape is null && _gap >= Near
        && !IsSurelyClearToStop(start, input) && _braking.FollowOnTime(new Untouched(_footprint), start, input, 0) is null;

    /// <summary>Whether a step keeps its margin, or what it has of it.</summary>
    private bool Keeps(in Footprint footprint, in TrackedState from, in TrackedState to, double extra)
    {
        if (footprint.IsClear(from.Pose, to.Pose, _vehicle.Margin + extra))
        {
            return true;
        }

        if (_gap < Near && !footprint.IsClear(from.Pose, Near))
        {
            // With the whole margin for speed, the concession would leave no room to turn at any speed worth having.
            // Where it would coast to counts too: the next plan cannot tell a slow drift inward from the odometry's noise.
            return footprint.Keeps(from.Pose, to.Pose, _floor)
                && (IsInContact || (footprint.IsClear(to.Pose, _floor + (extra / 3)) && footprint.IsClear(_braking.Coast(to).Pose, _floor)));
        }

        // A vehicle that is gathering speed away from a hazard has the extra margin only at the end of the step.
        return footprint.IsClear(to.Pose, _vehicle.Margin + extra) && footprint.IsClear(from.Pose, to.Pose, _vehicle.Margin);
    }

    private bool IsSurelyClearToStop(in TrackedState state, Drive input) => _footprint.IsSurelyClear(
        state.Pose, _vehicle.Margin + _vehicle.MarginFor(state) + _vehicle.MarginFor(new(0, 0, 0, input.Speed, input.Turn)),
        _braking.Reach(state, input));

    /// <summary>No margin at all.</summary>
    private readonly struct Untouched(Footprint footprint) : IStepRule
    {
        public bool Allows(in TrackedState from, in TrackedState to, double time) => footprint.IsClear(from.Pose, to.Pose, 0);
    }
}
