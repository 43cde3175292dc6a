using Sets.Ros;

namespace Sets.Cli;

/// <summary>The program's arguments. ROS's own are taken out first, wherever they stand; a command sees the rest.</summary>
internal sealed class CommandLine(IReadOnlyList<string> arguments)
{
    public IReadOnlyList<string> Arguments => arguments;

    public RosArguments Ros { get; } = RosArguments.Parse(arguments);
}

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A failed mission, a violation or a failed comparison.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;
}
