namespace Sets.Robots.Quadrotor;

/// <summary>
/// The local fan speed: the sum of the columns at a point. Each has half its speed at its radius, and fades smoothly about it.
/// </summary>
internal sealed class FanArray(IEnumerable<AirColumn> columns)
{
    /// <summary>How far the fade reaches to either side of the radius, in metres: about the half span of a small quadrotor.</summary>
    private const double Edge = 0.1;

    private readonly (AirColumn Column, double OuterSquared, double Slope)[] _columns =
    [
        .. from column in columns
           let edge = Math.Min(Edge, column.Radius)
           select (column, Math.Pow(column.Radius + edge, 2), 1 / ((4 * column.Radius * edge) + 1e-300)),
    ];

    /// <summary>Bounds on the speed anywhere.</summary>
    public (double Min, double Max) Range =>
        (_columns.Sum(entry => Math.Min(entry.Column.Speed, 0)), _columns.Sum(entry => Math.Max(entry.Column.Speed, 0)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public T SpeedAt<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        T speed = default;
        foreach ((AirColumn column, double outerSquared, double slope) in _columns)
        {
            T north = state[RigidBody.North] - column.North, east = state[RigidBody.East] - column.East;
            T depth = Lane.Clamp((outerSquared - (north * north) - (east * east)) * slope, 0, 1);
            speed = T.MultiplyAdd(depth * depth * T.MultiplyAdd(depth, -2, 3), column.Speed, speed);
        }

        return speed;
    }

    public double SpeedAt(ReadOnlySpan<double> state) => SpeedAt(Scalar.Of(state)).Value;
}
