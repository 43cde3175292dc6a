namespace Sets.Robots.Tracked;

/// <summary>
/// Composite adaptation (Slotine and Li) of A in τ·ν̇ + ν = (I + A)·u, where ν is the speed and the turn rate. Two errors drive it:
/// the prediction error e, between both sides of that equation after one low-pass filter, and the tracking error s = ν − ν_ref:
/// dÂ/dt = (e + κ·s)·uᵀP. The gain P shrinks along each input that has been tried, and grows back to a bound, so old lessons fade.
/// </summary>
internal sealed class GainEstimator(TrackedVehicle vehicle)
{
    private const double FilterSeconds = 0.08, MemorySeconds = 0.3;

    /// <summary>The bound on P, in 1/s for an input of unit size.</summary>
    private const double MostGain = 150;

    /// <summary>κ.</summary>
    private const double TrackingWeight = 0.2;

    /// <summary>The dead zone of e: the odometry's noise, in m/s or rad/s, and the share by which the lags may be wrong.</summary>
    private const double NoiseFloor = 0.03, LagError = 0.15;

    /// <summary>Seconds for which an estimate must have fitted, to be the one that is gone back to.</summary>
    private const double ProofSeconds = 0.3;

    private readonly Heed _heed = new(vehicle);
    private DriveGains _proven;
    private double _fitted;

    // u, τ·ν̇ and ν, after the filter.
    private Drive _input, _lag, _velocity;
    private (double Speed, double Cross, double Turn) _gain = (MostGain, 0, MostGain);

    public DriveGains Gains { get; private set; }

    /// <summary>Whether the vehicle ignores its inputs, so that nothing is learnt.</summary>
    public bool IsHeld => _heed.IsHeld;

    /// <summary>Learns from one interval between two measurements.</summary>
    /// <param name="seconds">Its length.</param>
    /// <param name="input">The mean input in it.</param>
    /// <param name="before">ν at its start.</param>
    /// <param name="after">ν at its end.</param>
    /// <param name="trackingError">s at its end.</param>
    public void Update(double seconds, Drive input, Drive before, Drive after, Drive trackingError)
    {
        // τ·ν̇, solved exactly for an input that is held.
        var lag = new Drive(
            (after.Speed - before.Speed) / (1 - Math.Exp(-seconds / vehicle.SpeedLag)),
            (after.Turn - before.Turn) / (1 - Math.Exp(-seconds / vehicle.TurnLag)));
        if (!_heed.Update(seconds, input, new(before.Speed + lag.Speed, before.Turn + lag.Turn)))
        {
            // A base that is braked gently looks at first like one that is losing power, so that lesson is taken back.
            if (IsHeld)
            {
                Gains = _proven;
                _input = _lag = _velocity = default;
            }

            _fitted = 0;
            return;
        }

        double share = 1 - Math.Exp(-seconds / FilterSeconds);
        _input = Blend(_input, input, share);
        _lag = Blend(_lag, lag, share);
        _velocity = Blend(_velocity, before, share);

        Drive predicted = Gains.Apply(_input);
        double speedError = Error(_velocity.Speed + _lag.Speed - predicted.Speed, _lag.Speed, trackingError.Speed);
        double turnError = Error(_velocity.Turn + _lag.Turn - predicted.Turn, _lag.Turn, trackingError.Turn);
        (double bySpeed, double byTurn) = StepGain(seconds);

        // Projection keeps the estimate where the vehicle still answers its input, and within what the planner accepts.
        Gains = new DriveGains(
            Math.Clamp(Gains.A1 + (speedError * bySpeed), -0.8, 1), Math.Clamp(Gains.A2 + (speedError * byTurn), -1, 1),
            Math.Clamp(Gains.A3 + (turnError * bySpeed), -3, 3), Math.Clamp(Gains.A4 + (turnError * byTurn), -0.8, 1));
        _fitted = speedError == 0 && turnError == 0 ? _fitted + seconds : 0;
        _proven = _fitted >= ProofSeconds ? Gains : _proven;
    }

    private static Drive Blend(Drive from, Drive to, double share) =>
        new(double.Lerp(from.Speed, to.Speed, share), double.Lerp(from.Turn, to.Turn, share));

    /// <summary>e + κ·s. Nothing is learnt while noise or a wrong lag explains e, so a vehicle that fits its model is left alone.</summary>
    private static double Error(double prediction, double lag, double tracking)
    {
        double explained = NoiseFloor + (LagError * Math.Abs(lag)), beyond = prediction - Math.Clamp(prediction, -explained, explained);
        return beyond == 0 ? 0 : beyond + (TrackingWeight * tracking);
    }

    /// <summary>Advances P, and returns P·u·Δt. The step is implicit, so it is stable for any interval.</summary>
    private (double Speed, double Turn) StepGain(double seconds)
    {
        double forgotten = 1 - Math.Exp(-seconds / MemorySeconds);
        var p = (
            Speed: double.Lerp(_gain.Speed, MostGain, forgotten),
            Cross: _gain.Cross * (1 - forgotten),
            Turn: double.Lerp(_gain.Turn, MostGain, forgotten));
        double speed = (p.Speed * _input.Speed) + (p.Cross * _input.Turn), turn = (p.Cross * _input.Speed) + (p.Turn * _input.Turn);
        double scale = seconds / (1 + (seconds * ((speed * _input.Speed) + (turn * _input.Turn))));
        _gain = (p.Speed - (scale * speed * speed), p.Cross - (scale * speed * turn), p.Turn - (scale * turn * turn));
        return (scale * speed, scale * turn);
    }
}
