namespace Sets.Nodes;

/// <summary>The program's arguments. ROS's own are taken out first, wherever they stand; a command sees the rest.</summary>
internal sealed class CommandLine(string program, IReadOnlyList<string> arguments, IReadOnlyList<RobotKind> robots)
{
    public string Program => program;

    /// <summary>With only one, no command takes a ROBOT.</summary>
    public IReadOnlyList<RobotKind> Robots => robots;

    public IReadOnlyList<string> Arguments => arguments;

    public RosArguments Ros { get; } = RosArguments.Parse(arguments);

    public RobotKind Named(string name) =>
        robots.FirstOrDefault(kind => kind.Name.Equals(name.Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"there is no robot '{name}'. The robots are {string.Join(", ", robots.Select(kind => kind.Name))}");
}

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A failed mission, a violation or a failed comparison.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;
}
