using Sets.Planning;

namespace Sets.World.Tests.Routes;

public sealed class NavigatorTests
{
    private static readonly Traveller Robot = new(Polygon.Rectangle(0.42, 0.33), Margin: 0.015, Reach: 1.6, Tolerance: 0.25, CostWeight: 3);

    [Theory]
    [InlineData(0.25, GoalStatus.Unreachable)]
    [InlineData(0.5, GoalStatus.UnderWay)]
    public void A_door_leads_into_a_room_only_if_the_robot_fits_it(double width, GoalStatus expected)
    {
        (double, double)[] ring =
        [
            .. Enumerable.Range(0, 600).Select(i => (X: 5 + (2 * Math.Cos(i * Math.Tau / 600)), Y: 2 * Math.Sin(i * Math.Tau / 600)))
                .Where(at => at.X < 5 || Math.Abs(at.Y) > width / 2),
        ];
        Navigator navigator = Find(ring, (5, 0));
        Assert.Equal(expected, navigator.Status);
        Assert.InRange(navigator.Remaining ?? 11, 10, 14);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(5e6)]
    public void A_goal_however_far_gives_a_way_toward_it(double metres)
    {
        Way way = Find([], (metres, metres)).Update(0, Robot, (0, 0), (metres, metres), default, _ => new(HazardMap.Open, []))!;
        Assert.InRange(way.Gained(1, 1), 0.7, 2);
    }

    private static Navigator Find((double, double)[] points, (double, double) goal)
    {
        var navigator = new Navigator(null);
        for (int beat = 0; beat < 10; beat++)
        {
            navigator.Update(0, Robot, (0, 0), goal, default, _ => new(HazardMap.Open, points));
        }

        return navigator;
    }
}
