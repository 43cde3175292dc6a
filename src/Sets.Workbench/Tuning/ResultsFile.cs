using System.Text;
using System.Text.Json;

namespace Sets.Workbench;

/// <summary>
/// A study's finished runs, as JSON Lines: a header with the <see cref="Conditions"/>, and then a line a run. Runs that were made under
/// others, as by another release, come after another header, so nothing is ever rewritten. Each line is on the disk before the next run
/// starts, so a kill loses only the run under way. The file is locked while it is open.
/// </summary>
internal sealed class ResultsFile : IDisposable
{
    private const string Format = "sets_tune";
    private const int Version = 2, MostBytes = 256 << 20;

    private readonly Dictionary<RunKey, Outcome> _outcomes = [];
    private readonly Dictionary<string, int> _drifts = [];
    private readonly Section _own;
    private readonly Conditions _study;
    private readonly Func<string, Conditions?> _explain;
    private readonly FileStream _file;
    private string _lastHeader = "";

    /// <summary>Opens the file to go on with it, or starts it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="study">Its <see cref="Study.Conditions"/>.</param>
    /// <param name="explain">See <see cref="Study.Explain"/>.</param>
    /// <exception cref="BadInputException">It is in use, or is not of this study. It is left as it was.</exception>
    public ResultsFile(string path, Conditions study, Func<string, Conditions?> explain)
    {
        _study = study;
        _explain = explain;
        _own = SectionOf(study);
        _file = Guarded(path, () => new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0));
        try
        {
            byte[] bytes = Guarded(path, () => ReadAll(_file));
            bool isNew = Encoding.UTF8.GetBytes(_own.Header).AsSpan().StartsWith(bytes);
            foreach (Section section in isNew ? [] : Parse(path, bytes))
            {
                section.Runs.ForEach(run => Keep(section, run.Key, run.Outcome));
                _lastHeader = section.Header;
            }

            _file.SetLength(isNew ? 0 : WholeLength(bytes));
            if (isNew)
            {
                Append(_lastHeader = _own.Header);
            }
        }
        catch (BadInputException)
        {
            _file.Dispose();
            throw;
        }
    }

    public IReadOnlyDictionary<RunKey, Outcome> Outcomes => _outcomes;

    /// <summary>A sentence for each group of runs that were not made as they would be now.</summary>
    public IEnumerable<string> Notices => _drifts.Select(drift =>
        $"{drift.Value} of the runs were made {drift.Key}. They count as they are, but release {_study.Program} may do otherwise, "
        + "so they may not compare with its runs. For its runs alone, name a new file with --results");

    public void Add(RunKey key, Outcome outcome) => Add(_own, key, outcome);

    /// <summary>Takes in the runs of another file of the same study, which is only read.</summary>
    public void Merge(string path)
    {
        if (Path.GetFullPath(path) != _file.Name)
        {
            using FileStream other = Guarded(path, () => File.OpenRead(path));
            foreach (Section section in Parse(path, Guarded(path, () => ReadAll(other))))
            {
                section.Runs.ForEach(run => Add(section, run.Key, run.Outcome));
            }
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>A last line with no end was cut by a kill.</summary>
    private static int WholeLength(byte[] bytes) => Array.LastIndexOf(bytes, (byte)'\n') + 1;

    private static byte[] ReadAll(FileStream file)
    {
        var bytes = new byte[
            file.Length <= MostBytes ? file.Length : throw new IOException($"it is larger than the limit of {MostBytes} bytes")
        ];
        file.ReadExactly(bytes);
        return bytes;
    }

    private static T Guarded<T>(string path, Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new BadInputException($"cannot use {path} for results: {error.Message}", error);
        }
    }

    private static void ReadLine(string line, Place place, string problem, Action<JsonElement> read)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            read(json.RootElement);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw place.Error(problem);
        }
    }

    private static (RunKey, Outcome) ReadRun(JsonElement run)
    {
        var key = new RunKey($"{run.GetProperty("candidate")}", run.GetProperty("case").GetInt32(), run.GetProperty("seed").GetInt32());
        var outcome = new Outcome(
            run.GetProperty("violations").GetInt32(), run.GetProperty("value").GetDouble(), run.GetProperty("finished").GetBoolean(),
            run.GetProperty("deadline_share").GetDouble());
        return outcome is { Violations: >= 0, Value: >= 0 and <= 1, DeadlineShare: >= 0 and < double.PositiveInfinity }
            ? (key, outcome with { Refusal = run.GetProperty("refusal").GetString() })
            : throw new FormatException();
    }

    private List<Section> Parse(string path, byte[] bytes)
    {
        string[] lines = Encoding.UTF8.GetString(bytes, 0, WholeLength(bytes)).TrimStart('\uFEFF').Split('\n');
        List<Section> sections = [];
        ReadLine(lines[0], new Place(path), "this is not a results file of sets tune", line => sections.Add(ReadHeader(line, new(path))));
        foreach ((int index, string text) in lines.Index().Skip(1).Where(line => line.Item.Trim().Length > 0))
        {
            var place = new Place(path, index + 1);
            ReadLine(text, place, "this line is damaged. Delete it, and its run is made again", line =>
            {
                if (line.TryGetProperty("format", out _))
                {
                    sections.Add(ReadHeader(line, place));
                }
                else
                {
                    sections[^1].Runs.Add(ReadRun(line));
                }
            });
        }

        return sections;
    }

    private Section ReadHeader(JsonElement header, Place place)
    {
        int version =
            header.GetProperty("format").GetString() == Format ? header.GetProperty("version").GetInt32() : throw new FormatException();
        Conditions? theirs = version switch
        {
            1 => Migrate(header.GetProperty("study")),
            Version => Conditions.Read(header.GetProperty("study")),
            > Version => throw place.Error($"the file has version {version}, and this program reads up to {Version}. Use a newer sets"),
            _ => throw new FormatException(),
        };
        return (theirs is null ? "other parameters, scenarios or bags" : theirs.DifferenceFrom(_study)) is { } how
            ? throw place.Error($"these are the results of another study, with {how}. Name a new file with --results")
            : SectionOf(theirs!);
    }

    private Conditions? Migrate(JsonElement study)
    {
        string robot = $"{study.GetProperty("robot")}", ranges = $"{study.GetProperty("ranges")}";
        return robot == _study.Robot && ranges == _study.Ranges
            ? _explain($"{study.GetProperty("inputs")}")
            : _study with { Robot = robot, Ranges = ranges };
    }

    private Section SectionOf(Conditions made) => new(
        new JsonObject { ["format"] = Format, ["version"] = Version, ["study"] = made.ToJson() }.ToJsonString(), made.DriftFrom(_study));

    /// <summary>Of two runs with one key, the first stands.</summary>
    private bool Keep(Section section, RunKey key, Outcome outcome)
    {
        bool isNew = _outcomes.TryAdd(key, outcome);
        if (isNew && section.Drift is { } drift)
        {
            _drifts[drift] = _drifts.GetValueOrDefault(drift) + 1;
        }

        return isNew;
    }

    private void Add(Section section, RunKey key, Outcome outcome)
    {
        if (!Keep(section, key, outcome))
        {
            return;
        }

        if (section.Header != _lastHeader)
        {
            Append(_lastHeader = section.Header);
        }

        Append(new JsonObject
        {
            ["candidate"] = key.Candidate,
            ["case"] = key.Case,
            ["seed"] = key.Seed,
            ["violations"] = outcome.Violations,
            ["value"] = outcome.Value,
            ["finished"] = outcome.HasFinished,
            ["deadline_share"] = outcome.DeadlineShare,
            ["refusal"] = outcome.Refusal,
        }.ToJsonString());
    }

    private void Append(string line) => Guarded(_file.Name, () =>
    {
        _file.Write(Encoding.UTF8.GetBytes(line + "\n"));
        _file.Flush(flushToDisk: true);
        return true;
    });

    /// <summary>A header, in today's version, with its <see cref="Conditions.DriftFrom"/> and the runs that were read under it.</summary>
    private sealed record Section(string Header, string? Drift)
    {
        public List<(RunKey Key, Outcome Outcome)> Runs { get; } = [];
    }
}
