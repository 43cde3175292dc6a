using static Sets.Robots.Tracked.Indices;

namespace Sets.Robots.Tracked;

/// <summary>Stay as near to the driver's command as the hazards allow; or with no driver, make a <see cref="Journey"/>.</summary>
internal sealed class TrackedModel : Model, IGovernor
{
    public const int ObeyBranch = 0, BrakeBranch = 1;

    /// <summary>In steps of full reward, for resting against a hazard.</summary>
    private const double CrampCost = 4;

    private static readonly Variable[] StateVariables =
    [
        new("x") { IsPosition = true }, new("y") { IsPosition = true }, new("yaw") { IsAngle = true },
        new("v") { Branches = true }, new("omega") { Branches = true },
    ];

    private readonly TrackedMotion _motion;
    private readonly TrackedClearances _clearances;
    private readonly double _speedCost, _turnCost;
    private readonly Goal?[] _goals = [null];
    private TrackedSafety _safety;
    private SpeedLimits _limits;
    private Envelope _envelope;
    private Drive _command, _obedientInput;
    private Detour? _detour;
    private Journey? _journey;

    public TrackedModel(TrackedVehicle vehicle)
        : base(vehicle.TimeStep, StateVariables, InputsOf(vehicle))
    {
        Vehicle = vehicle;
        _motion = vehicle.MotionOver(vehicle.TimeStep);
        _clearances = new TrackedClearances(vehicle);
        double speeds = vehicle.MaxSpeedCommand - vehicle.MinSpeedCommand, turns = 2 * vehicle.MaxTurnCommand;
        double worst = Math.Max((vehicle.SpeedWeight * speeds * speeds) + (vehicle.TurnWeight * turns * turns), 1e-9);
        _speedCost = vehicle.SpeedWeight / worst;
        _turnCost = vehicle.TurnWeight / worst;
        Update(default, default, new TrackedSafety(vehicle, HazardMap.Open, default, 0, default));
    }

    public TrackedVehicle Vehicle { get; }

    public DriveGains Gains { get; private set; }

    /// <summary>An escape from a margin may need all the room that there is.</summary>
    public double Berth => _journey is null && _safety.StartsClear ? Vehicle.Berth : 0;

    public override int OwnBranchCount => BrakeBranch + 1;

    public override int? StopBranch => BrakeBranch;

    public override IReadOnlyList<Goal?> Goals => _goals;

    /// <summary>A detour at the driver's speed is worth three steps' full reward for each step, which outweighs any turn.</summary>
    public override double? ProgressReward => _journey?.ProgressReward ?? (_detour is null ? 0 : 3 / (_command.Speed * TimeStep));

    public override double MostTerminalReward => 0;

    public override int ClearanceCount => TrackedClearances.Count;

    /// <summary>Sets the problem for the next search.</summary>
    /// <param name="command">The driver's; or on a journey, the most that may be commanded.</param>
    /// <param name="gains">What inputs settle at.</param>
    /// <param name="safety">The hazards.</param>
    /// <param name="journey">In place of a driver.</param>
    public void Update(Drive command, DriveGains gains, TrackedSafety safety, Journey? journey = null)
    {
        _journey = journey;
        Gains = gains;
        _safety = safety;
        _command = Vehicle.Asked(command);
        SetDetour(null);
        _envelope = new Envelope(Vehicle, _command, gains, isFree: journey is not null);
        _limits = new SpeedLimits(Vehicle, safety.Map.Grades, _command.Speed);
        _obedientInput = Vehicle.ObedientInput(journey is null ? _command : _command with { Turn = 0 }, gains);
    }

    /// <summary>Gives the next search a goal beyond an obstacle.</summary>
    public void SetDetour(Detour? detour)
    {
        _detour = _command.Speed > 0 ? detour : null;
        _goals[0] = _journey?.Goal ?? _detour?.Goal;
    }

    public override (double Min, double Max) Range(int state) =>
        state <= AtY && _detour is not null ? _detour.Range(state) : base.Range(state);

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        (T speed, T turn) = Gains.Apply(input);
        _motion.Advance(state, speed, turn, Gains.SideSlip, after);
    }

    /// <summary>The driver's envelope and the ground's speed limits, and then the rate limits, which nothing may override.</summary>
    public void Govern<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, double seconds, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        T mostSpeed = Math.Abs(_command.Speed);
        for (int lane = 0; lane < T.Count && !_limits.IsEmpty; lane++)
        {
            Lane.Set(ref mostSpeed, lane, _limits.MostSpeed(StateOf(state, lane).Pose));
        }

        _envelope.Confine(input, mostSpeed);
        if (!Vehicle.Rates.IsNone)
        {
            // The last input may be from before a change of the limits.
            input[Forward] = Lane.Clamp(
                Vehicle.Rates.Speed(lastInput[Forward], input[Forward], seconds), Vehicle.MinSpeedCommand, Vehicle.MaxSpeedCommand);
            input[Turning] = Lane.Clamp(
                Vehicle.Rates.Turn(lastInput[Turning], input[Turning], seconds), -Vehicle.MaxTurnCommand, Vehicle.MaxTurnCommand);
        }
    }

    public T CanStop<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
        where T : unmanaged, ILane<T>
    {
        T safe = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Drive inForce = new(Lane.Get(input[Forward], lane), Lane.Get(input[Turning], lane));
            double at = Lane.Get(time, lane);
            Lane.Set(ref safe, lane, !double.IsNaN(at) && _safety.CanStop(StateOf(state, lane), inForce, at) ? 1 : 0);
        }

        return safe > 0;
    }

    public bool IsPastStopping(ReadOnlySpan<double> start, ReadOnlySpan<double> lastInput) =>
        _safety.IsPastStopping(TrackedState.From(start), new(lastInput[Forward], lastInput[Turning]));

    /// <summary>
    /// 1 − (w_v (v − v_d)² + w_ω (ω − ω_d)²) / (the most that this sum can be), where v and ω are what the input settles at.
    /// The paper takes the state's own rates, which pays for overshooting every change of command. And it clips the sum at 1 where this
    /// scales it, which makes full reverse as cheap as standing: before a wall its vehicle backs up, to drive at the wall again.
    /// </summary>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        (T speed, T turn) = Gains.Apply(input);
        if (_journey is not null)
        {
            return JourneyReward(_journey, state, speed, turn, time);
        }

        T speedError = speed - _command.Speed, turnError = turn - _command.Turn;
        return T.Max(1 - (speedError * speedError * _speedCost) - (turnError * turnError * _turnCost), 0);
    }

    /// <summary>
    /// It never reverses unasked, so it loses by coming to rest where it has no room to turn, and by staying within its margin.
    /// Neither holds for a driver who creeps.
    /// </summary>
    public override T TerminalReward<T>(ReadOnlySpan<T> state, T time)
    {
        if (_journey is not null)
        {
            T reward = default;
            for (int lane = 0; lane < T.Count; lane++)
            {
                Lane.Set(ref reward, lane, _journey.TerminalReward(StateOf(state, lane)));
            }

            return reward;
        }

        if (!Impatience.IsPushed(Vehicle, _command) || !_safety.Map.IsPrepared)
        {
            return 0;
        }

        T room = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            (double x, double y) = (Lane.Get(state[AtX], lane), Lane.Get(state[AtY], lane));
            Lane.Set(ref room, lane, double.IsFinite(x + y) ? _safety.Map.Distance(x, y) : 0);
        }

        double wanted = (1.1 * Vehicle.Shape.Radius) + Vehicle.Margin;
        T cramp = Lane.Clamp((wanted - room) * (1 / (wanted - (Vehicle.Width / 2))), 0, 1);
        return -CrampCost * ((cramp * Lane.Clamp(1 - (state[AtSpeed] * (2 / _command.Speed)), 0, 1)) + ShareOfMarginUsed(state));
    }

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        T safe = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            if (Lane.Get(time, lane) is var at && !double.IsNaN(at))
            {
                TrackedState from = StateOf(before, lane), to = StateOf(after, lane);
                Lane.Set(ref safe, lane, _safety.Allows(from, to, at) && _limits.Allows(from, to) ? 1 : 0);
            }
        }

        return safe > 0;
    }

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        Span<double> measured = stackalloc double[clearances.Length];
        for (int lane = 0; lane < T.Count; lane++)
        {
            _clearances.Measure(_safety.Map, StateOf(state, lane), measured);
            for (int i = 0; i < measured.Length; i++)
            {
                Lane.Set(ref clearances[i], lane, measured[i]);
            }
        }
    }

    public override T CanEnd<T>(ReadOnlySpan<T> state, T time)
    {
        T safe = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            double at = Lane.Get(time, lane);
            Lane.Set(ref safe, lane, !double.IsNaN(at) && _safety.CanEnd(StateOf(state, lane), at) ? 1 : 0);
        }

        return safe > 0;
    }

    /// <summary>Modes about the last input add up along a path, so a deep branch can reach any speed and turn.</summary>
    public override void NominalInput<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, Span<T> nominal) => lastInput.CopyTo(nominal);

    /// <summary>The driver's command, as far as the ground allows it; or the brake.</summary>
    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
    {
        Drive drive = branch == ObeyBranch ? _obedientInput : default;
        (input[Forward], input[Turning]) = (drive.Speed, drive.Turn);
        for (int lane = 0; lane < T.Count && branch == ObeyBranch && !_limits.IsEmpty; lane++)
        {
            double most = _limits.MostSpeed(StateOf(state, lane).Pose);
            drive = Vehicle.ObedientInput(_command.ScaledInto(-most, most, Vehicle.MaxTurnRate), Gains);
            Lane.Set(ref input[Forward], lane, drive.Speed);
            Lane.Set(ref input[Turning], lane, drive.Turn);
        }
    }

    private T JourneyReward<T>(Journey journey, ReadOnlySpan<T> state, in T speed, in T turn, in T time)
        where T : unmanaged, ILane<T>
    {
        T reward = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Drive settling = new(Lane.Get(speed, lane), Lane.Get(turn, lane));
            Lane.Set(ref reward, lane, journey.Reward(StateOf(state, lane), settling, Lane.Get(time, lane), _safety));
        }

        return reward;
    }

    /// <summary>Only a plan that starts within the margin can end there.</summary>
    private T ShareOfMarginUsed<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        T used = 0;
        if (!_safety.StartsClear && Vehicle.Margin > 0)
        {
            Span<T> gaps = stackalloc T[ClearanceCount];
            Clearances(state, 0, gaps);
            foreach (T gap in gaps)
            {
                used = T.Max(used, -gap * (1 / Vehicle.Margin));
            }
        }

        return used;
    }

    private static Variable[] InputsOf(TrackedVehicle vehicle) =>
        [new("u_v", vehicle.MinSpeedCommand, vehicle.MaxSpeedCommand), new("u_omega", -vehicle.MaxTurnCommand, vehicle.MaxTurnCommand)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TrackedState StateOf<T>(ReadOnlySpan<T> state, int lane)
        where T : unmanaged, ILane<T> =>
        new(
            Lane.Get(state[AtX], lane), Lane.Get(state[AtY], lane), Lane.Get(state[AtYaw], lane), Lane.Get(state[AtSpeed], lane),
            Lane.Get(state[AtTurn], lane));
}
