namespace Sets.Workbench;

internal enum InterventionKind
{
    /// <summary>The planner overrode a person.</summary>
    Override,

    /// <summary>The node stopped, reused a plan, or moved out of a margin.</summary>
    Fallback,

    Violation,
}

/// <summary>The stretches of a run that somebody will want to look at. Each kind has a quota, so none crowds out another.</summary>
internal sealed class Interventions
{
    private const int MostOfAKind = 150;

    /// <summary>Seconds. Two stretches of one cause that are nearer than this are one.</summary>
    private const double Gap = 0.5;

    private readonly List<Stretch> _listed = [];
    private readonly Dictionary<InterventionKind, Stretch> _latest = [];

    public int Count { get; private set; }

    public int Unlisted => Count - _listed.Count;

    /// <summary>Notes that something holds from one time to another.</summary>
    /// <param name="kind">What holds.</param>
    /// <param name="text">In words. Its digits may change within a stretch, and the first wording stays.</param>
    /// <param name="from">The last time at which it may not have held yet.</param>
    /// <param name="time">Now.</param>
    /// <returns>Whether a listed stretch begins here.</returns>
    public bool Note(InterventionKind kind, string text, double from, double time)
    {
        string cause = string.Concat(text.Where(char.IsLetter));
        if (_latest.TryGetValue(kind, out Stretch? latest) && latest.Cause == cause && from - latest.End < Gap)
        {
            latest.End = time;
            return false;
        }

        Count++;
        _latest[kind] = new Stretch(kind, cause, text, time) { End = time };
        bool hasRoom = _listed.Count(stretch => stretch.Kind == kind) < MostOfAKind;
        if (hasRoom)
        {
            _listed.Add(_latest[kind]);
        }

        return hasRoom;
    }

    public JsonArray ToJson() => Json.List(_listed.OrderBy(stretch => stretch.Time), stretch => new JsonObject
    {
        ["kind"] = stretch.Kind.ToString().ToLowerInvariant(),
        ["text"] = stretch.Text,
        ["time"] = Json.Thousandths(stretch.Time),
        ["end"] = Json.Thousandths(stretch.End),
    });

    private sealed record Stretch(InterventionKind Kind, string Cause, string Text, double Time)
    {
        public double End { get; set; }
    }
}
