using System.Text.Json.Nodes;
using Sets.Ros;

namespace Sets.Cli.Tests.Reports;

public sealed class LongRunTests
{
    [Fact]
    public void An_envelope_keeps_every_spike_in_bounded_room()
    {
        var envelope = new Envelope();
        for (int sample = 0; sample < 1_000_000; sample++)
        {
            envelope.Add(sample, sample switch { 7 => 9, 654_321 => -9, _ => Math.Sin(sample) });
        }

        Assert.InRange(envelope.Points.Count, 800, 1600);
        Assert.Superset(new HashSet<(double, double)> { (7, 9), (654_321, -9) }, envelope.Points.ToHashSet());
        Assert.Equal(envelope.Points.Order(), envelope.Points);
    }

    [Fact]
    public void A_track_thins_evenly_and_keeps_what_is_pinned()
    {
        var track = new Track(2000);
        for (int time = 0; time < 100_000; time++)
        {
            track.Offer(time, () => time, pin: time == 31_337);
        }

        double[] times = [.. track.ToJson()["times"]!.AsArray().Select(time => (double)time!)];
        Assert.InRange(track.ToJson().ToJsonString().Length, 400, 2100);
        Assert.Contains(31_337, times);
        Assert.All(times.Zip([.. times[1..], 100_000]), gap => Assert.InRange(gap.Second - gap.First, 1, 5 * 100_000 / times.Length));
    }

    [Fact]
    public void An_hour_of_scans_takes_bounded_room()
    {
        var random = new Random(1);
        var tracks = new HazardTracks();
        for (int beat = 0; beat < 3600; beat++)
        {
            var cells = new CellMask(random.GetItems<sbyte>([-1, 0, 100], 100 * 100), 100, new HazardRule(50, true));
            tracks.Add(beat, new HazardMap(cells, 0.02, default), Enumerable.Range(beat, 1080).Select(i => (0.02 * i, 1.0)), beat % 9 == 0);
        }

        JsonObject run = [];
        tracks.WriteTo(run);
        Assert.InRange(run.ToJsonString().Length, 300_000, 1_200_000);
        Assert.All(["grids", "scans"], track => Assert.InRange((double)run[track]!["times"]!.AsArray()[^1]!, 3000, 3600));
    }

    [Fact]
    public void An_hour_with_a_changing_map_and_endless_faults_makes_a_small_page()
    {
        using var folder = new TempFolder();
        using var setup = new NodeSetup(Kinds.Named("tracked_vehicle"), RosArguments.Parse("-p", "sim.duration:=0.5"));
        using var run = new LockStep(setup) { Planner = { KeepsTree = true } };
        Cycle sample = null!;
        run.Planner.Cycled += cycle => sample = cycle;
        run.Run();
        var random = new Random(1);
        HazardMap[] maps =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(_ => new HazardMap(
                    new CellMask(random.GetItems<sbyte>([0, 100], 400 * 400), 400, new HazardRule(50, true)),
                    0.05,
                    new(-10, -10, 0))),
        ];

        var report = new RunReport(setup);
        for (int beat = 0; beat < 3600; beat++)
        {
            report.Add(
                sample with
                {
                    Time = RosTime.FromSeconds(beat),
                    Mode = beat % 2 == 0 ? LoopMode.Reusing : LoopMode.Planning,
                    World = sample.World! with
                    {
                        Hazards = maps[beat % maps.Length],
                        State = [random.NextDouble(), random.NextDouble(), 0, 0, 0],
                    },
                });
        }

        report.AddViolations([(3500, "the last one")]);
        report.Write(folder["hour.html"], "an hour", []);

        JsonNode data = Browser.DataOf(folder["hour.html"])["run"]!;
        Assert.InRange(new FileInfo(folder["hour.html"]).Length, 500_000, 3_500_000);
        Assert.InRange((int)data["unlisted"]!, 1600, 1800);
        Assert.Equal("violation: the last one", (string)data["events"]!.AsArray()[^1]!["text"]!);
        Assert.InRange((double)data["maps"]!["times"]!.AsArray()[^1]!, 3000, 3600);
    }
}
