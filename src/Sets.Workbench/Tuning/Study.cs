using Serilog.Events;

namespace Sets.Workbench;

/// <summary>What is tuned, and on what.</summary>
internal sealed class Study
{
    /// <summary>The search uses seeds from 1, and the confirmation those after this.</summary>
    public const int MostSeeds = 1000;

    private readonly ParameterSet _start;
    private readonly string _digests;

    /// <exception cref="BadInputException">A range cannot be meant.</exception>
    public Study(RobotKind kind, IReadOnlyList<StudyCase> cases, IEnumerable<string> ranges, int trials, int seeds)
    {
        _digests = string.Join(' ', cases.Select(one => one.Inspect(kind, LogEventLevel.Warning)));
        Kind = kind;
        Cases = cases;
        _start = cases[0].ParametersOf(Candidate.Start);
        Ranges = [.. ranges.Select(text => new ParameterRange(text, _start)).OrderBy(range => range.Name, StringComparer.Ordinal)];
        if (Ranges.CountBy(range => range.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new BadInputException($"--range gives {repeated} twice");
        }

        Candidates = [Candidate.Start, .. Candidate.Covering(Ranges, trials)];
        Seeds = [.. Enumerable.Range(1, seeds)];
        FreshSeeds = [.. Enumerable.Range(MostSeeds + 1, 2 * seeds)];
    }

    public RobotKind Kind { get; }

    public IReadOnlyList<StudyCase> Cases { get; }

    public IReadOnlyList<ParameterRange> Ranges { get; }

    /// <summary>The start comes first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }

    public IReadOnlyList<int> Seeds { get; }

    public IReadOnlyList<int> FreshSeeds { get; }

    /// <summary>What two runs must share for their results to be mixed. More trials or seeds only add to a study.</summary>
    public JsonObject Identity => new()
    {
        ["robot"] = Kind.Name,
        ["program"] = typeof(Study).Assembly.GetName().Version?.ToString(3),
        ["ranges"] = string.Join(' ', Ranges),
        ["inputs"] = _digests,
    };

    /// <summary>
    /// Whether the digests of a results file's inputs are of these cases, under an earlier release's defaults.
    /// </summary>
    public bool HadInputs(string digests) => Kind.Earlier.Any(earlier =>
    {
        try
        {
            return digests == string.Join(' ', Cases.Select(one => one.Inspect(earlier, StudyCase.Quiet)));
        }
        catch (BadInputException)
        {
            return false;
        }
    });

    public IEnumerable<RunKey> RunsOf(Candidate candidate, IEnumerable<int> seeds) =>
        from seed in seeds from index in Enumerable.Range(0, Cases.Count) select new RunKey($"{candidate}", index, seed);

    /// <summary>A candidate's value of each range, as YAML. The start has those in force.</summary>
    public IEnumerable<string> ValuesOf(Candidate candidate) => candidate == Candidate.Start
        ? Ranges.Select(range => ParameterFile.Format(_start.All.First(entry => entry.Parameter.Name == range.Name).Value))
        : candidate.Values.Select(value => value.Value);

    /// <summary>A parameter file that stands alone: the tuned values, and whatever else differs from the robot's defaults.</summary>
    public string FileOf(Candidate candidate)
    {
        using var untouched = new NodeSetup(Kind, RosArguments.Parse());
        untouched.RefuseUnknownParameters();
        Dictionary<string, string> defaults = untouched.Parameters.All.ToDictionary(
            e => e.Parameter.Name, e => ParameterFile.Format(e.Value));
        bool IsWanted(Parameter parameter, object value) => Ranges.Any(range => range.Name == parameter.Name)
            || (parameter.IsAssigned && defaults.GetValueOrDefault(parameter.Name) != ParameterFile.Format(value));
        return ParameterFile.Write(Cases[0].ParametersOf(candidate).All
            .Where(entry => IsWanted(entry.Parameter, entry.Value)).Select(entry => (entry.Parameter.Name, entry.Value)));
    }
}
