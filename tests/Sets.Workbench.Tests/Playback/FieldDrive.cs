using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.RosgraphMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Workbench.Tests.Playback;

/// <summary>
/// A bag as another recorder would make it. For 2 s a vehicle goes at 0.5 m/s along the x of <c>odom</c>, whose origin is at x = 3 in
/// <c>map</c>. The map is latched, and has a wall at x = 4.7, which a plan that obeyed the driver would reach.
/// </summary>
internal sealed record FieldDrive
{
    public const string Arguments =
        "-r odom:=/wheels/odometry -r hazard_map:=/map -r cmd_vel_teleop:=/joy_vel -p planner.max_simulations:=100";
    public const double WallInOdom = 1.7;

    private static readonly RosTime Date = RosTime.FromSeconds(1_700_000_000);

    /// <summary>The time on the robot's clock at the start.</summary>
    public RosTime Epoch { get; init; } = Date;

    /// <summary>The recorder's seconds for each of the robot's.</summary>
    public double Slowness { get; init; } = 1;

    public bool HasClock { get; init; }

    /// <summary>How often the same drive is played, the robot's clock jumping back each time.</summary>
    public int Laps { get; init; } = 1;

    /// <summary>Changes a topic's message, or leaves it out by returning null.</summary>
    public Func<string, IMessage, IMessage?> Edit { get; init; } = (_, message) => message;

    public string Write(string folder, Action<BagWriter>? more = null)
    {
        using var bag = new BagWriter(folder);
        Dictionary<string, RecordedTopic> topics = [];
        for (int step = 0; step < 100 * Laps; step++)
        {
            foreach ((string topic, IMessage original) in Messages(step % 100 * 0.02, isFirst: step == 0))
            {
                if (Edit(topic, original) is { } message)
                {
                    topics.TryAdd(topic, new RecordedTopic(topic, message.MessageType, [Qos.Default]));
                    bag.Add(topics[topic], Date + (step * 0.02 * Slowness), Cdr.Serialize(message));
                }
            }
        }

        more?.Invoke(bag);
        bag.Finish();
        return folder;
    }

    private IEnumerable<(string Topic, IMessage Message)> Messages(double time, bool isFirst)
    {
        TFMessage Link(string parent, string child, double x) =>
            new([
                new TransformStamped(
                    new Header(Epoch + time, parent),
                    child,
                    new Transform(new Vector3(x, 0, 0), new Quaternion(0, 0, 0, 1))),
            ]);

        var twist = new Twist(new Vector3(0.5, 0, 0), new Vector3());
        if (HasClock)
        {
            yield return ("/clock", new Clock(Epoch + time));
        }

        if (isFirst)
        {
            yield return ("/map", TrackedNodeRig.WallAt(4.7) with { Header = new Header(Epoch - 50, "map") });
            yield return ("/tf_static", Link("map", "yard", 1));
        }

        yield return ("/tf", Link("yard", "odom", 2));
        yield return ("/joy_vel", twist);
        yield return ("/wheels/odometry", new Odometry
        {
            Header = new Header(Epoch + time, "odom"),
            Pose = new() { Pose = Poses.From(new(0.5 * time, 0, 0)) },
            Twist = new() { Twist = twist },
        });
    }
}
