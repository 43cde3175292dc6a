using System.Text.RegularExpressions;

namespace Sets.Robots.Quadrotor;

/// <summary>One column of a flight's table: the headings that name it, and the units that it may be in.</summary>
internal sealed partial class FlightColumn(string name, string siUnit, params string[] aliases)
{
    private const double Degree = 180 / Math.PI;

    /// <summary>Each unit as <see cref="Plain"/> spells it, with its SI unit and how many of it make one of those.</summary>
    private static readonly Dictionary<string, (string Si, double PerSi)> Units = new()
    {
        ["s"] = ("s", 1),
        ["sec"] = ("s", 1),
        ["seconds"] = ("s", 1),
        ["ms"] = ("s", 1e3),
        ["us"] = ("s", 1e6),
        ["ns"] = ("s", 1e9),
        ["m"] = ("m", 1),
        ["cm"] = ("m", 100),
        ["mm"] = ("m", 1000),
        ["m/s"] = ("m/s", 1),
        ["cm/s"] = ("m/s", 100),
        ["rad"] = ("rad", 1),
        ["deg"] = ("rad", Degree),
        ["rad/s"] = ("rad/s", 1),
        ["deg/s"] = ("rad/s", Degree),
        ["n"] = ("N", 1),
        ["nm"] = ("N·m", 1),
    };

    public static FlightColumn Time { get; } = new("t", "s", "time", "timestamp");

    public static FlightColumn FanSpeed { get; } = new("fan_speed", "m/s");

    /// <summary>The time, the states and the inputs, in the order of a run file.</summary>
    public static IReadOnlyList<FlightColumn> Needed { get; } =
    [
        Time,
        .. RigidBody.StateNames.Chunk(3).Zip(["m", "m/s", "rad", "rad/s"])
            .SelectMany(three => three.First.Select(state => new FlightColumn(state, three.Second))),
        .. Airframe.InputNames.Select((input, index) => new FlightColumn(input, index == Airframe.Thrust ? "N" : "N·m")),
    ];

    public string Name => name;

    /// <summary>The units that it can be read in, for an error.</summary>
    public string KnownUnits => string.Join(", ", Units.Where(unit => unit.Value.Si == siUnit).Select(unit => unit.Key));

    /// <summary>
    /// The headings that name it best, each with the unit that it gives: <c>t</c> comes before <c>T</c>, <c>t (ms)</c> and
    /// <c>t_ms</c>, and those before <c>time</c>.
    /// </summary>
    public (int Place, string Unit)[] In(string[] headings) =>
    [
        .. headings
            .Select((heading, place) => (Place: place, Match: Match(heading)))
            .Where(one => one.Match is not null)
            .GroupBy(one => one.Match!.Value.Rank, one => (one.Place, one.Match!.Value.Unit))
            .MinBy(rank => rank.Key)?.AsEnumerable() ?? [],
    ];

    /// <summary>How many of a unit make the column's SI unit; null if it is none of this column's.</summary>
    public double? PerSi(string unit) => Units.TryGetValue(Plain(unit), out var known) && known.Si == siUnit ? known.PerSi : null;

    private static string Plain(string text) =>
        Filler().Replace(text, "").Replace("°", "deg").Replace('\u00B5', 'u').Replace('\u03BC', 'u').ToLowerInvariant();

    [GeneratedRegex(@"[\s_.·*()\[\]-]")]
    private static partial Regex Filler();

    [GeneratedRegex(@"^(?<name>[^(\[]+)(?<unit>[(\[].+[)\]])$|^(?<name>.+)[_ ](?<unit>[^_ ]+)$", RegexOptions.NonBacktracking)]
    private static partial Regex WithUnit();

    private (int Rank, string Unit)? Match(string heading)
    {
        int? RankOf(string text) => text == name ? 0 : Plain(text) == Plain(name) ? 1 : aliases.Contains(Plain(text)) ? 2 : null;
        if (RankOf(heading) is { } rank)
        {
            return (rank, "");
        }

        // What is in brackets is a unit, known or not. A last word may be anything, as in "u_max".
        GroupCollection parts = WithUnit().Match(heading).Groups;
        string unit = parts["unit"].Value;
        return RankOf(parts["name"].Value) is { } named && (unit[0] is '(' or '[' || PerSi(unit) is not null)
            ? (Math.Max(named, 1), unit)
            : null;
    }
}
