using Plan = Sets.Ros.SetsMsgs.Plan;

namespace Sets.Workbench;

/// <summary>Compares the plans of a replay, as they are published, with those in a bag: one for one, stops included.</summary>
internal sealed class PlanComparison : IDisposable
{
    private readonly Replay _replay;
    private readonly ReplayOptions _options;
    private readonly double _tolerance;
    private readonly IEnumerator<Plan> _expected;
    private string? _difference;

    /// <param name="replay">Not yet run.</param>
    /// <param name="options">Expected plans outside their window are left out.</param>
    /// <param name="expected">The caller's to dispose.</param>
    /// <param name="tolerance">The most by which a time, a state or an input may differ, each in its own unit.</param>
    /// <exception cref="BadInputException">The bag has no plans, or those of several nodes.</exception>
    public PlanComparison(Replay replay, ReplayOptions options, Bag expected, double tolerance)
    {
        _replay = replay;
        _options = options;
        _tolerance = tolerance;
        string name = replay.Node.Node.Resolve("~/plan");
        BagTopic[] topics = [.. expected.Topics.Where(topic => topic.Type == MessageType.Of<Plan>() && topic.Count > 0)];
        BagTopic chosen = Array.Find(topics, topic => topic.Name == name) ?? (topics is [var only] ? only : throw new BadInputException(
            $"{expected.Path} has no plans on {name} to expect. " + (topics.Length == 0
                ? "Make such a bag with --record"
                : $"It has {string.Join(", ", topics.Select(topic => topic.Name))}: choose one with -r")));
        _expected = expected.Read([chosen]).Select(message => (Plan)message.Decode())
            .SkipWhile(plan => options.Start > 0 && PublishedAt(plan) < replay.Start)
            .GetEnumerator();
        replay.Listen<Plan>("~/plan", plan => _difference ??= Compare(plan));
        if (replay.Setup.Robot.Planner is { TimeBudget: > 0 } or { MaxSimulations: 0 })
        {
            replay.Setup.Log.Warning("plans repeat only with planner.time_budget at 0 and planner.max_simulations above 0");
        }
    }

    /// <summary>The plans that were the same, up to the first that was not.</summary>
    public long Matched { get; private set; }

    /// <summary>Call once the replay is over. Returns the first difference, or null if there is none.</summary>
    public string? Finish()
    {
        if (
            _difference is null
            && _expected.MoveNext()
            && (_options.End is null || PublishedAt(_expected.Current) <= _replay.Node.Node.Clock.Now))
        {
            _difference = $"{Name(_expected.Current)} was expected, but the replay has no more";
        }

        return _difference;
    }

    public void Dispose() => _expected.Dispose();

    private RosTime PublishedAt(Plan plan) => (RosTime)plan.Header.Stamp - _replay.Node.Robot.Loop.Latency;

    private string Name(Plan plan) => $"plan {Matched + 1}, at {plan.Header.Stamp - _replay.Origin:F3} s,";

    private string? Compare(Plan plan)
    {
        if (!_expected.MoveNext())
        {
            return $"{Name(plan)} was not expected: the other bag has no more";
        }

        Plan other = _expected.Current;
        string? difference =
            !IsNear((RosTime)plan.Header.Stamp - other.Header.Stamp, 0) ? $"was expected at {other.Header.Stamp - _replay.Origin:F3} s"
            : plan.Source != other.Source ? $"is {SourceOf(plan)}, but {SourceOf(other)} was expected"
            : !plan.StateNames.Concat(plan.InputNames).SequenceEqual(other.StateNames.Concat(other.InputNames))
                ? "has other states or inputs than expected"
            : !IsNear(plan.Step, other.Step) ? $"has steps of {plan.Step} s, but {other.Step} s was expected"
            : (plan.States.Length, plan.Inputs.Length) != (other.States.Length, other.Inputs.Length)
                ? $"has {plan.Inputs.Length / plan.InputNames.Length} steps, "
                    + $"but {other.Inputs.Length / plan.InputNames.Length} were expected"
            : Compare(plan.InputNames, plan.Inputs, other.Inputs) ?? Compare(plan.StateNames, plan.States, other.States);
        Matched += difference is null ? 1 : 0;
        return difference is null ? null : $"{Name(plan)} {difference}";
    }

    private string? Compare(string[] names, double[] rows, double[] expected) => Enumerable.Range(0, rows.Length)
        .Where(i => !IsNear(rows[i], expected[i]))
        .Select(i => $"has {names[i % names.Length]} = {rows[i]:G9} at step {i / names.Length}, but {expected[i]:G9} was expected")
        .FirstOrDefault();

    private bool IsNear(double value, double expected) => value.Equals(expected) || Math.Abs(value - expected) <= _tolerance;

    private static string SourceOf(Plan plan) =>
        plan.Source switch { Plan.SOURCE_SEARCH => "a new search's", Plan.SOURCE_LAST_PLAN => "the rest of the last plan", _ => "a stop" };
}
