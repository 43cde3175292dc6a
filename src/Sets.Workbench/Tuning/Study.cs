using Serilog.Events;

namespace Sets.Workbench;

/// <summary>What is tuned, and on what.</summary>
internal sealed class Study
{
    /// <summary>The search uses seeds from 1, and the confirmation those after this.</summary>
    public const int MostSeeds = 1000;

    private readonly ParameterSet _start;
    private readonly Lazy<(string Digests, Conditions Conditions)?> _first;

    /// <exception cref="BadInputException">A range cannot be meant.</exception>
    public Study(RobotKind kind, IReadOnlyList<StudyCase> cases, IEnumerable<string> ranges, int trials, int seeds)
    {
        CaseInputs[] inputs = [.. cases.Select(one => one.Inspect(kind, LogEventLevel.Warning))];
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
        Conditions = Conditions.Of(kind, string.Join(' ', Ranges), inputs, (_, _) => true);
        _first = new(() => FirstFormat.Of(kind, Conditions.Ranges, cases));
    }

    public RobotKind Kind { get; }

    public IReadOnlyList<StudyCase> Cases { get; }

    public IReadOnlyList<ParameterRange> Ranges { get; }

    /// <summary>The start comes first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }

    public IReadOnlyList<int> Seeds { get; }

    public IReadOnlyList<int> FreshSeeds { get; }

    /// <summary>Those of the runs that are made now.</summary>
    public Conditions Conditions { get; }

    /// <summary>What the digests of a results file of version 1 stand for; null if they are not of these cases.</summary>
    public Conditions? Explain(string digests) => _first.Value is { } first && first.Digests == digests ? first.Conditions : null;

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
