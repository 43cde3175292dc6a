using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>An airframe among columns of rising air.</summary>
internal sealed class GliderDynamics(Aerosonde airframe, AirColumn[] columns)
{
    /// <summary>A column's wind fades to nothing over this outer share of its area, so that entering it is no shock.</summary>
    private const double Rim = 0.4;

    /// <summary>The air's upward speed.</summary>
    public T Updraft<T>(in T north, in T east)
        where T : unmanaged, ILane<T>
    {
        T speed = default;
        foreach (AirColumn column in columns)
        {
            T dn = north - column.North, de = east - column.East;
            speed += Lane.Clamp((1 / Rim) - (((dn * dn) + (de * de)) * (1 / (Rim * column.Radius * column.Radius))), 0, 1) * column.Speed;
        }

        return speed;
    }

    /// <summary>One explicit Euler step, under commanded deflections.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, double seconds, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        // Until the step overwrites it, the result holds the state relative to the air.
        state[..StateCount].CopyTo(after);
        T updraft = Updraft(state[North], state[East]);
        if (Lane.Any(T.Abs(updraft) > 0))
        {
            Lane.SinCos(state[Phi], out T sinPhi, out T cosPhi);
            Lane.SinCos(state[Theta], out T sinTheta, out T cosTheta);
            after[U] -= updraft * sinTheta;
            after[V] += updraft * cosTheta * sinPhi;
            after[W] += updraft * cosTheta * cosPhi;
        }

        (double elevator, double aileron, double rudder) = airframe.Effectiveness;
        var loads = new Loads<T> { Gravity = Aerosonde.Gravity };
        airframe.AirLoads(
            after, [input[Aerosonde.Elevator] * elevator, input[Aerosonde.Aileron] * aileron, input[Aerosonde.Rudder] * rudder], ref loads);
        airframe.Body.Advance(state, loads, seconds, after);
    }
}
