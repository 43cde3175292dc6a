using Sets.Ros;

namespace Sets.Onboard.Tests.Watchdog;

/// <summary>The test moves the clock, and each search runs to its end.</summary>
public class OpeningTests
{
    [Theory]
    [InlineData(true, new[] { 0.15, 5, 15 })]
    [InlineData(false, new double[] { 4, 14, 24 })]
    public void A_node_in_a_hurry_has_a_plan_long_before_its_lead_time_and_then_keeps_its_own_timing(bool hurries, double[] expected) =>
        Assert.Equal(expected, TimesOfSearches(hurries, failures: 0).Take(3));

    [Theory]
    [InlineData(1, new[] { 0.15, 0.3, 5, 15 })]
    [InlineData(3, new[] { 0.15, 0.3, 0.45, 5 })]
    public void An_opening_search_that_fails_is_tried_again_but_not_for_ever(int failures, double[] expected) =>
        Assert.Equal(expected, TimesOfSearches(hurries: true, failures).Take(4));

    private static IEnumerable<double> TimesOfSearches(bool hurries, int failures)
    {
        List<Cycle> cycles = [];
        IEnumerable<Cycle> searched = cycles.Where(cycle => cycle.Search is not null);
        var cart = new Cart(new LoopSettings(Period: 10, LeadTime: 4, Latency: 0, WatchPeriod: 1));
        RosTime start = RosTime.FromSeconds(3000);
        using var loop = new PlanningLoop(
            cart, (now, _) => new Cart.World(now, [0, 0], double.MaxValue), cycles.Add, realTime: false, hurries: hurries);
        cart.Sabotage = () => searched.Count() < failures ? throw new InvalidOperationException("sabotage") : 1;
        for (RosTime now = start; now < start + 25; now = loop.NextDue)
        {
            loop.Tick(now);
        }

        Assert.Equal(0, cycles[^1].MissedDeadlines);
        Assert.Equal(failures, searched.Count(cycle => cycle.Search!.Plan is null));
        return searched.Select(cycle => Math.Round(cycle.Time - start, 3));
    }
}
