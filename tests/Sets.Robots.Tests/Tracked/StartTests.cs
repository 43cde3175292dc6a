using Sets.Robots.Tracked;
using Sets.Ros.NavMsgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

/// <summary>A start on a hazard is no leave to enter another.</summary>
public class StartTests
{
    private const double Nose = 0.21;

    [Fact]
    public void From_unknown_ground_the_vehicle_stops_at_a_mapped_wall()
    {
        OccupancyGrid unknown = Ground((x, _) => x < 0.5), wall = WallAt(0.5);
        using var rig = new TrackedNodeRig { Driver = new(1, 0) };
        rig.Send("hazard_map", wall with { Data = [.. wall.Data.Zip(unknown.Data, (cell, mask) => mask > 0 ? (sbyte)-1 : cell)] });
        Assert.InRange(rig.Trace(seconds: 5).Max(state => Foremost(state)), Nose + 0.1, 0.5);
    }

    [Fact]
    public void Backed_into_a_shelf_it_leaves_the_shelf_and_stops_at_the_wall_ahead()
    {
        using var rig = new TrackedNodeRig { Driver = new(1, 0) };
        rig.Send("hazard_map", Ground((x, _) => x is < -0.1 or (> 0.3 and < 0.35)));
        List<TrackedState> states = rig.Trace(seconds: 5);
        Assert.InRange(states.Max(state => Foremost(state)), Nose + 0.03, 0.3);
        Assert.Equal(0, states.Min(state => state.X));
    }

    private static double Foremost(TrackedState state) => state.X + (Nose * Math.Cos(state.Yaw)) + (0.165 * Math.Abs(Math.Sin(state.Yaw)));
}
