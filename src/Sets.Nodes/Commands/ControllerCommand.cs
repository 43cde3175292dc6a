namespace Sets.Nodes;

internal sealed class ControllerCommand(CommandLine line, RobotKind first)
    : RobotCommand(line, "controller", "Runs the robot's tracking controller as a node.", first)
{
    protected override int Run(ParseResult parsed)
    {
        RobotKind kind = KindOf(parsed);
        IEnumerable<string> able = Line.Robots.Where(robot => robot.ControllerName is not null).Select(robot => robot.Name);
        string name =
            kind.ControllerName ?? throw new BadInputException($"only {string.Join(", ", able)} has a controller node, not {kind.Name}");
        using var setup = new NodeSetup(kind, Line.Ros, name: name);
        NodeHost.Run(stopping =>
        {
            using var node = new ControllerNode(setup, setup.Connect(setup.Parameters.Node));
            setup.Log.Information("ready");
            node.Run(stopping);
        });
        return ExitCode.Success;
    }
}
