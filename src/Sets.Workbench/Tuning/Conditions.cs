using System.Text.Json;
using Values = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace Sets.Workbench;

/// <summary>
/// What some runs of a study were made under. The release's defaults are kept apart from what the user changed, so a later release can
/// tell another study from the same one under other defaults, with no knowledge of the earlier release.
/// </summary>
/// <param name="Robot">Its name.</param>
/// <param name="Program">The release.</param>
/// <param name="Ranges">More trials or seeds only add to a study, so those are left out.</param>
/// <param name="Defaults">Every parameter of the robot, as <see cref="CaseInputs.Describe"/> has it.</param>
/// <param name="Cases">For each, a digest of its bag, or nothing, and the parameters that differ from the defaults.</param>
internal sealed record Conditions(
    string Robot, string Program, string Ranges, Values Defaults, IReadOnlyList<(string Bag, Values Changes)> Cases)
{
    /// <summary>This release's.</summary>
    /// <param name="kind">The robot.</param>
    /// <param name="ranges">Of the study.</param>
    /// <param name="cases">Of the study, for that robot.</param>
    /// <param name="isKnown">Which names count.</param>
    public static Conditions Of(RobotKind kind, string ranges, IEnumerable<CaseInputs> cases, Func<CaseInputs, string, bool> isKnown)
    {
        Values Describe(CaseInputs inputs, Func<Parameter, string, bool> isWanted) => new SortedDictionary<string, string>(
            inputs.Values.Select(entry => (entry.Parameter, Text: CaseInputs.Describe(entry.Value)))
                .Where(entry => isKnown(inputs, entry.Parameter.Name) && isWanted(entry.Parameter, entry.Text))
                .ToDictionary(entry => entry.Parameter.Name, entry => entry.Text),
            StringComparer.Ordinal);

        Values defaults = Describe(CaseInputs.Untouched(kind), (_, _) => true);
        bool IsChanged(Parameter parameter, string text) => parameter.IsAssigned && defaults.GetValueOrDefault(parameter.Name) != text;
        return new(kind.Name, typeof(Conditions).Assembly.GetName().Version!.ToString(3), ranges, defaults,
            [.. cases.Select(one => (one.Bag.Length > 0 ? CaseInputs.Digest(one.Bag) : "", Describe(one, IsChanged)))]);
    }

    /// <summary>It throws as <see cref="JsonElement"/> does, if a part is missing or of another type.</summary>
    public static Conditions Read(JsonElement study)
    {
        static Values Map(JsonElement map) =>
            map.EnumerateObject().DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name, entry => $"{entry.Value}");
        return new(
            $"{study.GetProperty("robot")}", $"{study.GetProperty("program")}", $"{study.GetProperty("ranges")}",
            Map(study.GetProperty("defaults")),
            [.. study.GetProperty("cases").EnumerateArray().Select(one => ($"{one.GetProperty("bag")}", Map(one.GetProperty("changes"))))]);
    }

    public JsonObject ToJson()
    {
        static JsonObject Map(Values map) => new(map.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, entry.Value)));
        return new()
        {
            ["robot"] = Robot,
            ["program"] = Program,
            ["ranges"] = Ranges,
            ["cases"] = new JsonArray([.. Cases.Select(one => new JsonObject { ["bag"] = one.Bag, ["changes"] = Map(one.Changes) })]),
            ["defaults"] = Map(Defaults),
        };
    }

    /// <summary>What makes these another study than the one in hand; null if they are the same.</summary>
    public string? DifferenceFrom(Conditions own) =>
        Robot != own.Robot ? $"the robot {Robot}"
        : Ranges != own.Ranges ? $"the ranges {Ranges}"
        : !Cases.Select(one => one.Bag).SequenceEqual(own.Cases.Select(one => one.Bag)) ? "other scenarios or bags"
        : Enumerable.Range(0, Cases.Count).SelectMany(index =>
            from name in Cases[index].Changes.Keys.Union(own.Cases[index].Changes.Keys)
            where ValueOf(name, index) != own.ValueOf(name, index)
            select $"other parameters: {name} was {ValueOf(name, index) ?? "not set"}, and is {own.ValueOf(name, index) ?? "not set"}")
            .FirstOrDefault();

    /// <summary>For the same study: by what and how its runs were made, if not as they would be now; otherwise null.</summary>
    public string? DriftFrom(Conditions own)
    {
        string[] names =
            [.. Defaults.Keys.Where(name => Enumerable.Range(0, Cases.Count).Any(i => ValueOf(name, i) != own.ValueOf(name, i)))];
        return names.Length > 0 ? $"by release {Program}, under other defaults of {string.Join(", ", names)}"
            : Program != own.Program ? $"by release {Program}"
            : null;
    }

    private string? ValueOf(string name, int index) => Cases[index].Changes.GetValueOrDefault(name) ?? Defaults.GetValueOrDefault(name);
}
