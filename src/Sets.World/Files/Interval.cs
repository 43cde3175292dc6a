namespace Sets.World;

/// <summary>The values that a number may take. Infinities and NaN are never among them.</summary>
/// <param name="excludesMin">Whether the number must be above <paramref name="min"/>, not equal to it.</param>
public sealed class Interval(double min, double max = double.MaxValue, bool excludesMin = false)
{
    internal static Interval Finite { get; } = new(double.MinValue);

    public static Interval Positive { get; } = new(0, excludesMin: true);

    public static Interval Fraction { get; } = new(0, 1);

    internal double Min => min;

    internal double Max => max;

    internal bool ExcludesMin => excludesMin;

    internal bool Contains(double value) => double.IsFinite(value) && (ExcludesMin ? value > Min : value >= Min) && value <= Max;

    public override string ToString()
    {
        string lower = ExcludesMin ? $"above {Min}" : $"at least {Min}";
        return (Min > double.MinValue, Max < double.MaxValue) switch
        {
            (true, true) => ExcludesMin ? $"{lower} and at most {Max}" : $"from {Min} to {Max}",
            (true, false) => lower,
            (false, true) => $"at most {Max}",
            _ => "finite",
        };
    }
}
