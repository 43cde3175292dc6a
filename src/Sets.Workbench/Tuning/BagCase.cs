using Serilog.Core;
using Serilog.Events;

namespace Sets.Workbench;

/// <summary>A replay. Its value is that of the published plans, averaged over the bag's time.</summary>
/// <param name="kind">The robot.</param>
/// <param name="arguments">The user's own parameters and remaps.</param>
/// <param name="path">The bag.</param>
internal sealed class BagCase(RobotKind kind, RosArguments arguments, string path) : StudyCase(path)
{
    public override CaseInputs Inspect(RobotKind robot, LogEventLevel level)
    {
        using Bag bag = level == Quiet ? Bag.Open(Name, Logger.None) : Warnings.Open(Name);
        using var replay = new Replay(bag, robot, arguments, new ReplayOptions(), level);
        IEnumerable<string> topics = bag.Topics.Select(topic => $"{topic.Name} {topic.Count}").Order(StringComparer.Ordinal);
        return new CaseInputs(replay.Setup, $"{bag.Span} {string.Join(' ', topics)} {string.Join(' ', arguments.Remaps)}");
    }

    public override ParameterSet ParametersOf(Candidate candidate)
    {
        using Bag bag = Bag.Open(Name, Logger.None);
        using Replay replay = ReplayOf(bag, candidate.Sources);
        return replay.Setup.Parameters;
    }

    public override Outcome Run(Candidate candidate, int seed)
    {
        using Bag bag = Bag.Open(Name, Logger.None);
        using Replay start = ReplayOf(bag, []), replay = ReplayOf(bag, [.. candidate.Sources, Seeded("planner.seed", seed)]);
        var judge = new Judge(start.Setup.Robot);
        replay.Node.Cycled += judge.WatchPlans;
        replay.Run();

        // Where the node had nothing to plan from, every candidate would tie at a stop's value.
        BadInputException.ThrowIf(
            judge.LongestSearch == 0 && candidate == Candidate.Start, $"{Name} gives the node nothing to search from: {replay.WhyNoPlan}");
        double value = judge.Seconds > 0 ? judge.Earned / judge.Seconds : 0;
        return new Outcome(replay.Violations.Count, Math.Min(value, 1), false, DeadlineShare(judge, replay.Setup.Robot));
    }

    private Replay ReplayOf(Bag bag, IEnumerable<ParameterSource> changes) =>
        new(bag, kind, arguments.With(changes), new ReplayOptions(), Quiet);
}
