using static Sets.Robots.Tracked.Indices;


namespace Sets.Robots.Tracked;

/// <summary>
/// The paper's dynamics over one interval: ẋ = v cos θ, ẏ = v sin θ, θ̇ = ω, and v and ω follow their targets with first-order lags.
/// The lags are solved exactly and the vehicle moves along its mean heading. The paper's Euler step is centimetres off at full speed,
/// which is the whole margin. On a slope it also slides to its left, by a share of the distance that it drives: the side slip.
/// A target is brought nearer where following it would change the velocity by more than the rate limits allow.
/// </summary>
internal readonly struct TrackedMotion(double seconds, double speedLag, double turnLag, RateLimits limits = default)
{
    private readonly double _speedGain = 1 - Math.Exp(-seconds / speedLag), _turnGain = 1 - Math.Exp(-seconds / turnLag);
    private readonly bool _isLimited = !limits.IsNone && seconds > 0;

    public void Advance<T>(ReadOnlySpan<T> state, in T speed, in T turn, double sideSlip, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        T targetSpeed = speed, targetTurn = turn;
        if (_isLimited)
        {
            Limit(state[AtSpeed], state[AtTurn], ref targetSpeed, ref targetTurn);
        }

        T speedChange = (targetSpeed - state[AtSpeed]) * _speedGain, turnChange = (targetTurn - state[AtTurn]) * _turnGain;
        T distance = (targetSpeed * seconds) - (speedChange * speedLag), angle = (targetTurn * seconds) - (turnChange * turnLag);
        Lane.SinCos(state[AtYaw] + (angle * 0.5), out T sin, out T cos);
        T aside = T.Abs(distance) * sideSlip;
        after[AtX] = state[AtX] + (distance * cos) - (aside * sin);
        after[AtY] = state[AtY] + (distance * sin) + (aside * cos);
        after[AtYaw] = state[AtYaw] + angle;
        after[AtSpeed] = state[AtSpeed] + speedChange;
        after[AtTurn] = state[AtTurn] + turnChange;
    }

    public TrackedState Advance(TrackedState state, Drive target, double sideSlip = 0)
    {
        Span<Scalar> after = stackalloc Scalar[5];
        Advance<Scalar>([state.X, state.Y, state.Yaw, state.Speed, state.Turn], target.Speed, target.Turn, sideSlip, after);
        return new(after[AtX].Value, after[AtY].Value, after[AtYaw].Value, after[AtSpeed].Value, after[AtTurn].Value);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Limit<T>(in T speed, in T turn, ref T targetSpeed, ref T targetTurn)
        where T : unmanaged, ILane<T>
    {
        targetSpeed = speed + ((limits.Speed(speed, speed + ((targetSpeed - speed) * _speedGain), seconds) - speed) / _speedGain);
        targetTurn = turn + ((limits.Turn(turn, turn + ((targetTurn - turn) * _turnGain), seconds) - turn) / _turnGain);
    }
}
