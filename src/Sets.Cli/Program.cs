using System.CommandLine;
using System.CommandLine.Help;
using Sets.Cli;
using Sets.Cli.Commands;
using Sets.Ros;

try
{
    var line = new CommandLine(args);
    var root = new Command("sets", "Spectral Expansion Tree Search for ROS 2.")
    {
        new DemoCommand(line),
        new NodeCommand(line),
        new ControllerCommand(line),
        new SimCommand(line),
        new PlanCommand(line),
        new ReplayCommand(line),
        new Command("bag", "Looks into recordings.") { new BagInfoCommand(line) },
        new ParamsCommand(line),
        new BenchCommand(line),
        new TrainWindCommand(line),
        new TuneCommand(line),
        new HelpOption { Recursive = true },
        new VersionOption(),
    };
    ParseResult parsed = root.Parse(
        args.Length == 0 ? ["--help"] : line.Ros.Remaining,
        new ParserConfiguration { ResponseFileTokenReplacer = null });
    return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
        ? throw new BadInputException($"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See sets --help.")
        : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (BadInputException refusal)
{
    Console.Error.WriteLine($"sets: {refusal.Message}");
    return ExitCode.BadInput;
}
