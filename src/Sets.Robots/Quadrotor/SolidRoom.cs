using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>The gap between a ball and a cloud's solids.</summary>
internal readonly struct SolidRoom(Solids solids, double radius)
{
    /// <summary>A step is tried at no more than so many places, which lie no more than so many metres apart.</summary>
    private const double MostPlaces = 64, Spacing = 0.05;

    public bool IsEmpty => solids.IsEmpty;

    public double At(Ned at) => solids.Distance(at.East, at.North, -at.Down) - radius;

    /// <summary>The least along a step, but for its start. A lane that is not wanted has none.</summary>
    public T Along<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, in T wanted)
        where T : unmanaged, ILane<T>
    {
        T room = double.NegativeInfinity;
        for (int lane = 0; lane < T.Count; lane++)
        {
            if (Lane.Holds(wanted, lane))
            {
                Ned end = PositionOf(after, lane), back = PositionOf(before, lane) - end;
                double places = Math.Clamp(Math.Ceiling(back.Length / Math.Max(radius, Spacing)), 1, MostPlaces), least = At(end);
                for (int place = 1; place < places; place++)
                {
                    least = Math.Min(least, At(end + (back * (place / places))));
                }

                Lane.Set(ref room, lane, least);
            }
        }

        return room;
    }

    private static Ned PositionOf<T>(ReadOnlySpan<T> state, int lane)
        where T : unmanaged, ILane<T> => new(Lane.Get(state[North], lane), Lane.Get(state[East], lane), Lane.Get(state[Down], lane));
}
