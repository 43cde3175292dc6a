using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Workbench.Tests.Playback;

/// <summary>
/// Five seconds of a small floor robot with no map, as such robots record them. Its lidar faces backward, turns at 5 Hz, sends 0 for no
/// return, and is stamped as it arrives, ahead of the odometry, which comes at 6 Hz and is of <c>base_footprint</c>. The driver is on
/// <c>/cmd_vel</c>, and goes along a wall at 0.3 m/s.
/// </summary>
internal sealed record FloorRobotBag
{
    public const string Arguments = "-p hazards.sources:=[scan] -r cmd_vel_teleop:=/cmd_vel -p planner.max_simulations:=100";

    private static readonly RosTime Date = RosTime.FromSeconds(1_700_000_000);
    private static readonly RigidTransform Mount = new(-0.084, 0, 0.166, 0, 0, 1, 0);

    /// <summary>Where a wall crosses its way.</summary>
    public double DeadEnd { get; init; } = 9;

    public string Write(string folder)
    {
        using var bag = new BagWriter(folder);
        Dictionary<string, RecordedTopic> topics = [];
        HazardMap truth = RigLidar.Seen(TrackedNodeRig.Ground((x, y) => y > 0.5 || x > DeadEnd));
        for (int step = 0; step < 500; step++)
        {
            foreach ((string topic, IMessage message) in Messages(step, truth))
            {
                topics.TryAdd(topic, new RecordedTopic(topic, message.MessageType, [Qos.Default]));
                bag.Add(topics[topic], Date + (0.01 * step), Cdr.Serialize(message));
            }
        }

        bag.Finish();
        return folder;
    }

    private static IEnumerable<(string Topic, IMessage Message)> Messages(int step, HazardMap truth)
    {
        var header = new Header(Date + (0.01 * step), "odom");
        var pose = new PlanarPose(0.003 * step, 0, 0);
        var twist = new Drive(0.3, 0).ToTwist();
        if (step == 0)
        {
            yield return ("/tf_static", RigLidar.Link(header with { FrameId = "base_footprint" }, "base_link", RigidTransform.Identity));
            yield return ("/tf_static", RigLidar.Link(header with { FrameId = "base_link" }, "base_laser_link", Mount));
        }

        if (step % 17 == 0)
        {
            yield return ("/odom", new Odometry(header, "base_footprint", new() { Pose = Poses.From(pose) }, new() { Twist = twist }));
        }

        if (step % 20 == 3)
        {
            LaserScan scan = RigLidar.Scan(header with { FrameId = "base_laser_link" }, truth, pose, Mount);
            float[] ranges = [.. scan.Ranges.Select((range, beam) => range > 3 || (beam + step) % 7 < 2 ? 0 : range)];
            yield return ("/scan", scan with { Ranges = [.. ranges, ranges[0]], AngleMax = MathF.PI, TimeIncrement = 0.2f / 360 });
        }

        if (step % 10 == 5 && step > 50)
        {
            yield return ("/cmd_vel", twist);
        }
    }
}
