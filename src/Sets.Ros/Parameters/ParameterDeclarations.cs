using System.Text.Json;

namespace Sets.Ros;

/// <summary>
/// Declares a parameter of each type in one line. A <c>fallback</c> is the default of a parameter that the built-in file does not
/// hold. Each method throws <see cref="BadInputException"/> if a file or an argument gives a value that is not allowed.
/// </summary>
internal static class ParameterDeclarations
{
    private const string Unset = "unset";

    extension(ParameterSet set)
    {
        public Parameter<double> Real(
            string name, string description, Interval? range = null, double? fallback = null, bool readOnly = false) =>
            set.Declare(name, description, readOnly, fallback, value => ReadReal(value, name, range), range);

        public Parameter<int> Integer(string name, string description, Interval? range = null, int? fallback = null, bool readOnly = false)
        {
            range ??= Interval.Finite;
            range = new(Math.Max(range.Min, int.MinValue), Math.Min(range.Max, int.MaxValue), range.ExcludesMin);
            return set.Declare(name, description, readOnly, fallback, value => (int)ReadInteger(value, name, range), range);
        }

        public Parameter<long> LongInteger(
            string name, string description, Interval? range = null, long? fallback = null, bool readOnly = false) =>
            set.Declare(name, description, readOnly, fallback, value => ReadInteger(value, name, range), range);

        public Parameter<bool> Flag(string name, string description, bool? fallback = null, bool readOnly = false) =>
            set.Declare(name, description, readOnly, fallback, value => value.AsBool(name));

        public Parameter<string> Text(string name, string description, string? fallback = null, bool readOnly = false) =>
            set.Declare(name, description, readOnly, fallback, value => value.AsText(name));

        /// <summary>One of some words, in any letter case.</summary>
        public Parameter<string> Choice(
            string name, string description, IReadOnlyList<string> choices, string? fallback = null, bool readOnly = false) =>
            set.Declare(name, description, readOnly, fallback, value => choices[ReadChoice(value, name, choices)], null, OneOf(choices));

        /// <summary>A member of an enum, spelt in snake case: <c>BestEffort</c> is <c>best_effort</c>.</summary>
        public Parameter<T> Choice<T>(string name, string description, T? fallback = null, bool readOnly = false)
            where T : struct, Enum
        {
            T[] members = Enum.GetValues<T>();
            string[] choices = [.. members.Select(member => Spelling(member))];
            return set.Declare(
                name, description, readOnly, fallback, value => members[ReadChoice(value, name, choices)], null, OneOf(choices));
        }

        /// <summary>A flat list of numbers.</summary>
        /// <param name="length">How many it must have, if that is fixed.</param>
        /// <param name="groupOf">What its length must be a multiple of: 2 for x, y pairs.</param>
        public Parameter<double[]> Reals(
            string name, string description, int? length = null, int groupOf = 1, Interval? range = null, double[]? fallback = null,
            bool readOnly = false) =>
            set.Declare(
                name, description, readOnly, fallback, value => ReadReals(value, name, length, groupOf, range), range,
                Shape(length, groupOf));

        /// <summary>
        /// A flat list for which giving none is not the same as giving an empty one. Until one is given its value is the word
        /// <see cref="Unset"/>, which a file can hold, so that a dump of the parameters gives nothing that nobody gave.
        /// </summary>
        /// <returns>The list in force, or null.</returns>
        public double[]? RealsIfGiven(string name, string description, int groupOf, Interval range)
        {
            object Read(YamlNode value) => value is YamlScalar { Text: Unset } ? Unset : ReadReals(value, name, null, groupOf, range);
            return set.Declare(name, description, false, Unset, Read, null, $"{Unset}, or {Shape(null, groupOf)}, each {range}").Value
                as double[];
        }

        public Parameter<string[]> Texts(string name, string description, string[]? fallback = null, bool readOnly = false) =>
            set.Declare<string[]>(
                name, description, readOnly, fallback, value => [.. ReadList(value, name, _ => true).Select(item => item.AsText(name))]);

        /// <summary>
        /// A file or folder, or empty for none. It is made absolute from the file that gives it, and is fixed at the start.
        /// </summary>
        public Parameter<string> Path(string name, string description, string? fallback = null)
        {
            string Read(YamlNode value, string? folder) =>
                value.AsText(name) is var path && path.Length > 0 && folder is not null ? TextFile.Resolve(path, folder) : path;

            return set.Add(
                new Parameter<string>(set, Read) { Name = name, Description = description, Access = ParameterAccess.Path }, fallback);
        }

        private Parameter<T> Declare<T>(
            string name, string description, bool readOnly, object? fallback, Func<YamlNode, T> read, Interval? range = null,
            string constraint = "")
            where T : notnull
        {
            var parameter = new Parameter<T>(set, (value, _) => read(value))
            {
                Name = name,
                Description = description,
                Access = readOnly ? ParameterAccess.ReadOnly : ParameterAccess.Changeable,
                Range = range,
                Constraint = constraint,
            };
            return set.Add(parameter, fallback);
        }
    }

    public static string Spelling(Enum member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member.ToString());

    private static double ReadReal(YamlNode value, string name, Interval? range) => Within(value.AsReal(name), value, name, range);

    private static double[] ReadReals(YamlNode value, string name, int? length, int groupOf, Interval? range)
    {
        bool Fits(IReadOnlyList<YamlNode> items) => items.Count == (length ?? items.Count) && items.Count % groupOf == 0;
        IReadOnlyList<YamlNode> list = ReadList(value, name, Fits);
        double[] numbers = [.. list.Select((item, index) => ReadReal(item, $"{name}[{index}]", range))];
        return Fits(list) ? numbers : throw value.Expected(name, Shape(length, groupOf));
    }

    private static string Shape(int? length, int groupOf) =>
        length is not null ? $"a list of {length} numbers" : groupOf > 1 ? $"a list of groups of {groupOf} numbers" : "";

    private static long ReadInteger(YamlNode value, string name, Interval? range)
    {
        long whole = value.AsInteger(name);
        Within(whole, value, name, range);
        return whole;
    }

    private static double Within(double number, YamlNode value, string name, Interval? range) =>
        !double.IsFinite(number) ? throw value.Expected(name, "finite")
        : range?.Contains(number) == false ? throw value.Expected(name, range.ToString())
        : number;

    private static int ReadChoice(YamlNode value, string name, IReadOnlyList<string> choices)
    {
        static string Plain(string word) => string.Concat(word.Where(c => c is not ('_' or '-' or ' '))).ToLowerInvariant();
        int index = choices.Select(Plain).ToList().IndexOf(Plain(value.AsText(name)));
        return index >= 0 ? index : throw value.Expected(name, OneOf(choices));
    }

    private static IReadOnlyList<YamlNode> ReadList(YamlNode value, string name, Func<IReadOnlyList<YamlNode>, bool> fits)
    {
        // ros2 param set sends [1, 1.1] as text, and a launch argument is text too.
        if (value is YamlScalar { Text: ['[', ..] } quoted)
        {
            value = Yaml.ParseValue(quoted.Text, quoted.Place.Source is null ? null : $"{quoted.Place}");
        }

        IReadOnlyList<YamlNode> items = value.AsList(name, fits);
        return items.Count <= InputLimits.ListLength ? items
            : throw value.Expected(name, $"within the limit of {InputLimits.ListLength} values");
    }

    private static string OneOf(IEnumerable<string> choices) => "one of " + string.Join(", ", choices);
}
