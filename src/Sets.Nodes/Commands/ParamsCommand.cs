namespace Sets.Nodes;

internal sealed class ParamsCommand(CommandLine line)
    : RobotCommand(line, "params", "Prints the effective parameters, as a parameter file.")
{
    protected override int Run(ParseResult parsed)
    {
        using NodeSetup setup = SetUp(parsed);
        setup.RefuseUnknownParameters();
        Console.Write(setup.Parameters.ToYaml());
        return ExitCode.Success;
    }
}
