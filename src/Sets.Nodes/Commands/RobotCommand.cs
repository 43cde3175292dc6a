using Serilog.Events;

namespace Sets.Nodes;

/// <summary>A command that takes a robot and its parameters.</summary>
internal abstract class RobotCommand : Command
{
    private readonly Argument<string> _robot = new("ROBOT");
    private readonly List<Option<string?>> _outputs = [];

    protected RobotCommand(CommandLine line, string name, string description, RobotKind? defaultRobot = null)
        : base(name, description)
    {
        Line = line;
        _robot.Description = string.Join(", ", line.Robots.Select(kind => kind.Name));
        _robot.DefaultValueFactory = defaultRobot is null ? null : _ => defaultRobot.Name;
        if (line.Robots.Count > 1)
        {
            Add(_robot);
        }

        // For the help alone: CommandLine has taken these out already.
        Add(new Option<string>("--params-file") { Description = "A ROS parameter file. Later files and -p values win.", HelpName = "F" });
        Add(new Option<string>("--param", "-p") { Description = "Sets a parameter.", HelpName = "name:=value" });
        Add(new Option<string>("--remap", "-r") { Description = "Remaps a topic, __node or __ns.", HelpName = "from:=to" });
        Add(new Option<string>("--log-level") { Description = "debug, info, warn, error or fatal.", HelpName = "LEVEL" });
        SetAction(parsed =>
        {
            foreach (string path in _outputs.Select(parsed.GetValue).OfType<string>())
            {
                WholeFile.CheckWritable(path);
            }

            return Run(parsed);
        });
    }

    protected CommandLine Line { get; }

    /// <returns>The exit code.</returns>
    protected abstract int Run(ParseResult parsed);

    protected RobotKind KindOf(ParseResult parsed) => Line.Robots is [var only] ? only : Line.Named(parsed.GetRequiredValue(_robot));

    /// <summary>By default only warnings are logged: a node's routine lines are noise in a command that ends by itself.</summary>
    protected NodeSetup SetUp(ParseResult parsed, LogEventLevel level = LogEventLevel.Warning) => new(KindOf(parsed), Line.Ros, level);

    protected Option<bool> AddFlag(string name, string description)
    {
        var flag = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        Add(flag);
        return flag;
    }

    protected Option<bool> AddJsonFlag() => AddFlag("--json", "Prints the summary as one JSON object.");

    protected Option<string?> AddReportOutput() => AddOutput("--report", "Writes a report: one HTML file that needs no network.");

    protected Option<string?> AddRecordOption()
    {
        var record = new Option<string?>("--record")
        {
            Description = "Records what the node hears and says, as a new rosbag2 folder.",
            HelpName = "DIR",
        };
        Add(record);
        return record;
    }

    /// <summary>An option that names a file to write. A path that cannot be written is refused before the command runs.</summary>
    protected Option<string?> AddOutput(string name, string description)
    {
        var output = new Option<string?>(name) { Description = description, HelpName = "F" };
        Add(output);
        _outputs.Add(output);
        return output;
    }
}
