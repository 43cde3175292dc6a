using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>The rigid body under its rotors, the learned wind and an estimator's trim.</summary>
/// <param name="airframe">The constants.</param>
/// <param name="trim">The adaptation.</param>
/// <param name="wind">Null for a quadrotor that feels no air.</param>
/// <param name="fans">The wind's layout.</param>
internal sealed class QuadrotorDynamics(Airframe airframe, Trim trim, WindModel? wind, FanArray fans)
{
    private readonly RigidBody _body = airframe.CreateBody();
    private readonly bool _hasBias = trim.ForceBias != default;

    /// <summary>The airframe alone, in a vacuum.</summary>
    public QuadrotorDynamics(Airframe airframe)
        : this(airframe, Trim.Nominal, null, new FanArray([]))
    {
    }

    public Trim Trim => trim;

    public WindModel? Wind => wind;

    public FanArray Fans => fans;

    /// <summary>Everything that acts on the body but its rotors.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Disturbance<T>(ReadOnlySpan<T> state, in T thrust, out Loads<T> loads)
        where T : unmanaged, ILane<T>
    {
        loads = default;
        loads.Gravity = Gravity;
        wind?.Predict(state, thrust, fans.SpeedAt(state), ref loads);
        if (_hasBias)
        {
            (T x, T y, T z) = new Attitude<T>(state).WorldToBody(trim.ForceBias.North, trim.ForceBias.East, trim.ForceBias.Down);
            (loads.ForceX, loads.ForceY, loads.ForceZ) = (loads.ForceX + x, loads.ForceY + y, loads.ForceZ + z);
        }
    }

    /// <summary>
    /// One step of the midpoint rule, with the loads held. The paper's Euler rule needs steps several times shorter to give a plan that a
    /// real body can follow.
    /// </summary>
    public void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, double timeStep, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        Disturbance(state, input[Thrust], out Loads<T> loads);
        Advance(state, input, ref loads, timeStep, after);
    }

    /// <summary>The same under a given disturbance, to which the rotors' loads are added.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, ref Loads<T> loads, double timeStep, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        loads.ForceZ -= input[Thrust] * trim.ThrustEffectiveness;
        loads.Roll += input[RollTorque];
        loads.Pitch += input[PitchTorque];
        loads.Yaw += input[YawTorque];
        Unsafe.SkipInit(out States<T> middle);
        _body.Advance(state, loads, timeStep / 2, middle);
        _body.Advance(middle, loads, timeStep, after);
        state = state[..StateCount];
        after = after[..StateCount];
        for (int i = 0; i < StateCount; i++)
        {
            after[i] += state[i] - middle[i];
        }
    }

    [InlineArray(StateCount)]
    private struct States<T>
    {
        private T _first;
    }
}
