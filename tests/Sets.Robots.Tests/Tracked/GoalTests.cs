using Sets.Robots.Tracked;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

/// <summary>The node, sent to goals on a known map.</summary>
public sealed class GoalTests : IDisposable
{
    private readonly TrackedNodeRig _rig = new("goal.patience:=5") { Driver = null };
    private readonly List<(Ending How, string Words)> _endings = [];

    [Fact]
    public void It_goes_round_a_wall_arrives_in_both_tolerances_and_stays()
    {
        _rig.Drive(Ground((x, y) => x is > 1 and < 1.1 && Math.Abs(y) < 1.5), 0.3);
        ulong stops = _rig.Status.Stops;
        _rig.Send("goal_pose", At(2.5, 0, 2));
        _rig.Run(14);
        AssertAt(2.5, 0, 2);
        _rig.AssertStopped("at the goal");
        Assert.Equal(stops, _rig.Status.Stops);
        _rig.Commands.Clear();
        _rig.Run(2);
        Assert.All(_rig.Commands, command => Assert.Equal(default, Drive.From(command)));
    }

    [Fact]
    public void It_turns_round_for_a_goal_behind_it_and_backs_out_where_it_cannot()
    {
        _rig.Drive(Ground((x, y) => x is > -1 and < 0.6 && (Math.Abs(y) is > 0.24 and < 0.4 || (x > 0.5 && Math.Abs(y) < 0.4))), 0.3);
        Submit(At(-6, 0, 3.1));
        List<TrackedState> trace = _rig.Trace(16);
        Assert.Equal(Ending.Arrived, _endings.Single().How);
        Assert.Contains(trace, state => state.Speed < -0.1);
        Assert.All(trace.Where(state => state.X is < -3 and > -5), state => Assert.True(state.Speed > 0));
    }

    [Theory]
    [InlineData(2, "map", "in a hazard")]
    [InlineData(50, "map", "in a hazard")]
    [InlineData(double.NaN, "map", "pose.position is not finite")]
    [InlineData(1, "nowhere", "nowhere")]
    public void A_bad_goal_is_rejected_with_its_cause_and_the_one_in_force_goes_on(double x, string frame, string cause)
    {
        _rig.Drive(WallAt(2), 0.3);
        Submit(At(0, 4, 1.5));
        _rig.Run(0.5);
        Submit(At(x, 0, 0, frame));
        _rig.Run(1.5);
        Assert.Contains(cause, _endings.Single().Words);
        Assert.Contains(cause, _rig.Status.Reason);
        _rig.Run(6);
        AssertAt(0, 4, 1.5);
    }

    [Fact]
    public void A_goal_that_is_walled_off_is_given_up_and_the_vehicle_never_sets_out()
    {
        _rig.Drive(WallAt(2), 0.3);
        Submit(At(4, 0, 0));
        _rig.Run(2);
        Assert.Contains("no way to the goal", _rig.Status.Reason);
        _rig.Run(4);
        Assert.Equal((Ending.NoWay, default), (_endings.Single().How, _rig.Vehicle));
    }

    [Fact]
    public void A_driver_overrides_a_goal_for_as_long_as_they_command()
    {
        _rig.Drive(Ground(), 0.3);
        Submit(At(4, 0, 0));
        _rig.Run(1.5);
        _rig.Driver = new(0, 0);
        _rig.Run(0.2);
        Assert.Equal(default, _rig.Output);
        _rig.Run(7);
        Assert.Contains("override the goal", _rig.Status.Reason);
        _rig.Driver = null;
        _rig.Run(7);
        Assert.Equal(Ending.Arrived, _endings.Single().How);
    }

    [Fact]
    public void A_goal_can_be_replaced_cancelled_and_interrupted()
    {
        List<Progress> reports = [];
        _rig.Drive(Ground(), 0.3);
        Submit(At(8, 0, 0));
        _rig.Run(1);
        var second = new Request([At(9, 1, 0)]) { Ended = (how, words) => _endings.Add((how, words)), Reporting = reports.Add };
        _rig.Node.Inputs.Errands!.Submit(second);
        _rig.Run(2);
        Assert.InRange(reports[0].Remaining - reports[^1].Remaining, 1.5, 2.2);
        second.Cancel();
        _rig.Run(0.3);
        _rig.AssertStopped("cancelled");
        Submit(At(8, 0, 0));
        _rig.Run(0.5);
        _rig.Node.ShutDown();
        Assert.Equal([Ending.Replaced, Ending.Cancelled, Ending.Interrupted], _endings.Select(ending => ending.How));
    }

    [Fact]
    public void A_path_is_kept_to_even_one_that_ends_where_it_began()
    {
        _rig.Drive(Ground(), 0.3);
        Submit([.. Enumerable.Range(0, 101).Select(i => i * Math.Tau / 100).Select(a =>
            At(1.5 * Math.Sin(a), 1.5 * (1 - Math.Cos(a)), a))]);
        List<TrackedState> trace = _rig.Trace(18);
        Assert.Equal(Ending.Arrived, _endings.Single().How);
        Assert.Contains(trace, state => state.Y > 2.8);
        Assert.All(trace, state => Assert.InRange(double.Hypot(state.X, state.Y - 1.5), 1.3, 1.7));
    }

    [Fact]
    public void Inflation_is_a_cost_that_it_goes_round_where_it_can_and_through_where_it_must()
    {
        foreach ((double halfWidth, bool crosses) in ((double, bool)[])[(0.8, false), (20, true)])
        {
            using var rig = new TrackedNodeRig("hazards.threshold:=100") { Driver = null };
            OccupancyGrid map = Ground((x, y) => x is > 2 and < 3.5 && Math.Abs(y) < halfWidth);
            map.Data.AsSpan().Replace((sbyte)100, (sbyte)98);
            rig.Drive(map, 0.3).Send("goal_pose", At(6, 0, 0));
            Assert.Equal(crosses, rig.Trace(11).Exists(state => state.X is > 2.3 and < 3.2 && Math.Abs(state.Y) < 0.7));
            rig.AssertStopped("at the goal");
        }
    }

    [Fact]
    public void It_gives_way_to_somebody_who_crosses_and_goes_round_somebody_who_stands()
    {
        _rig.Drive(Ground(), 0.3);
        _rig.Send("obstacles", new ObstacleArray(_rig.Header(), [new(new(3, -3.2, 0), new(0, 1, 0), 0.3), new(new(5, 0, 0), new(), 0.5)]));
        Submit(At(7, 0, 0));
        List<TrackedState> trace = _rig.Trace(14);
        Assert.Equal(Ending.Arrived, _endings.Single().How);
        Assert.All(trace.Index(), at => Assert.True(double.Hypot(at.Item.X - 3, at.Item.Y + 3.2 - (0.02 * at.Index)) > 0.3 + 0.27));
        Assert.All(trace, state => Assert.True(double.Hypot(state.X - 5, state.Y) > 0.5 + 0.165));
    }

    [Fact]
    public void A_driver_is_stopped_for_an_obstacle_too()
    {
        _rig.Driver = new(1, 0);
        _rig.Send("obstacles", new ObstacleArray(_rig.Header(), [new(new(52, 0, 0), new(), 50)]), Ros.Qos.Latched);
        _rig.Drive(Ground(), 0.02);
        Assert.InRange(_rig.Trace(4).Max(state => state.X), 1, 2 - 0.165);
    }

    public void Dispose() => _rig.Dispose();

    private PoseStamped At(double x, double y, double yaw, string frame = "map") => new(_rig.Header(frame), Poses.From(new(x, y, yaw)));

    private void Submit(params PoseStamped[] poses) =>
        _rig.Node.Inputs.Errands!.Submit(new Request(poses, poses.Length > 1) { Ended = (how, words) => _endings.Add((how, words)) });

    private void AssertAt(double x, double y, double yaw)
    {
        Assert.InRange(double.Hypot(_rig.Vehicle.X - x, _rig.Vehicle.Y - y), 0, 0.25);
        Assert.InRange(PlanarPose.Wrap(_rig.Vehicle.Yaw - yaw), -0.25, 0.25);
    }
}
