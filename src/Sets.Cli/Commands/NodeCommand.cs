using System.CommandLine;
using Serilog.Events;
using Sets.Nodes.Hosting;

namespace Sets.Cli.Commands;

internal sealed class NodeCommand(CommandLine line) : RobotCommand(line, "node", "Runs the onboard planner node, until SIGINT or SIGTERM.")
{
    protected override int Run(ParseResult parsed)
    {
        using NodeSetup setup = SetUp(parsed, LogEventLevel.Information);
        NodeHost.RunPlanner(setup);
        return ExitCode.Success;
    }
}
