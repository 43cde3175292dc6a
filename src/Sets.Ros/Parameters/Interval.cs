namespace Sets.Ros;

/// <summary>The values that a number may take. Infinities and NaN are never among them.</summary>
/// <param name="ExcludesMin">Whether the number must be above <paramref name="Min"/>, not equal to it.</param>
internal sealed record Interval(double Min, double Max = double.MaxValue, bool ExcludesMin = false)
{
    public static Interval Finite { get; } = new(double.MinValue);

    public static Interval Positive { get; } = new(0, ExcludesMin: true);

    public static Interval Fraction { get; } = new(0, 1);

    public bool Contains(double value) => double.IsFinite(value) && (ExcludesMin ? value > Min : value >= Min) && value <= Max;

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
