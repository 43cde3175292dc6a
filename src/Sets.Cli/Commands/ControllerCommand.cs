using System.CommandLine;
using Sets.Nodes.Hosting;
using Sets.Nodes.Tracked;
using Sets.Ros;

namespace Sets.Cli.Commands;

internal sealed class ControllerCommand(CommandLine line)
    : RobotCommand(line, "controller", "Runs the tracked vehicle's adaptive tracking controller as a node.", ControllerNode.RobotName)
{
    protected override int Run(ParseResult parsed)
    {
        if (KindOf(parsed).Name != ControllerNode.RobotName)
        {
            throw new BadInputException($"only {ControllerNode.RobotName} has a controller node, not {KindOf(parsed).Name}");
        }

        using var setup = new NodeSetup(ControllerNode.Kind, Line.Ros);
        NodeHost.Run(stopping =>
        {
            using var node = new ControllerNode(setup, setup.Connect(setup.Parameters.Node));
            setup.Log.Information("ready");
            node.Run(stopping);
        });
        return ExitCode.Success;
    }
}
