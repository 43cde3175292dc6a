using Serilog;

namespace Sets.Ros.Bags;

/// <summary>What the files of one bag have told so far: their topics, their notes, and what is wrong with them.</summary>
internal sealed class BagCatalog(ILogger log)
{
    private const int MostWarnings = 20;

    private readonly Dictionary<(string Name, string Type, string Encoding), BagTopic> _topics = [];
    private readonly List<string> _warnings = [];

    public IEnumerable<BagTopic> Topics => _topics.Values;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>MCAP's metadata records, by name.</summary>
    public Dictionary<string, IReadOnlyDictionary<string, string>> Notes { get; } = [];

    /// <summary>The first part that was skipped for its size.</summary>
    public string? PastLimit { get; private set; }

    /// <summary>The one instance for a topic. Other writers leave out a name's leading slash, or the <c>msg</c> of a type.</summary>
    public BagTopic Topic(string name, string type, string encoding, string hash = "")
    {
        name = Shown(name.StartsWith('/') ? name : "/" + name);
        encoding = Shown(encoding.Length == 0 ? "cdr" : encoding.ToLowerInvariant());
        type = Shown(type);
        type = type.Split('/') is [string package, string message] ? $"{package}/msg/{message}" : type;
        if (!_topics.TryGetValue((name, type, encoding), out BagTopic? topic))
        {
            _topics[(name, type, encoding)] = topic = new BagTopic(name, type, encoding);
        }

        topic.Hash = topic.Hash.Length > 0 ? topic.Hash : hash;
        return topic;
    }

    /// <summary>Logs a problem once, however often its place is read.</summary>
    public void Warn(string file, string problem)
    {
        string warning =
            _warnings.Count < MostWarnings ? $"{file}: {Shown(problem)}" : $"{file}: there is more damage, which is not listed";
        if (_warnings.Count <= MostWarnings && !_warnings.Contains(warning))
        {
            _warnings.Add(warning);
            log.Warning("{Warning:l}", warning);
        }
    }

    public void SkipOversized(string file, string what, ulong bytes, long limit)
    {
        string problem = $"{what} has {bytes} bytes, and the limit is {limit}";
        PastLimit ??= $"{file}: {problem}";
        Warn(file, $"{problem}: it is skipped");
    }

    /// <summary>Text from a bag reaches terminals and reports, so it is kept short and free of control characters.</summary>
    private static string Shown(string text) => Printable.Of(text[..Math.Min(text.Length, 2 * InputLimits.NameLength)]);
}
