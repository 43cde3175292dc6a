using static Sets.Robots.Tracked.Indices;

namespace Sets.Robots.Tracked;

/// <summary>Driver assistance: stay as near to the driver's command as the hazard map allows.</summary>
internal sealed class TrackedModel : Model, IGovernor
{
    public const int ObeyBranch = 0, BrakeBranch = 1;
    private const int FirstThreadingBranch = 2;

    /// <summary>Twice pure pursuit's own gain of 2, to make up for the lag of the turn rate.</summary>
    private const double PursuitGain = 4;

    /// <summary>As shares of the driver's speed.</summary>
    private static readonly double[] ThreadingSpeeds = [0.8, 0.35, 0.15];

    /// <summary>On a detour, the turn rate for a radian of bearing.</summary>
    private const double DetourGain = 3;

    private static readonly Variable[] StateVariables =
        [new("x"), new("y"), new("yaw"), new("v") { Branches = true }, new("omega") { Branches = true }];

    private readonly TrackedMotion _motion;
    private readonly TrackedClearances _clearances;
    private readonly double _speedCost, _turnCost;
    private TrackedSafety _safety;
    private SpeedLimits _limits;
    private Envelope _envelope;
    private Drive _command, _obedientInput;
    private Detour? _detour;
    private double _costAtStart;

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

    public override int OwnBranchCount => FirstThreadingBranch + ThreadingSpeeds.Length;

    public override int ClearanceCount => TrackedClearances.Count;

    /// <summary>Sets the problem for the next search.</summary>
    public void Update(Drive command, DriveGains gains, TrackedSafety safety)
    {
        Gains = gains;
        _safety = safety;
        _command = Vehicle.Asked(command);
        _detour = null;
        _envelope = new Envelope(Vehicle, _command, gains);
        _limits = new SpeedLimits(Vehicle, safety.Map.Grades, _command.Speed);
        _obedientInput = Vehicle.ObedientInput(_command, gains);
    }

    /// <summary>Offers the next search a way round.</summary>
    public void SetDetour(Detour? detour, TrackedState start)
    {
        _detour = _command.Speed > 0 ? detour : null;
        _costAtStart = _detour is null ? 0 : CostToGo(start);
    }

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
        T speedError = speed - _command.Speed, turnError = turn - _command.Turn;
        return T.Max(1 - (speedError * speedError * _speedCost) - (turnError * turnError * _turnCost), 0);
    }

    /// <summary>Progress on a detour. It is worth up to a step's full reward for each step, which outweighs any swerve.</summary>
    public override T TerminalReward<T>(ReadOnlySpan<T> state, T time)
    {
        T reward = 0;
        for (int lane = 0; lane < T.Count && _detour is not null; lane++)
        {
            double seconds = Lane.Get(time, lane), progress = (_costAtStart - CostToGo(StateOf(state, lane))) / (_command.Speed * seconds);
            Lane.Set(ref reward, lane, seconds / TimeStep * (1 + double.Tanh(progress)));
        }

        return reward;
    }

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        T safe = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            TrackedState from = StateOf(before, lane), to = StateOf(after, lane);
            Lane.Set(ref safe, lane, _safety.Allows(from, to, Lane.Get(time, lane)) && _limits.Allows(from, to) ? 1 : 0);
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
            Lane.Set(ref safe, lane, _safety.CanEnd(StateOf(state, lane), Lane.Get(time, lane)) ? 1 : 0);
        }

        return safe > 0;
    }

    /// <summary>Modes about the last input add up along a path, so a deep branch can reach any speed and turn.</summary>
    public override void NominalInput<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, Span<T> nominal) => lastInput.CopyTo(nominal);

    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
    {
        Drive drive = branch == ObeyBranch ? _obedientInput : default;
        (input[Forward], input[Turning]) = (drive.Speed, drive.Turn);
        for (int lane = 0; lane < T.Count && (branch >= FirstThreadingBranch || (branch == ObeyBranch && !_limits.IsEmpty)); lane++)
        {
            TrackedState here = StateOf(state, lane);
            double most = _limits.MostSpeed(here.Pose);
            if (branch == ObeyBranch)
            {
                drive = Vehicle.ObedientInput(_command.ScaledInto(-most, most, Vehicle.MaxTurnRate), Gains);
            }
            else
            {
                double speed = Math.Clamp(ThreadingSpeeds[branch - FirstThreadingBranch] * _command.Speed, -most, most);
                drive = _detour is not null && branch == FirstThreadingBranch ? GoRound(here, speed) : Thread(here, speed);
                drive = Gains.IsSingular ? drive : Gains.Invert(drive);
            }

            Lane.Set(ref input[Forward], lane, drive.Speed);
            Lane.Set(ref input[Turning], lane, drive.Turn);
        }
    }

    /// <summary>
    /// Pure pursuit of the middle of the gap ahead. Modes alone are too coarse to line up with a gap that has centimetres to spare.
    /// Near the middle, half the difference of the distances at two feelers is the sideways error of the point between them.
    /// </summary>
    private Drive Thread(TrackedState state, double speed)
    {
        HazardMap map = _safety.Map;
        double ahead = Math.CopySign(Vehicle.Length, speed), aside = Vehicle.Width / 3;
        if (!map.IsPrepared || !double.IsFinite(state.X + state.Y + state.Yaw))
        {
            return new Drive(speed, 0);
        }

        PlanarPose left = state.Pose.Compose(new(ahead, aside, 0)), right = state.Pose.Compose(new(ahead, -aside, 0));
        double error = (map.Distance(left.X, left.Y) - map.Distance(right.X, right.Y)) / 2;

        // On a curve of curvature κ the tail swings out by κ·length²/8, and may use half of the room that it has.
        PlanarPose tail = state.Pose.Compose(new(-ahead / 2, Math.CopySign(Vehicle.Width / 2, -error), 0));
        double room = Math.Max(map.Distance(tail.X, tail.Y) - Vehicle.Margin, Leeway.Concession);
        return new Drive(speed, PursuitGain * speed * Math.Clamp(error, -room, room) / (ahead * ahead));
    }

    private Drive GoRound(TrackedState state, double speed)
    {
        double bearing = _detour!.Bearing(state.Pose);
        return new Drive(speed * Math.Max(1 - (1.5 * bearing * bearing), 0), DetourGain * bearing);
    }

    /// <summary>A radian that is still to be turned counts as the vehicle's length.</summary>
    private double CostToGo(TrackedState state) => _detour!.CostToGo(state.Pose) + (Vehicle.Length * Math.Abs(_detour.Bearing(state.Pose)));

    private static Variable[] InputsOf(TrackedVehicle vehicle) =>
        [new("u_v", vehicle.MinSpeedCommand, vehicle.MaxSpeedCommand), new("u_omega", -vehicle.MaxTurnCommand, vehicle.MaxTurnCommand)];

    private static TrackedState StateOf<T>(ReadOnlySpan<T> state, int lane)
        where T : unmanaged, ILane<T> =>
        new(
            Lane.Get(state[AtX], lane), Lane.Get(state[AtY], lane), Lane.Get(state[AtYaw], lane), Lane.Get(state[AtSpeed], lane),
            Lane.Get(state[AtTurn], lane));
}
