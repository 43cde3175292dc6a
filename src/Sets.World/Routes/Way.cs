using Sets.Planning;

namespace Sets.World;

/// <summary>
/// How far each place near a ground robot is from its goal, with tight and costly ground counted as longer. It is worked out when it is
/// first asked, which is on the search's thread, and never changes.
/// </summary>
public sealed class Way : IWay
{
    private readonly Lazy<WayField> _field;

    internal Way(Func<WayField> build, bool isLast)
    {
        _field = new Lazy<WayField>(build);
        IsLast = isLast;
    }

    /// <summary>Whether it leads to the goal itself, and not to a point on the route there.</summary>
    public bool IsLast { get; }

    /// <summary>The metres by which a place is nearer to the goal than where the robot was measured.</summary>
    public double Gained(double x, double y) => _field.Value.AtStart - _field.Value.Length(x, y);

    /// <summary>What a metre there counts for: 1 in the open.</summary>
    public double Slowness(double x, double y) => _field.Value.Slowness(x, y);

    double IWay.Length(ReadOnlySpan<double> position) => _field.Value.Length(position[0], position[1]);

    void IWay.Follow(ReadOnlySpan<double> position, int steps, Span<double> point) =>
        (point[0], point[1]) = _field.Value.Follow(position[0], position[1], steps);
}
