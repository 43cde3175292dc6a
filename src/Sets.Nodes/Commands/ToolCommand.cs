using Serilog.Events;

namespace Sets.Nodes;

internal sealed class ToolCommand : RobotCommand
{
    private readonly Tool _tool;
    private readonly Argument<string[]> _files;
    private readonly Option<string?> _out;
    private readonly Option<bool> _json;

    public ToolCommand(CommandLine line, Tool tool)
        : base(line, tool.Name, tool.Description)
    {
        _tool = tool;
        _files = new(tool.Files.Name) { Description = tool.Files.Description, Arity = ArgumentArity.ZeroOrMore };
        _out = AddOutput("--out", tool.Output.Description);
        _out.DefaultValueFactory = _ => tool.Output.Default;
        _json = AddJsonFlag();

        // The files take the place of ROBOT.
        Arguments.Clear();
        Add(_files);
    }

    protected override int Run(ParseResult parsed)
    {
        using var setup = new NodeSetup(_tool.Robot, Line.Ros, LogEventLevel.Warning);
        setup.RefuseUnknownParameters();
        string typed = Printable.Of($"{Line.Program} {string.Join(' ', Line.Arguments)}");
        var run = new ToolRun(setup, parsed.GetValue(_out)!, typed, parsed.GetValue(_files) ?? []);
        bool wentWell = _tool.Run(run);
        Summary.Print(run.Summary, parsed.GetValue(_json));
        return wentWell ? ExitCode.Success : ExitCode.Failure;
    }
}
