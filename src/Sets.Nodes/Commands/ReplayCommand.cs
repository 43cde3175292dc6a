using Sets.Ros.Bags;

namespace Sets.Nodes;

internal sealed class ReplayCommand : RobotCommand
{
    private const double DefaultTolerance = 1e-6;

    private readonly Argument<string> _bag = BagInfoCommand.BagArgument();
    private readonly Option<string?> _start = Seconds("--start", "Starts this many seconds into the bag.");
    private readonly Option<string?> _end = Seconds("--end", "Ends this many seconds into the bag.");
    private readonly Option<string?> _expect = new("--expect")
    {
        Description = "Fails unless the plans are those in this bag.",
        HelpName = "OTHER_BAG",
    };
    private readonly Option<string?> _tolerance = new("--tolerance")
    {
        Description = $"The most that --expect lets a time, state or input differ. [default: {DefaultTolerance}]",
        HelpName = "X",
    };

    private readonly Option<string?> _record, _junit, _report;
    private readonly Option<bool> _json, _driver;

    public ReplayCommand(CommandLine line)
        : base(line, "replay", "Feeds the planner node from a rosbag2 recording, as fast as it can plan.")
    {
        Add(_bag);
        Array.ForEach([_start, _end, _expect, _tolerance], Add);
        _driver = AddFlag(ReplayOptions.DriverFlag, "Takes the odometry's speeds for the driver's commands.");
        _junit = AddOutput("--junit", "Writes the checks as JUnit XML.");
        _record = AddRecordOption();
        _json = AddJsonFlag();
        _report = AddReportOutput();
    }

    protected override int Run(ParseResult parsed)
    {
        var options = new ReplayOptions
        {
            Start = Number(parsed, _start),
            End = Number(parsed, _end),
            Record = parsed.GetValue(_record),
            DriverIsOdometry = parsed.GetValue(_driver),
        };
        double tolerance = Number(parsed, _tolerance) ?? DefaultTolerance;
        using Bag bag = Warnings.Open(parsed.GetRequiredValue(_bag));
        using Bag? expected = parsed.GetValue(_expect) is { } other ? Warnings.Open(other) : null;
        using var replay = new Replay(bag, KindOf(parsed), Line.Ros, options);
        using PlanComparison? comparison = expected is null ? null : new PlanComparison(replay, options, expected, tolerance);
        RunReport? page = parsed.GetValue(_report) is null ? null : new RunReport(replay.Setup, replay.Node) { Origin = replay.Origin };
        var watch = System.Diagnostics.Stopwatch.StartNew();
        NodeHost.Run(stopping => RunProgress.Show(replay, report => replay.Run(report, stopping)));

        JsonObject summary = replay.Summarize();
        if (replay.WhyNoPlan is not null)
        {
            summary["why_no_plan"] = replay.WhyNoPlan;
        }

        List<Check> checks =
        [
            new("runs to the end", replay.IsOver ? null : "the replay was interrupted"),
            new("plans", replay.WhyNoPlan is { } reason ? $"no plan was made: {reason}" : null),
            new(
                "crosses no hazard",
                replay.Violations is [var first, ..] all ? $"{all.Count} violations, the first at {first.Time:F3} s: {first.What}" : null),
        ];
        if (comparison is not null && replay.IsOver)
        {
            checks.Add(new Check("gives the expected plans", comparison.Finish()));
            summary["matched_plans"] = comparison.Matched;
            summary["first_difference"] = checks[^1].Failure;
        }

        if (parsed.GetValue(_junit) is { } junit)
        {
            WholeFile.Write(junit, file => JUnit.Write(file, $"sets replay {replay.Setup.Kind.Name} {bag.Path}", watch.Elapsed, checks));
        }

        page?.AddViolations(replay.Violations);
        page?.Write(parsed.GetValue(_report)!, $"replay of {Path.GetFileName(Path.TrimEndingDirectorySeparator(bag.Path))}", summary);
        Summary.Print(summary, parsed.GetValue(_json));
        string[] failures = [.. checks.Select(check => check.Failure).OfType<string>()];
        Array.ForEach(failures, failure => Console.Error.WriteLine($"sets: {Printable.Of(failure)}"));
        return failures.Length == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private static Option<string?> Seconds(string name, string description) =>
        new(name) { Description = description, HelpName = "SECONDS" };

    /// <summary>Spelt as in a parameter file, whatever the locale.</summary>
    private static double? Number(ParseResult parsed, Option<string?> option)
    {
        YamlScalar? text = parsed.GetValue(option) is { } value ? new YamlScalar(default, value) : null;
        double? number = text?.AsReal(option.Name);
        return number is null or >= 0 ? number : throw text!.Expected(option.Name, "0 or more");
    }
}
