using Serilog.Events;

namespace Sets.Ros;

/// <summary>
/// The ROS part of a command line. Parameters, remaps and the log level are taken wherever they stand. ROS's other flags are taken
/// from <c>--ros-args</c> up to <c>--</c>. All the rest is left for the command, which refuses what it does not know.
/// </summary>
internal sealed class RosArguments
{
    private readonly List<ParameterSource> _parameters = [];
    private readonly List<RemapRule> _remaps = [];
    private readonly List<(string? Logger, LogEventLevel Level)> _logLevels = [];
    private readonly List<string> _remaining = [];

    private RosArguments()
    {
    }

    /// <summary>Files and <c>-p</c> values in the order given: the later one wins.</summary>
    public IReadOnlyList<ParameterSource> Parameters => _parameters;

    public IReadOnlyList<RemapRule> Remaps => _remaps;

    /// <summary>The arguments that are not ROS's, in order.</summary>
    public IReadOnlyList<string> Remaining => _remaining;

    public bool LogsToRosout { get; private set; } = true;

    public bool LogsToConsole { get; private set; } = true;

    public static RosArguments Parse(params IEnumerable<string> arguments)
    {
        var parsed = new RosArguments();
        var queue = new Queue<string>(arguments);
        bool inRosArgs = false;
        while (queue.TryDequeue(out string? argument))
        {
            string[] parts = argument.StartsWith("--", StringComparison.Ordinal) ? argument.Split('=', 2) : [argument];
            string Value() => parts.Length > 1 ? parts[1]
                : queue.TryDequeue(out string? next) ? next
                : throw new BadInputException($"{argument} needs a value");

            if (argument == "--ros-args" || (inRosArgs && argument == "--"))
            {
                inRosArgs = argument != "--";
            }
            else if (!parsed.TakeAnywhere(parts[0], Value) && !(inRosArgs && parsed.TakeInRosArgs(parts[0], Value)))
            {
                parsed._remaining.Add(argument);
            }
        }

        return parsed;
    }

    /// <summary>These arguments on top of others, whose parameters and remaps hold wherever these give none.</summary>
    public RosArguments Over(IEnumerable<ParameterSource> lowerParameters, IEnumerable<RemapRule> lowerRemaps)
    {
        var both = new RosArguments { LogsToRosout = LogsToRosout, LogsToConsole = LogsToConsole };
        both._parameters.AddRange([.. lowerParameters, .. _parameters]);
        both._remaps.AddRange([.. _remaps, .. lowerRemaps]);
        both._logLevels.AddRange(_logLevels);
        both._remaining.AddRange(_remaining);
        return both;
    }

    /// <summary>The name of a node after <c>__node</c> and <c>__ns</c>. As in rcl, a rule for the namespace sees the new name.</summary>
    public NodeName NameOf(string defaultName)
    {
        string name = _remaps.Find(rule => rule.Target == RemapTarget.NodeName && rule.IsFor(defaultName))?.To ?? defaultName;
        return new NodeName(name, _remaps.Find(rule => rule.Target == RemapTarget.Namespace && rule.IsFor(name))?.To ?? "/");
    }

    /// <summary>The level given for the node's logger, else for its nearest ancestor, else for all; null if none was.</summary>
    public LogEventLevel? LogLevelOf(NodeName node) => _logLevels
        .Where(rule => rule.Logger is null || $"{node.LoggerName}.".StartsWith(rule.Logger + ".", StringComparison.Ordinal))
        .OrderBy(rule => rule.Logger?.Length ?? 0)
        .Select(rule => (LogEventLevel?)rule.Level)
        .LastOrDefault();

    /// <summary>These arguments, with further layers of parameters on top.</summary>
    public RosArguments With(params IEnumerable<ParameterSource> higher)
    {
        RosArguments both = Over([], []);
        both._parameters.AddRange(higher);
        return both;
    }

    private bool TakeAnywhere(string flag, Func<string> value)
    {
        switch (flag)
        {
            case "-p" or "--param":
                _parameters.Add(ParameterSource.FromAssignment(value()));
                return true;
            case "--params-file":
                _parameters.Add(ParameterSource.FromFile(value()));
                return true;
            case "-r" or "--remap":
                _remaps.Add(RemapRule.Parse(value()));
                return true;
            case "--log-level":
                string rule = value();
                _logLevels.Add(rule.Split(":=") is [string logger, string level] ? (logger, ParseLevel(level)) : (null, ParseLevel(rule)));
                return true;
            default:
                return false;
        }
    }

    private bool TakeInRosArgs(string flag, Func<string> value)
    {
        switch (flag)
        {
            case "--enable-rosout-logs" or "--disable-rosout-logs":
                LogsToRosout = flag == "--enable-rosout-logs";
                return true;
            case "--enable-stdout-logs" or "--disable-stdout-logs":
                LogsToConsole = flag == "--enable-stdout-logs";
                return true;

            // These configure rcl's own log files and security enclave, which these nodes do not have.
            case "-e" or "--enclave" or "--log-config-file" or "--log-file-name":
                _ = value();
                return true;
            default:
                return flag is "--enable-external-lib-logs" or "--disable-external-lib-logs";
        }
    }

    private static LogEventLevel ParseLevel(string level) => level.Trim().ToLowerInvariant() switch
    {
        "debug" => LogEventLevel.Debug,
        "info" or "unset" => LogEventLevel.Information,
        "warn" or "warning" => LogEventLevel.Warning,
        "error" => LogEventLevel.Error,
        "fatal" => LogEventLevel.Fatal,
        _ => throw new BadInputException($"--log-level must be debug, info, warn, error or fatal, but is '{level}'"),
    };
}
