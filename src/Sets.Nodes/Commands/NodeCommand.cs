using Serilog.Events;

namespace Sets.Nodes;

internal sealed class NodeCommand : RobotCommand
{
    private readonly Option<string?> _record;

    public NodeCommand(CommandLine line)
        : base(line, "node", "Runs the onboard planner node, until SIGINT or SIGTERM.") => _record = AddRecordOption();

    protected override int Run(ParseResult parsed)
    {
        new Thread(Rehearsal.CompileLanes) { IsBackground = true }.Start();
        using NodeSetup setup = SetUp(parsed, LogEventLevel.Information);
        NodeHost.RunPlanner(setup, parsed.GetValue(_record));
        return ExitCode.Success;
    }
}
