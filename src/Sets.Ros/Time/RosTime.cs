using Sets.Ros.BuiltinInterfaces;

namespace Sets.Ros;

/// <summary>An instant of a node's clock. It is held in whole nanoseconds, since a double cannot hold today's date that finely.</summary>
public readonly record struct RosTime(long Nanoseconds) : IComparable<RosTime>
{
    private const long PerSecond = 1_000_000_000;

    public double Seconds => (double)Nanoseconds / PerSecond;

    internal static RosTime FromSeconds(double seconds) => new((long)Math.Round(seconds * PerSecond));

    internal static Duration ToDuration(double seconds)
    {
        Time parts = FromSeconds(seconds);
        return new Duration(parts.Sec, parts.Nanosec);
    }

    internal static double ToSeconds(Duration duration) => ((RosTime)new Time(duration.Sec, duration.Nanosec)).Seconds;

    public static implicit operator RosTime(Time stamp) => new((stamp.Sec * PerSecond) + stamp.Nanosec);

    public static implicit operator Time(RosTime time)
    {
        (long seconds, long rest) = Math.DivRem(time.Nanoseconds, PerSecond);
        return rest < 0 ? new Time((int)seconds - 1, (uint)(rest + PerSecond)) : new Time((int)seconds, (uint)rest);
    }

    public static RosTime operator +(RosTime time, double seconds) => new(time.Nanoseconds + FromSeconds(seconds).Nanoseconds);

    public static RosTime operator -(RosTime time, double seconds) => time + -seconds;

    /// <summary>The seconds from <paramref name="earlier"/> to <paramref name="later"/>.</summary>
    public static double operator -(RosTime later, RosTime earlier) => new RosTime(later.Nanoseconds - earlier.Nanoseconds).Seconds;

    public static bool operator <(RosTime left, RosTime right) => left.Nanoseconds < right.Nanoseconds;

    public static bool operator >(RosTime left, RosTime right) => right < left;

    public static bool operator <=(RosTime left, RosTime right) => !(right < left);

    public static bool operator >=(RosTime left, RosTime right) => !(left < right);

    public int CompareTo(RosTime other) => Nanoseconds.CompareTo(other.Nanoseconds);

    public override string ToString() => $"{Seconds:F3} s";
}
