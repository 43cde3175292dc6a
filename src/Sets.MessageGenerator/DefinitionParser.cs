using System.Globalization;
using System.Text.RegularExpressions;

namespace Sets.MessageGenerator;

/// <summary>
/// Reads <c>.msg</c>, <c>.srv</c> and <c>.action</c> files. The parts of the language that <c>msg/</c> has no use for are refused by name.
/// A field that only some ROS distributions have ends in a comment such as <c># since iron</c> or <c># before lyrical</c>.
/// </summary>
internal static partial class DefinitionParser
{
    /// <summary>One definition for a message; the request and the response for a service; eight for an action.</summary>
    /// <exception cref="FormatException">Names the line and the cause.</exception>
    public static Definition[] Parse(string package, string fileName, string text)
    {
        string name = Path.GetFileNameWithoutExtension(fileName);
        string[] lines = text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
        int[] dividers = [.. lines.Index().Where(line => line.Item.Trim() == "---").Select(line => line.Index)];
        Definition Part(string folder, string suffix, int start, int end) =>
            ParseLines(package, folder, name + suffix, lines[start..end], start + 1);

        return (Path.GetExtension(fileName), dividers) switch
        {
            (".msg", _) => [Part("msg", "", 0, lines.Length)],
            (".srv", [int divider]) => [Part("srv", "_Request", 0, divider), Part("srv", "_Response", divider + 1, lines.Length)],
            (".srv", _) => throw new FormatException("a service needs a line of --- between its request and its response"),
            (_, [int first, int second]) =>
            [
                Part("action", "_Goal", 0, first),
                Part("action", "_Result", first + 1, second),
                Part("action", "_Feedback", second + 1, lines.Length),
                .. Wrappers(package, name),
            ],
            _ => throw new FormatException("an action needs two lines of ---, between its goal, its result and its feedback"),
        };
    }

    /// <summary>The messages in which an action's three parts travel.</summary>
    private static Definition[] Wrappers(string package, string action)
    {
        var id = new Member("unique_identifier_msgs/UUID", "goal_id", null);
        Member Part(string part) => new($"{package}/{action}_{part}", part.ToLowerInvariant(), null);
        Definition Wrapper(string suffix, params Member[] fields) =>
            new(package, "action", $"{action}_{suffix}", string.Concat(fields.Select(field => $"{field.Type} {field.Name}\n")), fields, []);

        return
        [
            Wrapper("SendGoal_Request", id, Part("Goal")),
            Wrapper("SendGoal_Response", new Member("bool", "accepted", null), new Member("builtin_interfaces/Time", "stamp", null)),
            Wrapper("GetResult_Request", id),
            Wrapper("GetResult_Response", new Member("int8", "status", null), Part("Result")),
            Wrapper("FeedbackMessage", id, Part("Feedback")),
        ];
    }

    private static Definition ParseLines(string package, string folder, string name, string[] lines, int firstLine)
    {
        List<Member> fields = [], constants = [];
        HashSet<string> names = [];
        foreach ((int index, string raw) in lines.Index())
        {
            string line = raw.Split('#')[0].Trim();
            if (line.Length == 0)
            {
                continue;
            }

            try
            {
                (Member member, bool isConstant) = ParseMember(package, line);
                GroupCollection limit = DistributionPattern().Match(raw).Groups;
                member = member with { Since = Word(limit["since"]), Before = Word(limit["before"]) };
                (isConstant ? constants : fields).Add(names.Add(member.Name) ? member : throw new FormatException("the name is taken"));
            }
            catch (FormatException error)
            {
                throw new FormatException($"line {firstLine + index}, '{line}': {error.Message}");
            }
        }

        if (fields.Count == 0)
        {
            // IDL has no empty structure, so ROS adds this byte, to the wire and to the type hash.
            fields.Add(new Member("uint8", "structure_needs_at_least_one_member", null));
        }

        return new Definition(package, folder, name, string.Join('\n', lines) + "\n", fields, constants);
    }

    private static (Member Member, bool IsConstant) ParseMember(string package, string line)
    {
        Match match = MemberPattern().Match(line);
        if (!match.Success)
        {
            throw new FormatException("expected 'type lower_case_name', with or without a default, or 'type UPPER_CASE_NAME=value'");
        }

        GroupCollection parts = match.Groups;
        string type = parts["type"].Value;
        if (!Primitive.ByName.ContainsKey(type))
        {
            type = char.IsUpper(type[type.IndexOf('/') + 1]) ? type : throw new FormatException($"{type} is not a supported type");
            type = type.Contains('/') ? type : $"{package}/{type}";
        }

        if (parts["text"].Success && type != "string")
        {
            throw new FormatException("only a string takes a bound outside brackets");
        }

        if (parts["length"].Success && (type == "string" || type.Contains('/')))
        {
            throw new FormatException("an array of fixed length can only hold numbers");
        }

        string shape =
            parts["length"].Success ? "Array" : parts["bound"].Success ? "BoundedSequence" : parts["list"].Success ? "Sequence" : "Single";
        string? value = parts["value"].Success ? Literal(shape == "Single" ? type : "array", parts["value"].Value) : null;
        int capacity = Number(parts["length"]) + Number(parts["bound"]);
        return (new Member(type, parts["name"].Value, value, shape, capacity, Number(parts["text"])), parts["constant"].Success);
    }

    private static string? Word(Group group) => group.Success ? group.Value : null;

    private static int Number(Group group) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : 0;

    private static string Literal(string type, string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return Primitive.ByName.GetValueOrDefault(type) switch
        {
            null or { Keyword: "string" } => throw new FormatException("only a single number or bool can be given a value"),
            { Keyword: "bool" } when text.ToLowerInvariant() is "true" or "1" => "true",
            { Keyword: "bool" } when text.ToLowerInvariant() is "false" or "0" => "false",
            { Keyword: "float" } when float.TryParse(text, NumberStyles.Float, culture, out float single) && float.IsFinite(single) =>
                single.ToString("R", culture) + "f",
            { Keyword: "double" } when double.TryParse(text, NumberStyles.Float, culture, out double real) && double.IsFinite(real) =>
                real.ToString("R", culture) + "d",
            { Max: > 0 } whole when decimal.TryParse(text, NumberStyles.Integer, culture, out decimal n)
                && n >= whole.Min && n <= whole.Max => n.ToString(culture),
            _ => throw new FormatException($"{text} is not a {type}"),
        };
    }

    [GeneratedRegex("""
        ^(?<type>([a-z][a-z0-9_]*/)?[A-Za-z][A-Za-z0-9]*) (<=(?<text>[1-9][0-9]{0,5}))?
        (?<list>\[((?<length>[1-9][0-9]{0,5}) | <=(?<bound>[1-9][0-9]{0,5}))?\])? \s+
        ((?<name>[a-z](_?[a-z0-9])*) (\s+(?<value>\S.*))? | (?<name>[A-Z](_?[A-Z0-9])*) \s*(?<constant>=)\s* (?<value>\S.*))$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex MemberPattern();

    [GeneratedRegex(@"# (since (?<since>[a-z]+)|before (?<before>[a-z]+))\s*$", RegexOptions.ExplicitCapture)]
    private static partial Regex DistributionPattern();
}
