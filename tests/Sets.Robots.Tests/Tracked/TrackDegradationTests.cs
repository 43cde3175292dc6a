using Sets.Robots.Tracked;

namespace Sets.Robots.Tests.Tracked;

public class TrackDegradationTests
{
    [Fact]
    public void Each_track_loses_a_quarter_separately_and_together_about_every_ten_seconds()
    {
        const double Gauge = 0.4;
        var degradation = new TrackDegradation(0.25, 10, new Noise(3, 0, 0));
        List<(double Left, double Right)> phases = [];
        for (double time = 0; time < 600; time += 0.1)
        {
            // An input that runs the left track at 1 m/s and the right at 2.
            Drive got = degradation.At(time, Gauge).Apply(new Drive(1.5, 1 / Gauge));
            var kept = (Math.Round(got.Speed - (got.Turn * Gauge / 2), 9), Math.Round((got.Speed + (got.Turn * Gauge / 2)) / 2, 9));
            if (phases.Count == 0 || phases[^1] != kept)
            {
                phases.Add(kept);
            }
        }

        Assert.InRange(phases.Count, 55, 65);
        Assert.Equal([(0.75, 0.75), (0.75, 1), (1, 0.75), (1, 1)], phases.Distinct().Order());
    }
}
