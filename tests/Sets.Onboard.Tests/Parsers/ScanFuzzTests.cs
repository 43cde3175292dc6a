using Sets.Ros.SensorMsgs;

namespace Sets.Onboard.Tests.Parsers;

[Trait("Kind", "Fuzz")]
public sealed class ScanFuzzTests
{
    private static readonly Polygon Outline = Polygon.Rectangle(0.42, 0.33);

    /// <summary>The grid outlasts some scans, so each is also weighed against what earlier ones left.</summary>
    [Fact]
    public void A_scan_is_refused_or_each_of_its_returns_is_a_hazard()
    {
        using var node = SampledNode.Vehicle("scan");
        var grid = new ScanGrid();
        Fuzz.Drawn<BadInputException>(random =>
        {
            grid = random.OneIn(8) ? new ScanGrid() : grid;
            LaserScan message = random.Carry(Draw(random));
            node.Publish("scan", now => message with { Header = message.Header with { Stamp = now } });
            TimedScan timed = ScanMessages.ToScan(message).Value;
            Assert.InRange(timed.Seconds, -0.5, 0.5);

            PlanarPose robot = new(0.1, -0.2, random.Between(-4, 4));
            var vantage = new Vantage(default, IsUpsideDown: random.OneIn(4), robot, robot);
            bool isAdded = grid.Add(timed.Scan, vantage, new GridNeeds(Outline, 0.015, 0, UnseenIsHazard: random.OneIn(4)));
            AssertReturnsAreHazards(message, vantage, isAdded ? grid.Hazards!.Occupied : HazardMap.Open);
        });
        node.AssertHasPlanned();
    }

    [Theory]
    [InlineData(ScanMessages.MostBeams, null)]
    [InlineData(ScanMessages.MostBeams + 1, "ranges has 16385 beams, but must have from 2 to 16384")]
    public void The_beams_are_limited(int beams, string? refusal) => Assert.Equal(refusal, Record.Exception(() =>
        ScanMessages.ToScan(new() { AngleIncrement = 1e-4f, RangeMax = 9, Ranges = [.. Enumerable.Repeat(1f, beams)] }))?.Message);

    /// <summary>In a scan that is long enough to show its noise, that is averaged away, which moves a return a little.</summary>
    private static void AssertReturnsAreHazards(LaserScan scan, Vantage vantage, HazardMap hazards)
    {
        const double Far = 2.8, Cell = 0.02;
        bool showsNoise = scan.Ranges.Length >= 10;
        double smoothing = showsNoise ? 0.135 : 0;

        (int Beam, PlanarPose At)[] returns =
        [
            .. from beam in scan.Ranges.Index()
               where beam.Item > 0 && beam.Item >= scan.RangeMin && beam.Item < scan.RangeMax && beam.Item <= Far
               let angle = (vantage.IsUpsideDown ? -1 : 1) * (scan.AngleMin + (beam.Index * (double)scan.AngleIncrement))
               select (beam.Index, new PlanarPose(beam.Item * Math.Cos(angle), beam.Item * Math.Sin(angle), 0)),
        ];

        // The robot's own surface is mostly within 5 mm and a deviation of the outline, and wholly within 1 cm and five.
        double noise = showsNoise ? 0.03 : 0;
        bool IsOnRobot(PlanarPose at, double margin) => Outline.Contains(at.X, at.Y, margin + smoothing + 1e-6);
        bool showsRobot = returns.Any(one => IsOnRobot(one.At, 0.005 + noise));
        foreach ((int beam, PlanarPose place) in returns.Where(one => !(showsRobot && IsOnRobot(one.At, 0.01 + (5 * noise)))))
        {
            PlanarPose at = vantage.First.Compose(place);
            if (!hazards.TouchesDisc(at.X, at.Y, Cell + smoothing))
            {
                Assert.Fail($"Beam {beam} of {scan.Ranges.Length}, at {scan.Ranges[beam]} m, is no hazard");
            }
        }
    }

    private static LaserScan Draw(Random random)
    {
        int beams = random.OneIn(3000) ? ScanMessages.MostBeams : random.Next(1, 60), flaws = random.Pick(4, 60);
        double step = random.Pick(1, -1) * Math.Min(random.Pick(0.004, 0.02, 0.3, 9), Math.Tau / beams), wall = random.Between(0.1, 3);
        double noise = random.Pick(0, 0.01, 0.06), slope = random.Pick(0, 0, 0.01, 0.07);
        double Next()
        {
            slope = random.OneIn(12) ? -slope : slope;
            wall = random.OneIn(20) ? random.Between(0.1, 3) : wall + slope;
            return wall + random.Between(-noise, noise);
        }

        return new LaserScan
        {
            Header = new(new(), random.OneIn(4) ? random.Frame(2) : "base_link"),
            AngleMin = (float)random.Mostly(random.Between(-7, 7)),
            AngleMax = (float)random.Mostly(3),
            AngleIncrement = (float)random.Mostly(step),
            TimeIncrement = (float)random.Mostly(random.Pick(0, 0.1 / beams)),
            RangeMin = (float)random.Mostly(random.Pick(0, 0.1, 0.6)),
            RangeMax = (float)random.Mostly(random.Pick(2, 30)),
            Ranges = [.. Enumerable.Range(0, beams).Select(_ => (float)random.Mostly(Next(), flaws))],
        };
    }
}
