using System.Globalization;

namespace Sets.Workbench;

/// <summary>
/// The values that one parameter may take in a study: <c>name:=low..high</c>, <c>name:=low..high:log</c> or <c>name:=[a, b]</c>.
/// </summary>
internal sealed class ParameterRange
{
    private const string LogSuffix = ":log", Forms = "low..high, low..high:log, or a list such as [a, b]";

    /// <summary>These say what the task is. Varying them would make it easier, not the planner better.</summary>
    private static readonly string[] TaskGroups = ["sim.", "world.", "mission."];

    private readonly object[] _choices = [];
    private readonly double _low, _high;
    private readonly bool _isWhole;

    /// <exception cref="BadInputException">The text is no range of one of these parameters.</exception>
    public ParameterRange(string text, ParameterSet parameters)
    {
        var place = new Place($"--range {text}");
        if (text.Split(":=", 2, StringSplitOptions.TrimEntries) is not [string name, string values])
        {
            throw place.Error($"expected name:= and then {Forms}");
        }

        Name = name;
        Parameter parameter = Find(parameters, place);
        object start = parameters.ValueOf(parameter);
        if (values.StartsWith('['))
        {
            // Any real number may have had a decimal comma.
            IReadOnlyList<YamlNode> items = Yaml.ParseValue(values, place.Source).AsList(name, _ => start is not double);
            if (items.Select(parameter.DoubtAbout).FirstOrDefault(doubt => doubt is not null) is { } doubt)
            {
                throw place.Error(doubt);
            }

            _choices = [.. items.Select(item => parameter.Read(item, null)).DistinctBy(ParameterFile.Format)];
            if (_choices.Length == 0)
            {
                throw place.Error("the list is empty");
            }

            // Nobody lists a value twice, so [0,1,0,2] means 0.1 and 0.2.
            if (start is double && _choices.Length < items.Count && items.All(IsWhole) && !values.Contains(' '))
            {
                throw place.Error(DecimalCommas.Problem(name, $"{items[0].AsText(name)},{items[1].AsText(name)}"));
            }

            return;
        }

        IsLog = values.EndsWith(LogSuffix, StringComparison.OrdinalIgnoreCase);
        string[] ends = values[..^(IsLog ? LogSuffix.Length : 0)].Split("..");
        if (start is not (int or long or double) || ends.Length != 2 || values.Contains("...", StringComparison.Ordinal))
        {
            throw place.Error(start is int or long or double ? $"expected {Forms}"
                : $"{name} is not a number, so list its values in brackets, such as [{ParameterFile.Format(start)}]");
        }

        double End(string end) => Convert.ToDouble(parameter.Read(new YamlScalar(place, end.Trim()), null), CultureInfo.InvariantCulture);
        _low = End(ends[0]);
        _high = End(ends[1]);
        _isWhole = start is not double;
        if (_low >= _high || (IsLog && _low <= 0))
        {
            throw place.Error(_low >= _high ? "the low end must be below the high end" : "a log range must be above zero");
        }
    }

    public string Name { get; }

    public bool IsLog { get; }

    /// <summary>The listed values as YAML; none for a range of numbers.</summary>
    public IEnumerable<string> Choices => _choices.Select(ParameterFile.Format);

    /// <summary>
    /// The value, as YAML, at a share from 0 up to 1 of the way along. A real has about three digits, as a person would type it.
    /// </summary>
    public string At(double share)
    {
        if (_choices.Length > 0)
        {
            return ParameterFile.Format(_choices[(int)(share * _choices.Length)]);
        }

        double high = _isWhole ? _high + 1 : _high;
        double value = IsLog ? Math.Exp(double.Lerp(Math.Log(_low), Math.Log(high), share)) : double.Lerp(_low, high, share);
        double step = Math.Pow(10, Math.Floor(Math.Log10(IsLog ? value : _high - _low)) - 2);
        double rounded = double.Parse($"{Math.Round(value / step) * step:G14}", CultureInfo.InvariantCulture);
        return _isWhole ? $"{(long)Math.Clamp(Math.Floor(value), _low, _high)}" : ParameterFile.Format(Math.Clamp(rounded, _low, _high));
    }

    /// <summary>One spelling for all the ways to type this range.</summary>
    public override string ToString() =>
        _choices.Length > 0 ? $"{Name}:={ParameterFile.Format(_choices)}" : $"{Name}:={_low}..{_high}{(IsLog ? LogSuffix : "")}";

    private static bool IsWhole(YamlNode value) => value is YamlScalar { Text: var text } && !text.Contains('.');

    private Parameter Find(ParameterSet parameters, Place place)
    {
        Parameter[] all = [.. parameters.All.Select(entry => entry.Parameter)];
        Parameter found = Array.Find(all, parameter => parameter.Name == Name) ?? throw place.Error(
            $"there is no parameter {Name}. The nearest is {Spelling.Nearest(Name, all.Select(parameter => parameter.Name)).Name}");
        string? problem = Name == "planner.seed" ? "is set by the study"
            : Array.Exists(TaskGroups, group => Name.StartsWith(group, StringComparison.Ordinal))
                ? "is part of the task: vary it with --scenario"
            : found.Access == ParameterAccess.Path ? "names a file, so it cannot be tuned"
            : null;
        return problem is null ? found : throw place.Error($"{Name} {problem}");
    }
}
