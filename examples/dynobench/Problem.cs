using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Dynobench;

/// <summary>An upright rectangle: its centre, and half of each side.</summary>
internal readonly record struct Box(double X, double Y, double HalfX, double HalfY);

/// <summary>One of Dynobench's problem files.</summary>
internal sealed record Problem(string System, double[] Min, double[] Max, Box[] Boxes, double[] Start, double[] Goal)
{
    /// <summary>The distance from the goal, over all the states, at which a plan has arrived.</summary>
    public double Tolerance { get; init; }

    /// <exception cref="InvalidDataException">The message says what is wrong.</exception>
    public static Problem Read(string path)
    {
        var yaml = new YamlStream();
        try
        {
            using StreamReader text = File.OpenText(path);
            yaml.Load(text);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            throw new InvalidDataException($"it is not YAML: {error.Message}");
        }

        YamlNode root = yaml.Documents.Count > 0 ? yaml.Documents[0].RootNode : new YamlMappingNode(), world = Child(root, "environment");
        YamlNode robot =
            Child(root, "robots") is YamlSequenceNode { Children: [var one] } ? one : throw new InvalidDataException("it needs one robot");
        IEnumerable<YamlNode> obstacles = Find(world, "obstacles") as YamlSequenceNode ?? [];
        return new Problem(
            Child(robot, "type").ToString(), Pair(world, "min"), Pair(world, "max"), [.. obstacles.Select(BoxOf)],
            Numbers(robot, "start"), Numbers(robot, "goal"));
    }

    private static Box BoxOf(YamlNode obstacle) =>
        (Child(obstacle, "type").ToString(), Pair(obstacle, "center"), Pair(obstacle, "size")) is ("box", var centre, var size)
            ? new Box(centre[0], centre[1], size[0] / 2, size[1] / 2)
            : throw new InvalidDataException($"the obstacle on line {obstacle.Start.Line} is not a box");

    private static YamlNode? Find(YamlNode node, string key) =>
        node is YamlMappingNode map && map.Children.TryGetValue(key, out YamlNode? child) ? child : null;

    private static YamlNode Child(YamlNode node, string key) =>
        Find(node, key) ?? throw new InvalidDataException($"'{key}' is missing, near line {node.Start.Line}");

    private static double[] Pair(YamlNode node, string key) =>
        Numbers(node, key) is { Length: >= 2 } numbers ? numbers : throw new InvalidDataException($"'{key}' needs an x and a y");

    private static double[] Numbers(YamlNode node, string key) =>
    [
        .. (Child(node, key) as YamlSequenceNode ?? throw new InvalidDataException($"'{key}' is not a list")).Select(item =>
            double.TryParse(item.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw new InvalidDataException($"'{item}' on line {item.Start.Line} is not a number")),
    ];
}
