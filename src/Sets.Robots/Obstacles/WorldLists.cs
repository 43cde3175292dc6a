namespace Sets.Robots;

/// <summary>The <c>world.*</c> parameters that are flat lists of things.</summary>
internal static class WorldLists
{
    /// <summary>The most targets, obstacles or columns. Each is looked at in every step of a search.</summary>
    public const int MostItems = 256;

    /// <summary>The fastest wind or obstacle, in m/s.</summary>
    public const double Fastest = 1000;

    public static readonly Interval Coordinates = new(-1e7, 1e7);

    /// <summary>Null while it is unset.</summary>
    /// <param name="p">The parameters.</param>
    /// <param name="name">Of this one.</param>
    /// <param name="description">For the user.</param>
    /// <param name="size">The numbers of each thing.</param>
    /// <param name="convert">Makes one.</param>
    /// <param name="most">The most things.</param>
    /// <param name="radius">Which of its numbers must be above 0.</param>
    public static T[]? Read<T>(
        Declarations p, string name, string description, int size, Func<double[], T> convert, int most = MostItems, int? radius = null)
    {
        if (p.RealsIfGiven(name, description, size, Coordinates)?.Chunk(size).ToArray() is not { } items)
        {
            return null;
        }

        int flat = radius is { } place ? Array.FindIndex(items, item => item[place] <= 0) : -1;
        return items.Length > most ? throw new BadInputException($"{name} has {items.Length} entries, but the limit is {most}")
            : flat >= 0 ? throw new BadInputException($"{name}[{(flat * size) + radius}] is a radius, so it must be above 0")
            : [.. items.Select(convert)];
    }

    public static Ned Place(double[] numbers) => Ned.FromEnu(numbers[0], numbers[1], numbers[2]);
}
