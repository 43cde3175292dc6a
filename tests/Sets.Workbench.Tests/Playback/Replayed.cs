using System.Text.Json.Nodes;
using Serilog.Core;
using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.SetsMsgs;

namespace Sets.Workbench.Tests.Playback;

/// <summary>What a replay gave.</summary>
/// <param name="Summary">As the command prints it.</param>
/// <param name="Plans">Every message on <c>~/plan</c>.</param>
/// <param name="Difference">From the expected bag's plans, if one was given.</param>
/// <param name="WhyNoPlan">Null if there were plans.</param>
internal sealed record Replayed(JsonObject Summary, List<Plan> Plans, string? Difference, string? WhyNoPlan)
{
    public long this[string key] => long.Parse(Summary[key]!.ToJsonString(), System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Records a simulation, and returns how many plans its searches gave.</summary>
    public static long Record(string folder, string robot, string arguments, Action<LockStep>? afterStep = null)
    {
        using var setup = new NodeSetup(Kinds.Named(robot), Quiet(arguments));
        using Recording recording = Recording.Of(setup, folder)!;
        using var run = new LockStep(setup);
        recording.Start();
        run.Run(() => afterStep?.Invoke(run));
        return (long)run.Simulator.Status.Plans;
    }

    public static Replayed From(
        string path,
        string arguments = "",
        ReplayOptions? options = null,
        string? expect = null,
        double tolerance = 0,
        string robot = "tracked_vehicle")
    {
        options ??= new ReplayOptions();
        using Bag bag = Bag.Open(path, Logger.None);
        using Bag? expected = expect is null ? null : Bag.Open(expect, Logger.None);
        using var replay = new Replay(bag, Kinds.Named(robot), Quiet(arguments), options);
        using PlanComparison? comparison = expected is null ? null : new PlanComparison(replay, options, expected, tolerance);
        List<Plan> plans = [];
        replay.Listen<Plan>("~/plan", plans.Add);
        replay.Run();
        return new Replayed(replay.Summarize(), plans, comparison?.Finish(), replay.WhyNoPlan);
    }

    private static RosArguments Quiet(string arguments) =>
        RosArguments.Parse(["--ros-args", "--disable-stdout-logs", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
