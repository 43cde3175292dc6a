using Sets.Ros;

namespace Sets.Onboard.Tests.Watchdog;

/// <summary>The test moves the clock, and each search runs to its end.</summary>
public class OpeningTests
{
    [Theory]
    [InlineData(true, new[] { 0.15, 5, 15 })]
    [InlineData(false, new double[] { 4, 14, 24 })]
    public void A_node_in_a_hurry_has_a_first_plan_long_before_its_lead_time_and_then_keeps_its_own_timing(bool hurries, double[] expected)
    {
        var cart = new Cart(new LoopSettings(Period: 10, LeadTime: 4, Latency: 0, WatchPeriod: 1));
        RosTime start = RosTime.FromSeconds(3000);
        List<Cycle> planned = [];
        using var loop = new PlanningLoop(
            cart, (now, _) => new Cart.World(now, [0, 0], double.MaxValue), planned.Add, realTime: false, hurries: hurries);
        for (RosTime now = start; now < start + 25; now = loop.NextDue)
        {
            loop.Tick(now);
        }

        Assert.Equal(0, planned[^1].MissedDeadlines);
        Assert.Equal(expected, planned.Where(cycle => cycle.Search is not null).Select(cycle => Math.Round(cycle.Time - start, 3)).Take(3));
    }
}
