using Sets.Ros.StdMsgs;
using Sets.Ros.TrajectoryMsgs;
using Sets.Ros.VisualizationMsgs;
using PathMessage = Sets.Ros.NavMsgs.Path;
using PlanMessage = Sets.Ros.SetsMsgs.Plan;

namespace Sets.Onboard;

/// <summary>The topics that carry a trajectory. Those that are only for looking at are built only when somebody listens.</summary>
internal sealed class PlanPublisher(RosNode node)
{
    private readonly Publisher<PlanMessage> _plan = node.Advertise<PlanMessage>("~/plan", Qos.Default);
    private readonly Publisher<MultiDOFJointTrajectory> _trajectory = node.Advertise<MultiDOFJointTrajectory>("~/trajectory", Qos.Default);
    private readonly Publisher<PathMessage> _path = node.Advertise<PathMessage>("~/path", Qos.Default);
    private readonly Publisher<MarkerArray> _tree = node.Advertise<MarkerArray>("~/tree", Qos.Default);
    private ulong _sequence;

    public bool WantsTree => _tree.HasSubscribers;

    public void Publish(Cycle cycle, Robot robot)
    {
        if (cycle.Trajectory is { } trajectory)
        {
            var header = new Header(trajectory.Start, cycle.Frame);
            _plan.Publish(PlanMessages.ToPlan(trajectory, header, robot.Layout, cycle.Search?.Plan == trajectory, ++_sequence));
            _trajectory.Publish(PlanMessages.ToJointTrajectory(trajectory, header, robot));
            if (_path.HasSubscribers)
            {
                _path.Publish(PlanMessages.ToPath(trajectory, header, robot));
            }
        }

        if (cycle.Search is { Tree.Count: > 0 } search && WantsTree)
        {
            _tree.Publish(PlanMessages.ToMarkers(search.Tree, new Header(cycle.Time, cycle.Frame), robot));
        }
    }
}
