using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Serilog.Core;
using Sets.Ros;
using Sets.Ros.SetsMsgs;
using Sets.Ros.TrajectoryMsgs;

namespace Sets.Cli.Tests.Soak;

/// <summary>The node, as a process of its own, against the wall clock. Only tests/evaluate/soak runs it.</summary>
public class SoakTests
{
    private const double Period = 0.1;
    private const int SampleSeconds = 5;

    [Fact(Explicit = true)]
    public async Task Deadlines_are_kept_and_memory_is_flat()
    {
        int minutes = int.Parse(Environment.GetEnvironmentVariable("SETS_SOAK_MINUTES") ?? "30", CultureInfo.InvariantCulture);
        var name = new NodeName("rover", $"/t{Guid.NewGuid():N}");
        ProcessStartInfo start = SetsProgram.Start(
            "node", "tracked_vehicle", "-r", $"__ns:={name.Namespace}", "-r", "/tf:=tf", "-p", "hazards.sources:=[map, scan]");
        int domain = int.Parse(start.Environment["ROS_DOMAIN_ID"]!, CultureInfo.InvariantCulture);
        using var peer =
            new RosNode(new ParameterSet(name), [], new DdsTransport(name, Logger.None, loopbackOnly: true, domain), Logger.None);
        var status = new Status();
        var arrivals = new ConcurrentQueue<(RosTime Start, bool IsInTime)>();
        peer.Subscribe<Status>("tracked_vehicle/status", Qos.Default, message => Volatile.Write(ref status, message));
        peer.Subscribe<MultiDOFJointTrajectory>("tracked_vehicle/trajectory", Qos.Default, _ => { });
        peer.Subscribe<Plan>("tracked_vehicle/plan", Qos.Default, plan =>
            arrivals.Enqueue((plan.Header.Stamp, peer.Clock.Now <= plan.Header.Stamp)));

        var rover = new Rover(peer);
        using var ending = new CancellationTokenSource();
        using var node = new Background(start);
        Task driving = Task.Factory.StartNew(() => rover.Run(ending.Token), TaskCreationOptions.LongRunning);
        Wait.Until(() => Volatile.Read(ref status).Plans > 0);
        RosTime from = peer.Clock.Now + Period;
        long firstStep = rover.Steps;
        TimeSpan startUp = node.Process.TotalProcessorTime;
        List<Usage> usage = Watch(node, minutes, () => Volatile.Read(ref status));
        RosTime to = peer.Clock.Now - Period;
        long steps = rover.Steps - firstStep;
        Status last = status;
        ending.Cancel();
        await driving;

        // The robot's own count, which trusts nothing that the node says: a period is kept if a plan arrived before it was to start.
        int periods = (int)((to - from) / Period);
        int[] missed =
            [.. Enumerable.Range(0, periods)
                .Except(arrivals.Where(plan => plan.IsInTime).Select(plan => (int)Math.Floor((plan.Start - from) / Period)))];
        Usage[] thirds = [.. usage.Chunk(usage.Count / 3).Select(Usage.Peak)];
        Say($"{periods} periods, {missed.Length} without a plan in time; the node counts {last.MissedDeadlines} missed deadlines, "
            + $"{last.Stops} stops and {last.DroppedMessages} dropped messages");
        Say($"the first of them, in seconds: {string.Join(", ", missed.Take(40).Select(period => $"{period * Period:F1}"))}");
        Say("the robot's own stalls: "
            + string.Join(", ", rover.Stalls.Take(40).Select(stall => $"{1000 * stall.Seconds:F0} ms at {stall.End - from:F1}")));
        Say($"the node's last lines:\n{string.Join('\n', node.Errors.TakeLast(20))}");
        Say($"odometry at {steps / (to - from):F0} Hz; {rover.Travelled:F0} m driven; {rover.GoalsReached} goals reached; "
            + $"the node took {(node.Process.TotalProcessorTime - startUp).TotalSeconds / (to - from):P0} of a core");
        Say($"peaks in each third: {string.Join("; ", thirds.AsEnumerable())}");

        Assert.True(rover.Travelled > 10 * minutes, "The vehicle hardly moved");
        Assert.True(rover.GoalsReached >= minutes, "It hardly reached a goal");
        Assert.InRange(Math.Max(missed.Length, (int)last.MissedDeadlines), 0, (periods - 1) / 1000);
        Assert.InRange(thirds[2].Megabytes, 1, 1.02 * Math.Max(thirds[0].Megabytes, thirds[1].Megabytes));
        Assert.InRange(thirds[2].Megabytes, 1, 1.1 * thirds[0].Megabytes);
        Assert.InRange(thirds[2].Threads + thirds[2].Files, 1, thirds[0].Threads + thirds[0].Files + 4);
    }

    private static List<Usage> Watch(Background node, int minutes, Func<Status> status)
    {
        List<Usage> usage = [];
        while (usage.Count * SampleSeconds < minutes * 60)
        {
            Thread.Sleep(TimeSpan.FromSeconds(SampleSeconds));
            node.AssertRunning();
            usage.Add(Usage.Of(node.Process));
            if (usage.Count * SampleSeconds % 60 == 0)
            {
                Say($"minute {usage.Count * SampleSeconds / 60}: {status().Plans} plans, {status().MissedDeadlines} missed; {usage[^1]}");
            }
        }

        return usage;
    }

    private static void Say(string line) => TestContext.Current.SendDiagnosticMessage(line);

    /// <summary>
    /// What the kernel says that a process holds. Resident memory covers the managed heap, the runtime and Cyclone alike.
    /// </summary>
    private sealed record Usage(double Megabytes, int Threads, int Files)
    {
        public static Usage Of(Process process)
        {
            process.Refresh();
            return new(process.WorkingSet64 / 1e6, process.Threads.Count, process.HandleCount);
        }

        public static Usage Peak(Usage[] samples) =>
            new(samples.Max(s => s.Megabytes), samples.Max(s => s.Threads), samples.Max(s => s.Files));

        public override string ToString() => $"{Megabytes:F1} MB, {Threads} threads, {Files} open files";
    }
}
