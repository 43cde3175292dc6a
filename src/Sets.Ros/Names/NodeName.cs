namespace Sets.Ros;

/// <summary>A node's name and namespace, which turn the names of its topics and services into absolute ones.</summary>
internal sealed record NodeName
{
    public NodeName(string name, string @namespace = "/")
    {
        Name = IsToken(name) ? name : throw Invalid("node name", name);
        Namespace = @namespace.StartsWith('/') ? @namespace : "/" + @namespace;
        if (Namespace != "/" && !IsAbsolute(Namespace))
        {
            throw Invalid("namespace", @namespace);
        }
    }

    public string Name { get; }

    /// <summary><c>/</c>, or such as <c>/fleet/one</c>.</summary>
    public string Namespace { get; }

    public string FullName => Within(Name);

    /// <summary>The name of the node's logger, such as <c>fleet.one.planner</c>.</summary>
    public string LoggerName => FullName[1..].Replace('/', '.');

    /// <summary>Expands <c>~</c>, <c>{node}</c>, <c>{ns}</c> and <c>{namespace}</c>, and puts a relative name in the namespace.</summary>
    public string Expand(string name)
    {
        string expanded = (name is "~" or ['~', '/', ..] ? FullName + name[1..] : name)
            .Replace("{node}", Name, StringComparison.Ordinal)
            .Replace("{ns}", Namespace, StringComparison.Ordinal)
            .Replace("{namespace}", Namespace, StringComparison.Ordinal);
        expanded = expanded.StartsWith('/') ? expanded : Within(expanded);
        return IsAbsolute(expanded) ? expanded : throw Invalid("topic or service name", name);
    }

    public override string ToString() => FullName;

    public static bool IsToken(string token) =>
        token.Length is > 0 and <= InputLimits.NameLength && !char.IsAsciiDigit(token[0])
            && token.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    private string Within(string relative) => Namespace == "/" ? "/" + relative : $"{Namespace}/{relative}";

    public static bool IsAbsolute(string name) => name.Length <= InputLimits.NameLength && name[1..].Split('/').All(IsToken);

    private static BadInputException Invalid(string kind, string name) =>
        new($"'{name}' is not a valid {kind}: each part takes letters, digits and underscores, and cannot be empty or start with a digit");
}
