namespace Sets.Nodes;

internal sealed class TuneCommand : RobotCommand
{
    private const int MostTrials = 10_000;

    private readonly Option<string[]> _ranges = Many("--range", "NAME:=VALUES", "What to vary: low..high, low..high:log or [a, b, c].");
    private readonly Option<string[]> _scenarios = Many(
        "--scenario", "F", "Parameter files, each one simulation on top of your parameters.");
    private readonly Option<string[]> _bags = Many("--bag", "BAG", "Recordings to replay, in place of simulations.");
    private readonly Option<string[]> _merged = Many("--merge", "F", "The shards' results files, to take in first.");
    private readonly Option<int> _trials = new("--trials") { Description = "Candidates to try.", DefaultValueFactory = _ => 20 };
    private readonly Option<int> _seeds = new("--seeds") { Description = "Runs of each scenario or bag.", DefaultValueFactory = _ => 3 };
    private readonly Option<string?> _shard = new("--shard") { Description = "Makes only share K of N of the runs.", HelpName = "K/N" };
    private readonly Option<string?> _results, _output, _report;
    private readonly Option<bool> _json;

    public TuneCommand(CommandLine line)
        : base(line, "tune", "Searches ranges of parameters, confirms the winner on fresh seeds, and writes a parameter file.")
    {
        Array.ForEach<Option>([_ranges, _scenarios, _bags, _trials, _seeds, _shard, _merged], Add);
        _results = AddOutput("--results", "Keeps each run, and resumes from them. [default: ROBOT_tune.jsonl]");
        _output = AddOutput("--output", "The tuned parameter file. [default: ROBOT_tuned.yaml]");
        _report = AddReportOutput();
        _json = AddJsonFlag();
    }

    protected override int Run(ParseResult parsed)
    {
        RobotKind kind = KindOf(parsed);
        (int Number, int Count)? shard = ShardOf(parsed);
        string share = shard is var (number, count) ? $".{number}-of-{count}" : "";
        string path = parsed.GetValue(_results) ?? $"{kind.Name}_tune{share}.jsonl",
            output = parsed.GetValue(_output) ?? $"{kind.Name}_tuned.yaml";
        string[] merged = parsed.GetValue(_merged) ?? [];
        RefuseOverwriting([output, parsed.GetValue(_report)], [path, .. merged, .. parsed.GetValue(_scenarios) ?? []]);
        WholeFile.CheckWritable(shard is null ? output : path);

        Study study = StudyOf(parsed, kind);
        using var results = new ResultsFile(path, study.Conditions, study.Explain);
        Array.ForEach(merged, results.Merge);
        var tuner = new Tuner(study, results, Console.Error);
        Console.Error.WriteLine($"{kind.Name}: the start and {study.Candidates.Count - 1} candidates, "
            + $"{study.Cases.Count * study.Seeds.Count} runs each; {Printable.Of(path)} has {results.Outcomes.Count} runs");
        results.Notices.ToList().ForEach(notice => Console.Error.WriteLine($"notice: {Printable.Of(notice)}"));
        if (shard is { } mine)
        {
            tuner.RunShard(mine.Number, mine.Count);
            Summary.Print(
                new JsonObject
                {
                    ["robot"] = kind.Name,
                    ["runs_made"] = tuner.RunsMade,
                    ["results"] = path,
                },
                parsed.GetValue(_json));
            return ExitCode.Success;
        }

        Verdict verdict = tuner.Conclude();
        JsonObject summary = Summarize(study, verdict);
        string notices = string.Concat(results.Notices.Select(notice => $"# {notice.ReplaceLineEndings(" ")}.\n"));
        string file = $"# Written by sets tune. {verdict.Conclusion}\n{notices}{study.FileOf(verdict.Chosen.Candidate)}";
        WholeFile.Write(output, writer => writer.Write(file));
        if (parsed.GetValue(_report) is { } report)
        {
            new TuneReport(study, verdict).Write(report, summary, file);
        }

        Console.Error.WriteLine(Printable.Of(verdict.Conclusion));
        Warn(study, verdict.Chosen);
        summary["parameters"] = new JsonObject(study.Ranges.Zip(
            study.ValuesOf(verdict.Chosen.Candidate), (range, value) => KeyValuePair.Create<string, JsonNode?>(range.Name, value)));
        summary["runs_made"] = tuner.RunsMade;
        summary["results"] = path;
        summary["output"] = output;
        Summary.Print(summary, parsed.GetValue(_json));
        return verdict.Chosen.Violations == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value, AllowMultipleArgumentsPerToken = true, Arity = ArgumentArity.OneOrMore };

    /// <summary>The figures are those of the fresh seeds.</summary>
    private static JsonObject Summarize(Study study, Verdict verdict) => new()
    {
        ["robot"] = study.Kind.Name,
        ["improved"] = verdict.IsConfirmed,
        ["candidates"] = study.Candidates.Count - 1,
        ["start_violations"] = verdict.Start.Violations,
        ["violations"] = verdict.Chosen.Violations,
        ["start_value"] = verdict.Start.Value,
        ["value"] = verdict.Chosen.Value,
        ["gain_standard_error"] = verdict.Chosen.GainOver(verdict.Start).Error,
    };

    private static void Warn(Study study, Standing chosen)
    {
        if (chosen.DeadlineShare > 1)
        {
            Console.Error.WriteLine(
                $"warning: the longest search took {chosen.DeadlineShare:F1} times its deadline. A robot will not wait for it");
        }

        if (study.Cases[0] is ScenarioCase && chosen.Finished < chosen.Runs.Count)
        {
            Console.Error.WriteLine($"warning: these values finished the mission in only {chosen.Finished} of {chosen.Runs.Count} runs");
        }
    }

    private static void RefuseOverwriting(string?[] written, string[] kept)
    {
        HashSet<string> taken = [.. kept.Where(path => path.Length > 0).Select(path => Path.GetFullPath(path))];
        if (written.OfType<string>().FirstOrDefault(path => !taken.Add(Path.GetFullPath(path))) is { } twice)
        {
            throw new BadInputException($"{twice} is named for two things, and one would overwrite the other");
        }
    }

    private static int Count(ParseResult parsed, Option<int> option, int most) =>
        parsed.GetValue(option) is var count && count >= 1 && count <= most
            ? count
            : throw new BadInputException($"{option.Name} must be from 1 to {most}, but is {count}");

    private (int, int)? ShardOf(ParseResult parsed)
    {
        if (parsed.GetValue(_shard) is not { } text)
        {
            return null;
        }

        if (Array.Find<Option>([_merged, _output, _report], option => parsed.GetResult(option) is { Implicit: false }) is { } other)
        {
            throw new BadInputException($"{other.Name} belongs to the merge, after the shards: leave it or --shard out");
        }

        return text.Split('/') is [string k, string n] && int.TryParse(k, out int number) && int.TryParse(n, out int count)
            && number >= 1 && number <= count
            ? (number, count)
            : throw new BadInputException($"--shard must be K/N with K from 1 to N, such as 2/8, but is '{text}'");
    }

    private Study StudyOf(ParseResult parsed, RobotKind kind)
    {
        string[] ranges = parsed.GetValue(_ranges) ?? [], scenarios = parsed.GetValue(_scenarios) ?? [];
        string[] bags = parsed.GetValue(_bags) ?? [];
        int trials = Count(parsed, _trials, MostTrials), seeds = Count(parsed, _seeds, Study.MostSeeds);
        if (ranges.Length == 0 || (scenarios.Length > 0 && bags.Length > 0))
        {
            throw new BadInputException(ranges.Length == 0
                ? "there is nothing to tune. Give a range, such as --range planner.exploration:=0.1..2"
                : "a simulation's value and a replay's cannot be compared: give --scenario or --bag, not both");
        }

        StudyCase[] cases = bags.Length > 0
            ? [.. bags.Select(bag => new BagCase(kind, Line.Ros, bag))]
            : [.. scenarios.DefaultIfEmpty().Select(file => new ScenarioCase(kind, Line.Ros, file))];
        return new Study(kind, cases, ranges, trials, seeds);
    }
}
