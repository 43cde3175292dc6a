using System.Globalization;

namespace Sets.Workbench;

/// <summary>Numbers as short as a picture allows. One that is not finite becomes null, which the page leaves out.</summary>
internal static class Json
{
    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    /// <summary>To six significant digits.</summary>
    public static JsonNode? Number(double value) =>
        double.IsFinite(value) ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    /// <summary>A place or a time, to the thousandth however far it is from zero.</summary>
    public static JsonNode? Thousandths(double value) => double.IsFinite(value) ? Math.Round(value, 3) : null;

    /// <summary>A line on the map as x, y, x, y and so on, with at most about <paramref name="most"/> points.</summary>
    public static JsonArray Line(IReadOnlyList<(double X, double Y)> points, int most) =>
        List(
            Spaced(points.Count, most)
                .Select(index => points[index])
                .Where(at => double.IsFinite(at.X + at.Y))
                .SelectMany(at => new[] { at.X, at.Y }),
            Thousandths);

    /// <summary>At most <paramref name="most"/> of the indices below a count, evenly spaced, with the first and the last.</summary>
    public static IEnumerable<int> Spaced(int count, int most) =>
        count <= most
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, most).Select(index => (int)((long)index * (count - 1) / (most - 1)));
}
