using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Sets.Nodes;

/// <summary>Gives robots every command: node, sim, demo, plan, replay, params, tune, bench and the rest of docs/commands.md.</summary>
public static class RobotProgram
{
    /// <summary>A program for one robot, and named after it. Its commands take no ROBOT.</summary>
    /// <returns>The exit code: 0; 1 for a failed mission, a violation or a failed comparison; 2 for bad input.</returns>
    public static int Run(IReadOnlyList<string> arguments, RobotKind robot) => Run(robot.Name, arguments, [robot], []);

    /// <summary>A program for several. The first is the default of <c>demo</c>.</summary>
    public static int Run(string name, IReadOnlyList<string> arguments, IReadOnlyList<RobotKind> robots, IEnumerable<Tool> tools)
    {
        try
        {
            var line = new CommandLine(name, arguments, robots);
            var root =
                new Command(name, "Spectral Expansion Tree Search for ROS 2.") { new HelpOption { Recursive = true }, new VersionOption() };
            Command[] commands =
            [
                new DemoCommand(line),
                new NodeCommand(line),
                .. robots.Where(kind => kind.ControllerName is not null).Take(1).Select(kind => new ControllerCommand(line, kind)),
                new SimCommand(line),
                new PlanCommand(line),
                new ReplayCommand(line),
                new Command("bag", "Looks into recordings.") { new BagInfoCommand(line) },
                new ParamsCommand(line),
                new BenchCommand(line),
                .. tools.Select(tool => new ToolCommand(line, tool)),
                new TuneCommand(line),
            ];
            Array.ForEach(commands, root.Add);
            ParseResult parsed = root.Parse(
                arguments.Count == 0 ? ["--help"] : line.Ros.Remaining, new ParserConfiguration { ResponseFileTokenReplacer = null });
            return parsed.Action is ParseErrorAction
                ? throw new BadInputException(
                    $"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See {name} --help.")
                : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (BadInputException refusal)
        {
            Console.Error.WriteLine($"{name}: {refusal.Message}");
            return ExitCode.BadInput;
        }
    }
}
