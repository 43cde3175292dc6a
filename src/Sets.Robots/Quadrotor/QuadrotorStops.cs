using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The ways to come to a hover. The plain one is gentle. A swerve is for when that is not clear: with all of the torque it makes for
/// another velocity, backward or to a side, and level, climbing or diving, and then for rest. That velocity is in proportion to the one
/// that it began with, so no swerve moves a quadrotor that is at rest.
/// </summary>
internal readonly struct QuadrotorStops
{
    /// <summary>The share of a plan's largest tilt that a swerve aims for.</summary>
    private const double TiltShare = 0.92;

    /// <summary>The gains on the level and the vertical velocity, for each <see cref="_tiltTime"/>.</summary>
    private const double LevelGain = 3.3, ClimbGain = 4;

    /// <summary>The fastest climb or dive, as a share of what gravity gives in a <see cref="_tiltTime"/>.</summary>
    private const double ClimbShare = 0.3;

    /// <summary>Velocities onward, to the right and up, as shares of the first speed. The mildest come first.</summary>
    private static readonly (double Onward, double Right, double Up)[] Ways =
    [
        .. from up in (double[])[0, 0.8, -0.8]
           from way in ((double Onward, double Right)[])[(-0.8, 0), (-0.6, 0.6), (-0.6, -0.6), (0.4, 0.8), (0.4, -0.8)]
           select (way.Onward, way.Right, up),
    ];

    private readonly QuadrotorModel _model;
    private readonly Airframe _airframe;
    private readonly double _tilt, _easing, _tiltTime, _step;

    public QuadrotorStops(QuadrotorModel model)
    {
        QuadrotorSettings settings = model.Settings;
        _model = model;
        _airframe = settings.Airframe;
        _step = settings.TimeStep;
        _tilt = TiltShare * (1 - settings.Reserve) * settings.MaxTilt;
        _easing = (1 - settings.Reserve) * _airframe.TiltAcceleration;
        _tiltTime = Math.Max(2 * Math.Sqrt(_tilt / _easing), 10 * _step);
    }

    public static int SwerveCount => Ways.Length;

    /// <summary>It leaves the tracking controller its reserve of torque.</summary>
    public void Hover(ReadOnlySpan<double> state, Span<double> input)
    {
        _model.Hover(Scalar.Of(state), Scalar.Of(input));
        for (int torque = RollTorque; torque <= YawTorque; torque++)
        {
            (double min, double max) = _airframe.Limits(torque, _model.Settings.Reserve);
            input[torque] = Math.Clamp(input[torque], min, max);
        }
    }

    /// <param name="time">Seconds since the start that the model was given.</param>
    public void Swerve(int index, ReadOnlySpan<double> state, double time, Span<double> input)
    {
        (double onward, double right, double up) = Ways[index];
        Ned first = _model.StartVelocity;
        double speed = double.Hypot(first.North, first.East), duration = (_tiltTime / 2) + (speed / (Gravity * _tilt));
        if (time >= duration + (2 * _tiltTime))
        {
            Hover(state, input);
            return;
        }

        // A climb builds up and a dive ends early, so that either has the most thrust when the tilt turns it to braking.
        double climb = up * Math.Min(speed, ClimbShare * Gravity * _tiltTime) * (up > 0 ? time / duration : time < duration / 2 ? 1 : 0);
        var wanted = new Ned((onward * first.North) - (right * first.East), (onward * first.East) + (right * first.North), -climb);
        Reach(time < duration ? wanted : default, state, input);
    }

    private void Reach(Ned wanted, ReadOnlySpan<double> state, Span<double> input)
    {
        var attitude = new Attitude<Scalar>(Scalar.Of(state));
        _model.Dynamics.Disturbance<Scalar>(Scalar.Of(state), _airframe.Weight, out Loads<Scalar> loads);
        (Scalar ahead, Scalar right, Scalar down) = attitude.BodyToLevel(state[U], state[V], state[W]);
        (Scalar wantedAhead, Scalar wantedRight) = attitude.WorldToLevel(wanted.North, wanted.East);
        (Scalar blownAhead, Scalar blownRight, Scalar blownDown) = attitude.BodyToLevel(loads.ForceX, loads.ForceY, default);
        double lift = _airframe.Weight + blownDown.Value + ((down.Value - wanted.Down) * _airframe.Mass * ClimbGain / _tiltTime);
        double thrust = (lift / Math.Max(attitude.Uprightness.Value, 0.5)) + loads.ForceZ.Value;
        double roll = Turn((wantedRight - right).Value, -blownRight.Value / _airframe.Weight, state[Phi], state[P]);
        double pitch = Turn((ahead - wantedAhead).Value, blownAhead.Value / _airframe.Weight, state[Theta], state[Q]);
        input[Thrust] = thrust / Math.Max(_model.Dynamics.Trim.ThrustEffectiveness, 1e-3);
        input[RollTorque] = (_airframe.Inertia.X * roll) - loads.Roll.Value;
        input[PitchTorque] = (_airframe.Inertia.Y * pitch) - loads.Pitch.Value;
        input[YawTorque] = (-state[R] * _airframe.Inertia.Z * LevelGain / _tiltTime) - loads.Yaw.Value;
    }

    /// <summary>
    /// The angular acceleration about one axis. Any torque may start a turn. Only a plan's share is counted on to end it, or a true
    /// body would overshoot.
    /// </summary>
    /// <param name="lack">The m/s that a positive angle would make up.</param>
    /// <param name="trim">The angle that holds against the wind.</param>
    private double Turn(double lack, double trim, double angle, double rate)
    {
        // What it would still gain if it levelled out now: first until the turn has ended, and then on the way back.
        double ending = Math.Abs(rate) / _easing, peak = angle - trim + (rate * ending / 2);
        double coming = ((angle - trim) * (ending + _step)) + (rate * ending * ending / 3) + (peak * Math.Sqrt(Math.Abs(peak) / _easing));
        double left = Math.Clamp(trim + (((lack / Gravity) - coming) * LevelGain / _tiltTime), -_tilt, _tilt) - angle - (rate * _step);
        double fastest = Math.Min(Math.Sqrt(2 * _easing * Math.Abs(left)), Math.Abs(left) / (1.5 * _step));
        return (Math.CopySign(fastest, left) - rate) / _step;
    }
}
