using System.Globalization;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Injection;

/// <summary>Closed loops under faults. tests/evaluate/faults runs a thousand.</summary>
public class InjectionTests
{
    [Fact]
    public void No_plan_crosses_a_known_hazard_no_NaN_leaves_and_nothing_crashes()
    {
        string? only = Environment.GetEnvironmentVariable("SETS_FAULT_ROBOT");
        var runs = Enumerable.Range(Setting("SETS_FAULT_SEED", 0), Setting("SETS_FAULT_RUNS", 12))
            .Where(seed => string.IsNullOrEmpty(only) || Scenario.Of(seed).Robot == only).Select(Run).ToList();
        foreach (var robot in runs.GroupBy(run => run.Robot))
        {
            Say($"{robot.Key}: {robot.Count()} runs, {robot.Count(run => run.Failures.Length > 0)} failed; "
                + $"{robot.Sum(run => run.Plans)} plans, {robot.Sum(run => run.Stops)} stops, "
                + $"of which {robot.Sum(run => run.LateStops)} late; "
                + $"{robot.Sum(run => run.Surprises)} hazards put on a plan; {robot.Count(run => run.HasTouched)} contacts");
        }

        Say(string.Join(", ", Enum.GetValues<Fault>().Select(fault => $"{fault} {runs.Sum(run => run.Faults.GetValueOrDefault(fault))}")));
        Assert.True(runs.TrueForAll(run => run.Failures.Length == 0), string.Join('\n', runs.SelectMany(run => run.Failures)));
        Assert.True(runs.Sum(run => run.Plans) > runs.Count, "The nodes hardly planned");
    }

    [Theory]
    [InlineData(1312)] // The plain stop keeps less room than the quadrotor is off its trajectory.
    [InlineData(1907)] // A hazard comes after the clock has jumped, while odometry is cut off.
    public void A_stop_allows_for_the_tracking_error_and_is_checked_without_a_fresh_state(int seed) => Assert.Empty(Run(seed).Failures);

    /// <summary>The clock jumps back three times, as the vehicle speeds toward a hazard and its odometry hangs.</summary>
    [Fact]
    public void A_base_is_stopped_as_the_clock_jumps_and_no_message_from_before_counts_as_fresh()
    {
        using FaultRun run = new FaultRun(909).Run();
        Assert.Equal(3, run.Network.Episodes.Count(episode => episode is { Fault: Fault.ClockJump, Size: < 0 }));
        Assert.Empty(run.Contacts);
    }

    /// <summary>In these runs a hazard appears on the tether, so that no stop is clear.</summary>
    [Theory]
    [InlineData(129)]
    [InlineData(326)]
    [InlineData(702)]
    public void No_stop_runs_a_spacecraft_into_a_hazard_to_ease_its_tether(int seed)
    {
        using FaultRun run = new FaultRun(seed).Run();
        Assert.Equal(("spacecraft", 0), (run.Scenario.Robot, run.Audit.LateStops));
        Assert.Empty(run.Contacts);
    }

    [Theory]
    [InlineData(0, "blind", "a plan crosses a known Box")]
    [InlineData(0, "blind", "a plan stands though a new hazard lies on it")]
    [InlineData(0, "blind", "has hit a hazard that it could have stopped for")]
    [InlineData(4, "blind", "has hit a hazard that it could have stopped for")]
    [InlineData(4, "blind", "a plan crosses a known Ball")]
    [InlineData(0, "NaN", "is not finite")]
    [InlineData(0, "credulous", "is stale, but the node has not stopped")]
    public void The_audit_fails_a_node_that_is_wrong(int seed, string defect, string failure)
    {
        // Every hundredth seed is the same robot. Not each run meets the case, so the first that does is enough.
        Assert.Contains(Enumerable.Range(0, 20), round =>
        {
            using var run = new FaultRun(seed + (100 * round), transport => new Defective(transport, defect));
            return run.Run().Audit.Failures.Keys.Any(found => found.Contains(failure));
        });
    }

    private static Outcome Run(int seed)
    {
        using FaultRun run = new FaultRun(seed).Run();
        Audit audit = run.Audit;
        string[] failures = [.. audit.Failures.Select(failure => $"seed {seed}, {run.Scenario.Robot}, at {failure.Value}: {failure.Key}")];
        run.Contacts.ForEach(contact => Say($"contact in seed {seed}, {run.Scenario.Robot}, {contact.Account}"));
        return new(
            run.Scenario.Robot, failures, audit.Plans, audit.Stops, audit.LateStops, run.Surprises, run.Contacts.Count > 0,
                run.Network.Counts);
    }

    private static void Say(string line) => TestContext.Current.SendDiagnosticMessage(line);

    private static int Setting(string variable, int fallback) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;

    private sealed record Outcome(
        string Robot, string[] Failures, int Plans, int Stops, int LateStops, int Surprises, bool HasTouched,
        Dictionary<Fault, long> Faults);

    /// <summary>Makes a node blind to hazards, credulous of old odometry, or a source of NaN.</summary>
    private sealed class Defective(ITransport inner, string defect) : ForwardingTransport(inner)
    {
        public override IPublisher Advertise(string topic, MessageType type, Qos qos) =>
            base.Advertise(topic, type, qos) is var publisher && defect == "NaN" ? new Leaky(publisher) : publisher;

        public override void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive) =>
            base.Subscribe(topic, type, qos, message => receive((defect, message) switch
            {
                ("blind", OccupancyGrid map) => map with { Data = new sbyte[map.Data.Length] },
                ("blind", ObstacleArray obstacles) => obstacles with { Obstacles = [] },
                ("credulous", Odometry odometry) => odometry with { Header = odometry.Header with { Stamp = Clock.Now } },
                _ => message,
            }));
    }

    private sealed class Leaky(IPublisher inner) : IPublisher
    {
        public int SubscriberCount => inner.SubscriberCount;

        public void Publish(IMessage message) =>
            inner.Publish(message is Twist twist ? twist with { Linear = new(0, double.NaN, 0) } : message);
    }
}
