using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

public class MapFaultTests
{
    [Fact]
    public void A_map_sent_again_and_again_best_effort_is_received_and_times_out_by_parameter()
    {
        using var rig = new TrackedNodeRig("hazards.timeout:=0.5");
        for (int sent = 0; sent < 4; sent++)
        {
            rig.Send("hazard_map", Ground(), Qos.SensorData);
            rig.Run(0.3);
            rig.AssertFollowsDriver();
        }

        rig.Run(0.4);
        rig.AssertStopped("/hazard_map is stale");
    }

    [Fact]
    public void A_window_that_rolls_with_the_vehicle_at_10_Hz_is_followed_past_its_first_edge_up_to_a_wall()
    {
        using var rig = new TrackedNodeRig("hazards.timeout:=0.5", "planner.max_simulations:=50") { Driver = new(1, 0) };
        for (int sent = 0; sent < 80; sent++)
        {
            var corner = new PlanarPose(Math.Round(rig.Vehicle.X, 2) - 2, Math.Round(rig.Vehicle.Y, 2) - 2, 0);
            rig.Send("hazard_map", Grids.Draw(corner, 4, 4, 0.01, (x, _) => x is > 5 and < 5.01), Qos.SensorData);
            rig.Run(0.1);
        }

        Assert.Equal(Status.STATE_PLANNING, rig.Status.State);
        Assert.InRange(rig.Vehicle.X, 4, 5 - 0.21);
    }

    [Theory]
    [InlineData("info.origin.position")]
    [InlineData("info.resolution")]
    [InlineData("info.width")]
    [InlineData("data has")]
    public void A_bad_map_is_refused_by_field_and_the_last_good_one_stays(string field)
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(WallAt(1.5), 0.2);
        OccupancyGrid bad = Ground();
        bad.Info.Origin.Position.X = field == "info.origin.position" ? -double.NaN : -10;
        bad.Info.Resolution = field == "info.resolution" ? 0 : 0.05f;
        bad.Info.Width = field == "info.width" ? uint.MaxValue : field == "data has" ? 401U : 400;
        rig.Drive(bad, 4);
        Assert.Contains(field, rig.Status.Reason);
        Assert.InRange(rig.Vehicle.X, 0.5, 1.5 - 0.165);
    }

    [Fact]
    public void The_yaw_of_a_maps_origin_is_applied()
    {
        using var rig = new TrackedNodeRig { Driver = new(1, 0) };
        rig.Drive(Grids.Draw(new PlanarPose(0, -12, Math.PI / 4), 17, 17, 0.05, (x, _) => x > 2), 3);
        Assert.InRange(rig.Vehicle.X, 1, 2 - 0.165);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Unknown_cells_and_the_ground_off_the_map_are_hazards_unless_a_parameter_says_not(bool isHazard, bool isOffMap)
    {
        using var rig = new TrackedNodeRig($"hazards.unknown_is_hazard:={isHazard}") { Driver = new(1, 0) };
        OccupancyGrid map = isOffMap ? Grids.Draw(new PlanarPose(-4, -5, 0), 5, 10, 0.05, (_, _) => false) : Ground((x, _) => x > 1);
        rig.Drive(map with { Data = [.. map.Data.Select(cell => (sbyte)(cell > 0 ? -1 : 0))] }, 2.5);
        Assert.Equal(isHazard, rig.Vehicle.X < 1);
    }

    [Fact]
    public void A_hazard_that_appears_during_a_search_is_on_no_published_plan()
    {
        using TrackedNodeRig rig = new TrackedNodeRig { Driver = new(1, 0) }.Drive(Ground(), 1.02);
        double wall = Math.Round(rig.Vehicle.X + 1, 1);
        rig.Plans.Clear();
        rig.Drive(WallAt(wall), 0.06);
        Assert.Contains("a new hazard", rig.Status.Reason);
        rig.Run(1);
        Assert.All(rig.Plans, plan => Assert.All(plan.States.Chunk(5), state => Assert.InRange(state[0], 0, wall - 0.165)));
    }

    [Theory]
    [InlineData(0.1, "inside a hazard")]
    [InlineData(0.005, "inside a hazard")]
    [InlineData(-0.006, "inside its margin")]
    public void A_vehicle_that_starts_inside_may_move_out_but_never_deeper(double depth, string reason)
    {
        double start = 1 - 0.21 + depth;
        using var rig = new TrackedNodeRig { Vehicle = new(start, 0, 0, 0, 0), Driver = new(1, 0) };
        rig.Drive(WallAt(1), 0.1);
        Assert.Equal(Status.STATE_ESCAPING, rig.Status.State);
        Assert.Contains(reason, rig.Status.Reason);
        for (int step = 0; step < 100; step++)
        {
            rig.Run(0.02);
            Assert.InRange(rig.Vehicle.X, 0, start + 0.005);
        }

        rig.Driver = new(-0.5, 0);
        rig.Run(1.5);
        rig.AssertFollowsDriver();
    }

    [Fact]
    public void A_vehicle_within_its_margin_alongside_a_wall_gets_away()
    {
        // The tail may swing 5 mm, which allows only the gentlest curve: it takes about 2 s.
        using var rig = new TrackedNodeRig("planner.max_simulations:=1000") { Driver = new(0.5, 0.3) };
        rig.Vehicle = new(1 - 0.165 - 0.01, 0, Math.PI / 2, 0, 0);
        rig.Drive(WallAt(1), 4);
        rig.AssertFollowsDriver();
    }
}
