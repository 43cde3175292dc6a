using System.Text;
using System.Text.Json;

namespace Sets.Workbench;

/// <summary>
/// A study's finished runs, as JSON Lines: a header that says which study, and then a line a run. Each line is on the disk before the next
/// run starts, so a kill loses only the run under way. The file is locked while it is open.
/// </summary>
internal sealed class ResultsFile : IDisposable
{
    private const string Format = "sets_tune";
    private const int Version = 1, MostBytes = 256 << 20;

    private readonly Dictionary<RunKey, Outcome> _outcomes = [];
    private readonly JsonObject _study;
    private readonly Func<string, bool>? _isEarlier;
    private readonly FileStream _file;

    /// <summary>Opens the file to go on with it, or starts it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="study">Its <see cref="Study.Identity"/>.</param>
    /// <param name="isEarlier">See <see cref="Study.HadInputs"/>.</param>
    /// <exception cref="BadInputException">It is in use, or is not of this study. It is left as it was.</exception>
    public ResultsFile(string path, JsonObject study, Func<string, bool>? isEarlier = null)
    {
        _study = study;
        _isEarlier = isEarlier;
        _file = Guarded(path, () => new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0));
        try
        {
            var header = new JsonObject { ["format"] = Format, ["version"] = Version, ["study"] = study.DeepClone() };
            byte[] bytes = Guarded(path, () => ReadAll(_file));
            bool isNew = Encoding.UTF8.GetBytes(header.ToJsonString()).AsSpan().StartsWith(bytes);
            foreach ((RunKey key, Outcome outcome) in isNew ? [] : Parse(path, bytes))
            {
                _outcomes.TryAdd(key, outcome);
            }

            _file.SetLength(isNew ? 0 : WholeLength(bytes));
            if (isNew)
            {
                Append(header);
            }
        }
        catch (BadInputException)
        {
            _file.Dispose();
            throw;
        }
    }

    public IReadOnlyDictionary<RunKey, Outcome> Outcomes => _outcomes;

    public void Add(RunKey key, Outcome outcome)
    {
        if (_outcomes.TryAdd(key, outcome))
        {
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
            });
        }
    }

    /// <summary>Takes in the runs of another file of the same study, which is only read.</summary>
    public void Merge(string path)
    {
        if (Path.GetFullPath(path) != _file.Name)
        {
            using FileStream other = Guarded(path, () => File.OpenRead(path));
            Parse(path, Guarded(path, () => ReadAll(other))).ForEach(run => Add(run.Key, run.Outcome));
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

    private static T ReadLine<T>(string line, Place place, string problem, Func<JsonElement, T> read)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            return read(json.RootElement);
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

    private List<(RunKey Key, Outcome Outcome)> Parse(string path, byte[] bytes)
    {
        string[] lines = Encoding.UTF8.GetString(bytes, 0, WholeLength(bytes)).TrimStart('\uFEFF').Split('\n');
        if (ReadLine(lines[0], new Place(path), "this is not a results file of sets tune", HeaderProblem) is { } problem)
        {
            throw new Place(path).Error(problem);
        }

        return [.. lines.Index().Skip(1).Where(line => line.Item.Trim().Length > 0).Select(line =>
            ReadLine(line.Item, new Place(path, line.Index + 1), "this line is damaged. Delete it, and its run is made again", ReadRun))];
    }

    private string? HeaderProblem(JsonElement header)
    {
        int version =
            header.GetProperty("format").GetString() == Format ? header.GetProperty("version").GetInt32() : throw new FormatException();
        if (version != Version)
        {
            return $"the file has version {version}, and this program reads version {Version}";
        }

        JsonElement theirs = header.GetProperty("study");
        string? differing = _study.FirstOrDefault(mine => $"{theirs.GetProperty(mine.Key)}" is var given && given != $"{mine.Value}"
            && !(mine.Key == "inputs" && _isEarlier?.Invoke(given) == true)).Key;
        string how = differing is null or "inputs"
            ? "other parameters, scenarios or bags"
            : $"the {differing} {theirs.GetProperty(differing)}";
        return differing is null ? null : $"these are the results of another study, with {how}. Name a new file with --results";
    }

    private void Append(JsonObject line) => Guarded(_file.Name, () =>
    {
        _file.Write(Encoding.UTF8.GetBytes(line.ToJsonString() + "\n"));
        _file.Flush(flushToDisk: true);
        return true;
    });
}
