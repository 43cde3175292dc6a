using System.Text.Json.Nodes;
using Sets.Robots.Tracked;
using Sets.Ros;

namespace Sets.Cli.Tests.Reports;

public sealed class InterventionTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(5, 1)]
    public void Following_the_driver_a_period_late_is_no_override(int beatsLate, int overrides)
    {
        using var folder = new TempFolder();
        using var setup = new NodeSetup(Kinds.Named("tracked_vehicle"), RosArguments.Parse("-p", "sim.duration:=0.5"));
        using var run = new LockStep(setup);
        Cycle sample = null!;
        run.Planner.Cycled += cycle => sample = cycle;
        run.Run();

        var report = new RunReport(setup);
        for (int beat = 0; beat < 20; beat++)
        {
            var world = (TrackedSnapshot)sample.World! with { Command = new Drive(0, beat < 10 ? 0 : 0.5) };
            report.Add(sample with { Time = sample.Time + (beat / 10.0), World = world, Command = [0, beat < 10 + beatsLate ? 0 : 0.5] });
        }

        report.Write(folder["a.html"], "a turn", []);
        JsonArray events = Browser.DataOf(folder["a.html"])["run"]!["events"]!.AsArray();
        Assert.Equal(overrides, events.Count(one => (string?)one!["kind"] == "override"));
    }
}
