using Sets.Robots.Glider;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Robots.Tests.Aircraft;

/// <summary>Lists of obstacles and of wind columns with a bad entry. An entry is known here by its x.</summary>
public class FlawedListTests
{
    private const double Bad = double.NaN;

    public static TheoryData<string, string> Lists => new(
        from robot in (string[])["quadrotor", "glider"] from topic in (string[])["obstacles", "wind"] select (robot, topic));

    [Theory]
    [MemberData(nameof(Lists))]
    public void A_first_list_with_a_bad_entry_keeps_the_good_ones_and_stops_until_a_whole_one_comes(string robot, string topic)
    {
        using var rig = new Rig(robot, topic);
        rig.Tell(500, Bad, 700);
        Assert.Equal([500, 700], rig.Entries);
        Assert.Matches($@"/{topic} was refused in part: \w+\[1\]", rig.Status.Reason);
        rig.Run(1.5);
        Assert.Equal((0UL, 1UL), (rig.Status.Plans, rig.Status.DroppedMessages));

        rig.Tell(500, 600);
        rig.Run(1);
        Assert.Equal([500, 600], rig.Entries);
        Assert.Equal(1UL, rig.Status.Plans);
        Assert.DoesNotContain("refused", rig.Status.Reason);
    }

    [Theory]
    [MemberData(nameof(Lists))]
    public void A_later_one_adds_to_what_was_known_and_stops_only_if_that_cannot_stand_in_for_the_bad_entry(string robot, string topic)
    {
        using var rig = new Rig(robot, topic);
        rig.Tell(500, 600, 700);
        rig.Tell(500, Bad, 800);
        rig.Tell(500, 900, Bad);
        Assert.Equal([500, 600, 700, 800, 900], rig.Entries);
        Assert.Contains("[2]", rig.Status.Reason);
        Assert.NotEqual(Status.STATE_STOPPING, rig.Status.State);

        rig.Tell(500, 600, 700, Bad);
        Assert.Equal([500, 600, 700, 800, 900], rig.Entries);
        Assert.Equal(Status.STATE_STOPPING, rig.Status.State);
    }

    [Theory]
    [MemberData(nameof(Lists))]
    public void What_a_parameter_gave_stays_and_a_flaw_that_persists_adds_nothing_twice(string robot, string topic)
    {
        using var rig = new Rig(robot, topic, "world.obstacles:=[600, 0, 3, 1]", "world.wind_columns:=[600, 0, 1, 3]");
        for (int i = 0; i < 12; i++)
        {
            rig.Tell(500, Bad);
        }

        Assert.Equal([500, 600], rig.Entries);
    }

    [Theory]
    [MemberData(nameof(Lists))]
    public void Too_many_entries_are_a_stop_that_knows_the_nearest(string robot, string topic)
    {
        using var rig = new Rig(robot, topic);
        rig.Tell([.. Enumerable.Range(0, 1100).Select(i => 1599.0 - i)]);
        Assert.Contains("has 1100 entries, but the limit is 256", rig.Status.Reason);
        Assert.Equal(Status.STATE_STOPPING, rig.Status.State);
        Assert.Equal(Enumerable.Range(500, 1024).Select(x => (double)x), rig.Entries);
    }

    [Fact]
    public void A_whole_list_that_a_flawed_one_has_overtaken_still_counts()
    {
        using var rig = new Rig("quadrotor", "obstacles");
        var late = new ObstacleArray(rig.Header(), [new(new Point(600, 0, 3), new Vector3(), 1)]);
        rig.Run(0.1);
        rig.Tell(Bad, 500);
        rig.Send("obstacles", late);
        rig.Run(0.3);
        Assert.Equal([500, 600], rig.Entries);
    }

    [Fact]
    public void Flawed_lists_do_not_keep_the_last_whole_one_fresh()
    {
        using var rig = new Rig("quadrotor", "obstacles", "obstacles.timeout:=2");
        rig.Tell(500, 600);
        rig.Tell(500, Bad);
        Assert.Equal(Status.STATE_PLANNING, rig.Status.State);
        rig.Tell(500, Bad);
        rig.Tell(500, Bad);
        Assert.Equal(Status.STATE_STOPPING, rig.Status.State);
    }

    [Fact]
    public void A_remembered_obstacle_goes_on_moving_and_the_stop_is_checked_against_the_good_entries()
    {
        using var rig = new Rig("quadrotor", "obstacles");
        rig.Send("obstacles", new ObstacleArray(rig.Header(), [new(new Point(500, 0, 3), new Vector3(10, 0, 0), 1)]));
        rig.Run(1);
        Obstacle engulfing = new(new Point(0, 0, 6), new Vector3(0, 0, -9), 2);
        rig.Send("obstacles", new ObstacleArray(rig.Header(), [engulfing, engulfing with { Radius = -1 }]));
        rig.Run(0.3);
        Assert.Equal(512.4, rig.Entries[^1], 0.2);
        Assert.Contains("even the stop is not clear", rig.Status.Reason);
    }

    private sealed class Rig(string robot, string topic, params string[] parameters) : AircraftRig(
        robot,
        settings => settings is GliderRobot glider ? glider.Start : [0, 0, -2.7, .. new double[9]],
        [
            "planner.max_simulations:=8", "planner.horizon:=200", "loop.lead_time:=0.5", "loop.watch_period:=0.25", "world.targets:=[]",
            .. parameters,
        ])
    {
        public double[] Entries =>
            [.. (topic == "wind" ? Known.Columns.Select(c => c.East) : Known.Obstacles.Select(o => o.Centre.East)).Order()];

        public void Tell(params double[] entries)
        {
            if (topic == "wind")
            {
                Send(topic, new WindColumnArray(Header(), [.. entries.Select(x => new WindColumn(x, 0, 1, 3))]));
            }
            else
            {
                Send(topic, new ObstacleArray(Header(), [.. entries.Select(x => new Obstacle(new Point(x, 0, 3), new Vector3(), 1))]));
            }

            Run(0.8);
        }
    }
}
