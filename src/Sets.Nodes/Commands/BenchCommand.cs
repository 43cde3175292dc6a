using System.Text.Json;

namespace Sets.Nodes;

internal sealed class BenchCommand : RobotCommand
{
    /// <summary>The longest default search. It keeps a comparison of every method and setting to about a minute.</summary>
    private const double LongestDefault = 0.5;

    private readonly Option<string> _study = new Option<string>("--study")
    {
        Description = "methods: all methods at equal time. paper: the paper's studies. deadline: time past the budget.",
        DefaultValueFactory = _ => "methods",
    }.AcceptOnlyFromAmong("methods", "paper", "deadline");

    private readonly Option<int> _seeds = new("--seeds")
    {
        Description = "Searches from each start.",
        HelpName = "N",
        DefaultValueFactory = _ => 5,
    };

    private readonly Option<int?> _starts = new("--starts")
    {
        Description = "1 is sim.start; more are spread over a simulated run. [default: 12 for a robot with a driver, else 1]",
        HelpName = "N",
    };

    private readonly Option<double?> _seconds = new("--seconds")
    {
        Description = "The time for a search; 0 takes planner.max_simulations in its place. [default: the node's, at most 0.5]",
        HelpName = "S",
    };

    private readonly Option<bool> _json;
    private readonly Option<string?> _report;

    public BenchCommand(CommandLine line)
        : base(line, "bench", "Compares SETS with its baselines.", line.Robots.FirstOrDefault(kind => kind.IsBenchmark))
    {
        Array.ForEach<Option>([_study, _seeds, _starts, _seconds], Add);
        _json = AddJsonFlag();
        _report = AddReportOutput();
    }

    protected override int Run(ParseResult parsed)
    {
        string study = parsed.GetRequiredValue(_study);
        int seeds = Count(_seeds, parsed.GetValue(_seeds));
        double? given = parsed.GetValue(_seconds);
        if (given is not (null or (>= 0 and <= 3600)) || (study, given) is ("deadline", 0) or ("paper", not null))
        {
            throw new BadInputException(
                study == "paper"
                    ? "--study paper counts simulations: give planner.max_simulations, not --seconds"
                    : $"--seconds cannot be {given}");
        }

        using NodeSetup setup = SetUp(parsed);

        // A driven robot starts in the open, where every method simply obeys the driver.
        var proving = new Proving(setup, Count(_starts, parsed.GetValue(_starts) ?? (setup.Robot.Driver is null ? 1 : 12)));
        double seconds = given
            ?? (proving.Options.TimeBudget > 0 ? proving.SearchSeconds : Math.Min(proving.SearchSeconds, LongestDefault));
        void Progress(string what) => Console.Error.WriteLine($"{proving.Name}: {what}");
        StudyResult result = study switch
        {
            "paper" => new PaperStudy(proving, seeds, Progress).Run(),
            "deadline" => DeadlineStudy.Run(proving, seeds, seconds),
            _ => new MethodStudy(proving, seeds, seconds, Progress).Run(),
        };

        JsonObject summary = new([new("robot", proving.Name), new("study", study), new("starts", proving.Starts), .. Cloned(result.Facts)]);
        if (parsed.GetValue(_report) is { } report)
        {
            WriteReport(report, result, summary, setup);
        }

        Summary.Print(summary, "rows", result.Rows, parsed.GetValue(_json));
        return ExitCode.Success;
    }

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Cloned(JsonObject facts) =>
        facts.Select(fact => KeyValuePair.Create(fact.Key, fact.Value?.DeepClone()));

    private static int Count(Option option, int count) =>
        count is >= 1 and <= 100_000 ? count : throw new BadInputException($"{option.Name} must be from 1 to 100000, not {count}");

    private static void WriteReport(string path, StudyResult result, JsonObject summary, NodeSetup setup)
    {
        static object? Cell(JsonNode? value) =>
            value?.GetValueKind() == JsonValueKind.Number ? value.Deserialize<double>() : (object?)value;
        var page = new Page($"Benchmark of {setup.Kind.Name}", "sets bench", summary);
        var table = new TextTable(
            "Results",
            [.. result.Rows[0].Select(cell => cell.Key.Replace('_', ' '))],
            result.Rows.Select(row => row.Select(cell => Cell(cell.Value))));
        page.Add("Comparison", result.Note, [.. result.Charts, table]);
        page.Add("Settings", "", new Listing("Parameters", setup.Parameters.ToYaml()));
        page.Write(path);
    }
}
