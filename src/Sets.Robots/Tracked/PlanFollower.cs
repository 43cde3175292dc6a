using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Robots.Tracked;

/// <summary>
/// The adaptive tracking controller, on the clock: the simulated vehicle and <see cref="TrackedController"/> both run this one.
/// </summary>
/// <param name="vehicle">The constants.</param>
/// <param name="adapts">Whether it estimates the gains. Otherwise it takes them to be nominal.</param>
internal sealed class PlanFollower(TrackedVehicle vehicle, bool adapts)
{
    /// <summary>
    /// Measurements closer than this, in seconds, are mostly noise; across a longer gap than that, too much has happened.
    /// </summary>
    private const double ShortestInterval = 0.015, LongestInterval = 0.5;

    private readonly GainEstimator _estimator = new(vehicle);
    private readonly SlipEstimator _slip = new();
    private readonly List<(RosTime From, Drive Input)> _inputs = [];
    private (RosTime Time, Drive Velocity)? _last;

    public DriveGains Gains => _estimator.Gains with { SideSlip = _slip.Slip };

    /// <summary>Whether the vehicle ignores its inputs, so that nothing is learnt.</summary>
    public bool IsHeld => _estimator.IsHeld;

    /// <summary>A plan's state at a time. Between two steps it follows the lags, which a straight line would cut.</summary>
    public TrackedState Reference(Trajectory plan, RosTime time)
    {
        int step = plan.StepAt(time);
        var from = TrackedState.From(plan.State(step));
        return step == plan.Steps || time <= plan.Start
            ? from
            : vehicle.MotionOver(time - plan.TimeOf(step)).Advance(from, Settling(plan, step), _slip.Slip);
    }

    /// <summary>Takes a measurement. One that is not newer than the last changes nothing.</summary>
    /// <param name="time">When it was true.</param>
    /// <param name="measured">The state.</param>
    /// <param name="sidewaysSpeed">The speed to the vehicle's left.</param>
    /// <param name="plan">The plan that held then, if any.</param>
    public void Learn(RosTime time, TrackedState measured, double sidewaysSpeed, Trajectory? plan)
    {
        if (time - _last?.Time < ShortestInterval)
        {
            return;
        }

        var velocity = new Drive(measured.Speed, measured.Turn);
        if (adapts && _last is (RosTime then, Drive before) && time - then <= LongestInterval && MeanInput(then, time) is { } input)
        {
            TrackedState reference = plan is null ? measured : Reference(plan, time);
            var trackingError = new Drive(measured.Speed - reference.Speed, measured.Turn - reference.Turn);
            _estimator.Update(time - then, input, before, velocity, trackingError);
            _slip.Update(IsHeld ? 0 : time - then, measured.Speed, sidewaysSpeed);
        }

        _last = (time, velocity);
    }

    /// <summary>The input that follows a plan from a time on; the stop if there is none, or it has run out.</summary>
    /// <param name="time">When the input takes effect.</param>
    /// <param name="plan">The plan that holds then.</param>
    /// <param name="reference">Where the plans had the vehicle when it was measured.</param>
    /// <param name="measured">Where it was.</param>
    public Drive Command(RosTime time, Trajectory? plan, TrackedState reference, TrackedState measured)
    {
        Drive input = default;
        if (plan is not null && time < plan.End)
        {
            Drive wanted = TrackingController.Follow(reference, Settling(plan, plan.StepAt(time)), measured);
            input = vehicle.NearestInput(wanted.ScaledInto(-vehicle.MaxSpeed, vehicle.MaxSpeed, vehicle.MaxTurnRate), Gains);
        }

        (RosTime since, Drive last) = _inputs.Count == 0 ? (time, default) : _inputs[^1];
        input = vehicle.Rates.Ramp(last, double.IsFinite(input.Speed + input.Turn) ? input : default, Math.Max(time - since, 0));
        _inputs.RemoveRange(0, Math.Max(0, _inputs.FindLastIndex(older => time - older.From > 4 * LongestInterval)));
        _inputs.Add((time, input));
        return input;
    }

    public Adaptation ToMessage(Header header) =>
        new(header, ["a1", "a2", "a3", "a4", "side_slip"], [Gains.A1, Gains.A2, Gains.A3, Gains.A4, Gains.SideSlip]);

    /// <summary>
    /// What a step's velocity is settling at. It is read from the states, since the plan's inputs assume an older estimate. Only where
    /// a rate limit hides it from them is it taken from the input.
    /// </summary>
    private Drive Settling(Trajectory plan, int step)
    {
        TrackedState from = TrackedState.From(plan.State(step)), to = TrackedState.From(plan.State(step + 1));
        Drive byInput = Gains.Apply(new Drive(plan.Input(step)[0], plan.Input(step)[1]));
        Drive utmost = vehicle.Rates.Ramp(from.Velocity, byInput, plan.TimeStep);
        return byInput == default ? default : new Drive(
            IsLimited(utmost.Speed, byInput.Speed, to.Speed) ? byInput.Speed : Target(from.Speed, to.Speed, vehicle.SpeedLag),
            IsLimited(utmost.Turn, byInput.Turn, to.Turn) ? byInput.Turn : Target(from.Turn, to.Turn, vehicle.TurnLag));

        static bool IsLimited(double utmost, double wish, double reached) => utmost != wish && Math.Abs(reached - utmost) < 1e-9;

        // Rounded, so that a brake is exactly zero.
        double Target(double before, double after, double lag) =>
            Math.Round(before + ((after - before) / (1 - Math.Exp(-plan.TimeStep / lag))), 9);
    }

    /// <summary>Null if the record of inputs does not go back so far.</summary>
    private Drive? MeanInput(RosTime from, RosTime to)
    {
        Drive sum = default;
        RosTime end = to;
        for (int i = _inputs.Count - 1; i >= 0 && end > from; i--)
        {
            RosTime start = _inputs[i].From > from ? _inputs[i].From : from;
            if (start < end)
            {
                double share = (end - start) / (to - from);
                sum = new Drive(sum.Speed + (share * _inputs[i].Input.Speed), sum.Turn + (share * _inputs[i].Input.Turn));
                end = start;
            }
        }

        return end > from ? null : sum;
    }
}
