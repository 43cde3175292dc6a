using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;

namespace Sets.Workbench.Tests.Playback;

/// <summary>Replays of bags that hold no node of ours.</summary>
public sealed class FieldBagTests : IDisposable
{
    private static readonly RosTime SimStart = RosTime.FromSeconds(60);

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData(false, false, 1, "recorder")]
    [InlineData(true, true, 1, "clock_topic")]
    [InlineData(true, true, 3, "clock_topic")]
    [InlineData(true, false, 1, "stamps")]
    [InlineData(true, false, 2, "stamps")]
    public void The_node_runs_on_the_clock_of_the_stamps(bool isSimulated, bool hasClock, double slowness, string clock)
    {
        var drive = new FieldDrive { HasClock = hasClock, Slowness = slowness };
        Replayed replayed = Replay(isSimulated ? drive with { Epoch = SimStart } : drive);
        Assert.Equal(clock, (string?)replayed.Summary["clock"]);
        Assert.InRange(replayed["plans"], 19, 22);
        AssertHeedsWall(replayed);
    }

    [Fact]
    public void A_clock_topic_that_the_stamps_are_not_on_is_not_followed()
    {
        var drive = new FieldDrive
        {
            HasClock = true,
            Edit = (topic, message) => topic == "/clock" ? new Ros.RosgraphMsgs.Clock(SimStart) : message,
        };
        AssertHeedsWall(Replay(drive));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Planning_resumes_when_the_clock_jumps_back(bool hasClock)
    {
        Replayed replayed = Replay(new FieldDrive { Epoch = SimStart, HasClock = hasClock, Laps = 2 });
        Assert.InRange(replayed["plans"], 37, 42);
        AssertHeedsWall(replayed);
    }

    [Fact]
    public void A_late_start_has_the_latched_map_and_transforms_from_before_it()
    {
        Replayed replayed = Replay(new FieldDrive(), options: new ReplayOptions { Start = 1.5 });
        Assert.Equal(5, replayed["plans"]);
        AssertHeedsWall(replayed);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Either_kind_of_twist_drives_a_node_that_expects_the_other(bool isStamped, bool expectsStamped)
    {
        var drive = new FieldDrive
        {
            Edit = (_, message) => isStamped && message is Twist twist ? new TwistStamped { Twist = twist } : message,
        };
        Assert.Equal(0.5, Replay(drive, $"-p teleop.stamped:={expectsStamped}").Plans[0].Inputs[0]);
    }

    [Theory]
    [InlineData(true, 4.7)]
    [InlineData(false, FieldDrive.WallInOdom)]
    public void A_map_file_stands_in_for_a_map_in_the_frame_that_the_bag_knows(bool hasTransforms, double wall)
    {
        _folder.Write("wall.pgm", $"P2 100 100 255 {string.Join(' ', Enumerable.Range(0, 100 * 100).Select(i => i % 100 < 80 ? 255 : 0))}");
        string map = _folder.Write(
            "wall.yaml",
            $"{{image: wall.pgm, resolution: 0.1, origin: [{wall - 8}, -5, 0], occupied_thresh: 0.65, free_thresh: 0.2}}");
        var drive = new FieldDrive
        {
            Edit = (topic, message) => topic == "/map" || (!hasTransforms && topic.Contains("tf")) ? null : message,
        };
        AssertHeedsWall(Replay(drive, $"-p sim.map:={map} -p hazards.timeout:=0.5"));
    }

    [Fact]
    public void Missing_topics_are_named_with_those_that_would_do()
    {
        string bag = new FieldDrive { Edit = (topic, message) => topic == "/map" ? new Vector3() : message }.Write(_folder["bag"]);
        string refusal = Assert.Throws<BadInputException>(() => Replayed.From(bag, "-r hazard_map:=/map -r odom:=/typo")).Message;
        Assert.Contains("the bag has no /typo (nav_msgs/msg/Odometry). Of that type it has /wheels/odometry", refusal);
        Assert.Contains("-r odom:=/wheels/odometry", refusal);
        Assert.Contains("-r /cmd_vel_teleop:=/joy_vel", refusal);
        Assert.Contains("/map is recorded as geometry_msgs/msg/Vector3, but the node expects nav_msgs/msg/OccupancyGrid", refusal);
        Assert.Contains("sim.map", refusal);
    }

    [Fact]
    public void A_replay_with_no_plan_says_why() =>
        Assert.Contains("links", Replay(new FieldDrive { Edit = (topic, message) => topic == "/tf_static" ? null : message }).WhyNoPlan);

    [Fact]
    public void A_message_that_cannot_be_decoded_is_counted_and_years_of_silence_are_skipped()
    {
        var odometry = new RecordedTopic("/wheels/odometry", MessageType.Of<Odometry>(), []);
        string bag = new FieldDrive().Write(_folder["bag"], writer =>
        {
            writer.Add(odometry, new RosTime(1), [0, 1, 0, 0, 7]);
            writer.Add(odometry, new RosTime(long.MaxValue), []);
        });
        var replayed = Replayed.From(bag, FieldDrive.Arguments);
        Assert.Equal(2, replayed["dropped_messages"]);
        Assert.InRange(replayed["plans"], 20, 25);
        Assert.Equal(Ros.SetsMsgs.Plan.SOURCE_STOP, replayed.Plans[^1].Source);
    }

    [Theory]
    [InlineData(2.5, null, "--start")]
    [InlineData(1.0, 1.0, "--end")]
    public void A_part_that_the_bag_does_not_have_is_refused(double start, double? end, string flag) =>
        Assert.Contains(
            flag,
            Assert
                .Throws<BadInputException>(() => Replay(new FieldDrive(), options: new ReplayOptions { Start = start, End = end }))
                .Message);

    [Theory]
    [InlineData(0.5, 0.7, false)]
    [InlineData(0.7, 0.9, true)]
    [InlineData(0.9, 0.7, false)]
    [InlineData(0.99, 1.02, false)]
    public void The_audit_finds_a_footprint_that_enters_a_hazard_but_not_one_that_starts_on_it(double from, double to, bool enters)
    {
        using NodeSetup setup = NodeRig.SetUp("tracked_vehicle");
        var plan = new Trajectory(default, 0.1, 1, [from, 0, 0, 0, 0, to, 0, 0, 0, 0], [0, 0]);
        Assert.Equal(
            enters,
            ReplayAudit.EntersHazard(plan, setup.Robot, GridMessages.ToHazards(TrackedNodeRig.WallAt(1), setup.Robot.Inputs.HazardRule)));
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>The last plan goes on, but stays short of a wall that it would otherwise have reached.</summary>
    private static void AssertHeedsWall(Replayed replayed)
    {
        Ros.SetsMsgs.Plan last = replayed.Plans[^1];
        Assert.Equal((Ros.SetsMsgs.Plan.SOURCE_SEARCH, "odom", 0), (last.Source, last.Header.FrameId, replayed["violations"]));
        Assert.InRange(last.States.Chunk(last.StateNames.Length).Max(state => state[0]), 1.1, FieldDrive.WallInOdom - 0.16);
    }

    private Replayed Replay(FieldDrive drive, string arguments = "", ReplayOptions? options = null) =>
        Replayed.From(drive.Write(_folder["bag"]), $"{FieldDrive.Arguments} {arguments}", options);
}
