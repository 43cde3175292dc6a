using Sets.Ros.MapMsgs;
using Sets.Ros.StdMsgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

public sealed class MapUpdateTests : IDisposable
{
    private readonly TrackedNodeRig _rig = new("teleop.detour_reach:=0");

    [Fact]
    public void A_wall_that_comes_in_an_update_stops_the_vehicle_until_another_takes_it_away()
    {
        _rig.Drive(Ground());
        _rig.Send("hazard_map_updates", Wall(100, _rig.Header()));
        Assert.InRange(_rig.Trace(6).Max(state => state.X), 1, 2 - 0.21);
        _rig.Send("hazard_map_updates", Wall(0, new Header()));
        _rig.Run(0.5);
        _rig.AssertFollowsDriver();
    }

    [Fact]
    public void An_update_that_overtakes_its_map_is_kept_and_one_that_a_map_has_overtaken_is_not()
    {
        Header earlier = _rig.Header();
        _rig.Run(0.1);
        _rig.Send("hazard_map_updates", Wall(100, _rig.Header()));
        _rig.Drive(Ground() with { Header = earlier }, 0.2);
        Assert.True(HasWall);

        _rig.Drive(Ground() with { Header = _rig.Header() }, 0.2);
        _rig.Send("hazard_map_updates", Wall(100, earlier));
        _rig.Run(0.2);
        Assert.False(HasWall);
    }

    [Theory]
    [InlineData(-1, 400, "do not fit")]
    [InlineData(400, 400, "do not fit")]
    [InlineData(int.MaxValue, 400, "do not fit")]
    [InlineData(240, 399, "data has 399 cells")]
    public void An_update_that_does_not_fit_is_refused_and_named(int column, int cells, string cause)
    {
        _rig.Drive(Ground());
        _rig.Send("hazard_map_updates", Wall(100, _rig.Header()) with { X = column, Data = new sbyte[cells] });
        _rig.Run(0.2);
        Assert.Contains(cause, _rig.Status.Reason);
        Assert.Equal(1UL, _rig.Status.DroppedMessages);
    }

    [Fact]
    public void The_updates_follow_the_remapping_of_the_map()
    {
        using var setup =
            new NodeSetup(Kinds.Named("tracked_vehicle"), Ros.RosArguments.Parse(["-r", "hazard_map:=global_costmap/costmap"]));
        Assert.Contains(NodeInput.AllOf(setup), input => input.Topic == "/global_costmap/costmap_updates");
    }

    public void Dispose() => _rig.Dispose();

    private bool HasWall => _rig.Cycles[^1].World!.Hazards.TouchesDisc(2.02, 0, 0.01);

    /// <summary>One column, at x = 2 m.</summary>
    private static OccupancyGridUpdate Wall(sbyte value, Header header) => new(header, 240, 0, 1, 400, [.. Enumerable.Repeat(value, 400)]);
}
