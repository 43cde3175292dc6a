namespace Sets.Workbench.Tests.Playback;

public sealed class GoalReplayTests : IDisposable
{
    private const string Short = "-p sim.duration:=4 -p planner.max_simulations:=60 -p sim.course:=open";

    private readonly TempFolder _folder = new();

    [Fact]
    public void A_goal_and_its_clouds_replay_to_the_same_plans_with_no_driver()
    {
        Replayed.Record(_folder["run"], "tracked_vehicle", $"{Short} -p sim.goal:=[3,1] -p hazards.sources:=[map,cloud]");
        var replayed = Replayed.From(_folder["run"], expect: _folder["run"]);
        Assert.Null(replayed.Difference);
        Assert.True(replayed["plans"] > 20);
    }

    [Fact]
    public void A_goal_that_came_by_an_action_is_replayed_and_so_is_its_cancelling()
    {
        var request = new Request([new(new(default(Ros.RosTime), "map"), Poses.From(new(-9, 0, 0)))]) { Ended = (_, _) => { } };
        Replayed.Record(_folder["run"], "tracked_vehicle", $"{Short} -p sim.goal:=[9,0]", run =>
        {
            if (run.Simulator.Run.Rows.Count == 25)
            {
                run.Planner.Inputs.Errands!.Submit(request);
            }
            else if (run.Simulator.Run.Rows.Count == 150)
            {
                request.Cancel();
            }
        });
        var replayed = Replayed.From(_folder["run"]);
        Assert.Contains(replayed.Plans, plan => Math.Abs(NodeRig.Column(plan, "yaw").Last()) > 2);
        Assert.Equal(Ros.SetsMsgs.Plan.SOURCE_STOP, replayed.Plans[^1].Source);
    }

    public void Dispose() => _folder.Dispose();
}
