namespace Sets.Robots.Tracked;

/// <summary>How fast a base's velocity may change, in m/s² and rad/s². 0 is no limit.</summary>
/// <param name="Acceleration">Away from rest, forward or backward.</param>
/// <param name="Deceleration">Toward rest.</param>
/// <param name="Angular">Either way.</param>
internal readonly record struct RateLimits(double Acceleration, double Deceleration, double Angular)
{
    /// <summary>Stands for no limit, where infinity would make NaN.</summary>
    private const double Any = 1e12;

    public bool IsNone => Acceleration == 0 && Deceleration == 0 && Angular == 0;

    /// <summary>Whether a stop is a ramp, and not a step.</summary>
    public bool SlowsStop => Deceleration > 0 || Angular > 0;

    /// <summary>The speed nearest to a wish that can be reached in some seconds. Through rest, the lesser limit holds.</summary>
    public T Speed<T>(T from, T wish, double seconds)
        where T : unmanaged, ILane<T>
    {
        double gain = Change(Acceleration, seconds), loss = Change(Deceleration, seconds);
        T size = T.Abs(from), isBackward = from < 0;
        T least = T.Select(size > 0, T.Max(size - loss, T.Min(size - loss, 0) * (gain / loss)), -gain), most = size + gain;
        return T.Min(T.Max(wish, T.Select(isBackward, -most, least)), T.Select(isBackward, -least, most));
    }

    public T Turn<T>(T from, T wish, double seconds)
        where T : unmanaged, ILane<T> => T.Min(T.Max(wish, from - Change(Angular, seconds)), from + Change(Angular, seconds));

    /// <summary>Each axis by itself, as a velocity smoother does it.</summary>
    public Drive Ramp(Drive from, Drive wish, double seconds) => IsNone
        ? wish
        : new(Speed<Scalar>(from.Speed, wish.Speed, seconds).Value, Turn<Scalar>(from.Turn, wish.Turn, seconds).Value);

    /// <summary>The seconds that a ramp to rest takes.</summary>
    public double SecondsToStop(Drive from) =>
        Math.Max(Math.Abs(from.Speed) / Change(Deceleration, 1), Math.Abs(from.Turn) / Change(Angular, 1));

    private static double Change(double limit, double seconds) => limit > 0 ? Math.Max(limit * seconds, 1 / Any) : Any;
}
