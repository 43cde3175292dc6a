namespace Sets.Robots.Quadrotor;

/// <summary>A <see cref="Ned"/> in each lane.</summary>
internal readonly struct NedLanes<T>(T north, T east, T down)
    where T : unmanaged, ILane<T>
{
    public readonly T North = north, East = east, Down = down;

    /// <summary>From the position in a state to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NedLanes<T> Towards(in Ned point, ReadOnlySpan<T> state) =>
        new(point.North - state[RigidBody.North], point.East - state[RigidBody.East], point.Down - state[RigidBody.Down]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dot(in NedLanes<T> other) => T.MultiplyAdd(North, other.North, T.MultiplyAdd(East, other.East, Down * other.Down));

    /// <summary>This, and a multiple of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NedLanes<T> Plus(T factor, in NedLanes<T> other) => new(
        T.MultiplyAdd(factor, other.North, North), T.MultiplyAdd(factor, other.East, East), T.MultiplyAdd(factor, other.Down, Down));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NedLanes<T> Plus(T factor, in Ned other) => Plus(factor, new NedLanes<T>(other.North, other.East, other.Down));
}
