namespace Sets.Nodes;

internal sealed class ParamsCommand : RobotCommand
{
    private readonly Option<bool> _describe;

    public ParamsCommand(CommandLine line)
        : base(line, "params", "Prints the effective parameters, as a parameter file.") =>
        _describe = AddFlag("--describe", "Explains each in a comment.");

    protected override int Run(ParseResult parsed)
    {
        using NodeSetup setup = SetUp(parsed);
        setup.RefuseUnknownParameters();
        Console.Write(setup.Parameters.ToYaml(parsed.GetValue(_describe)));
        return ExitCode.Success;
    }
}
