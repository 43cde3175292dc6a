using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.Nav2Msgs;
using Sets.Ros.UniqueIdentifierMsgs;
using Path = Sets.Ros.NavMsgs.Path;

namespace Sets.Onboard.Tests.Parsers;

[Trait("Kind", "Fuzz")]
public sealed class GoalFuzzTests
{
    [Fact]
    public void A_goal_pose_is_refused_or_keeps_its_place_and_heading()
    {
        using SampledNode vehicle = SampledNode.Vehicle("map"), quadrotor = SampledNode.Quadrotor("map");
        Fuzz.Drawn<BadInputException>(random =>
        {
            PoseStamped pose = random.Carry(Draw(random, random.Frame(), 15));
            if (random.OneIn(3))
            {
                vehicle.Call("/navigate_to_pose/_action/send_goal", new NavigateToPoseSendGoalRequest(Id(random), new(pose, "")));
            }
            else
            {
                (random.OneIn(2) ? vehicle : quadrotor).Publish("goal_pose", _ => pose);
            }

            Framed<Pose[]> goal = Trip.Checked(new Request([pose]));
            Assert.Equal(pose.Header.FrameId, goal.Frame);
            AssertKept([pose], goal);
        });
        vehicle.AssertHasPlanned();
        quadrotor.AssertHasPlanned();
    }

    [Fact]
    public void A_path_is_refused_or_is_recorded_whole_and_becomes_a_route_along_its_poses()
    {
        using var vehicle = SampledNode.Vehicle("map");
        using NodeSetup setup = NodeRig.SetUp("tracked_vehicle");
        var bus = new MemoryBus();
        Request? replayed = null;
        using var node = new RosNode(setup.Parameters, [], bus.Connect(), setup.Log);
        var inputs = new NodeInputs(node, setup.Robot, realTime: false) { IsReplay = true };
        var record = new GoalRecord(inputs, request => replayed = request);
        Fuzz.Drawn<BadInputException>(random =>
        {
            string frame = random.Pick("map", "");
            PoseStamped[] poses =
                [.. Enumerable.Range(0, random.Next(7)).Select(_ => Draw(random, random.OneIn(30) ? "odom" : frame, 400))];
            FollowPathSendGoalRequest goal =
                random.Carry(new FollowPathSendGoalRequest(Id(random), new() { Path = new Path(new(new(), random.Frame(2)), poses) }));
            vehicle.Call("/follow_path/_action/send_goal", goal);
            var sent = new Request(Nav2Actions.PosesOf(goal.Goal.Path), IsPath: true) { Ended = (_, _) => { } };
            Framed<Pose[]> path = Trip.Checked(sent);
            AssertKept(goal.Goal.Path.Poses, path);
            Assert.True(goal.Goal.Path.Header.FrameId is "" || goal.Goal.Path.Header.FrameId == path.Frame);

            record.Write(sent);
            bus.Deliver();
            Framed<Pose[]> again = Trip.Checked(replayed!);
            Assert.True(again.Frame == path.Frame && again.Value.SequenceEqual(path.Value), "The path on ~/goals is another");
            AssertRoute([.. path.Value.Select(pose => (pose.Position.X, pose.Position.Y))]);
        });
        vehicle.AssertHasPlanned();
    }

    [Theory]
    [InlineData(Trip.MostPoses, null)]
    [InlineData(Trip.MostPoses + 1, "it has 100001 poses, but must have from 1 to 100000")]
    public void The_poses_are_limited(int count, string? refusal) => Assert.Equal(refusal, Record.Exception(() =>
        Trip.Checked(new Request([.. Enumerable.Repeat(new PoseStamped(new(), Poses.From(default)), count)], IsPath: true)))?.Message);

    [Theory]
    [InlineData(2e4)]
    [InlineData(1e12)]
    public void The_route_to_a_far_goal_takes_little_memory(double y)
    {
        var robot = new Traveller(Polygon.Rectangle(0.42, 0.33), 0.015, 2, 0.25, 3);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var search = new RouteSearch(new(HazardMap.Open, []), robot, (0, 0), (4, y));
        search.Work(int.MaxValue);

        Assert.Equal((4, y), search.Found!.End);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    [Fact]
    public void Of_a_flood_between_two_beats_only_the_newest_good_goal_waits()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(TrackedNodeRig.Ground(), 0.2);
        List<(double X, Ending How)> ended = [];
        foreach (double x in (double[])[1, 2, 3, double.NaN])
        {
            rig.Node.Inputs.Errands!.Submit(new([new(rig.Header(), Poses.From(new(x, 0, 0)))]) { Ended = (how, _) => ended.Add((x, how)) });
        }

        Assert.Equal([(1, Ending.Replaced), (2, Ending.Replaced), (double.NaN, Ending.Malformed)], ended);
        rig.Driver = null;
        rig.Run(1);
        Assert.Equal(3, ended.Count);
        Assert.InRange(rig.Vehicle.X, 0.05, 3);
    }

    private static UUID Id(Random random) => new(random.GetItems<byte>([0, 1, 2, 255], 16));

    private static PoseStamped Draw(Random random, string frame, int times)
    {
        double Mostly(double usual) => random.Mostly(usual, times);
        Quaternion q = Poses.Heading(random.Between(-7, 7));
        double norm = random.OneIn(10) ? random.Between(0.85, 1.15) : 1;
        return new(new(new(), frame), new(
            new(Mostly(random.Between(-5, 5)), Mostly(random.Between(-5, 5)), Mostly(random.Pick(0, 2.7))),
            new(Mostly(0), Mostly(0), Mostly(norm * q.Z), Mostly(norm * q.W))));
    }

    private static void AssertKept(PoseStamped[] given, Framed<Pose[]> kept)
    {
        Assert.True(given.Select(one => one.Pose.Position).SequenceEqual(kept.Value.Select(pose => pose.Position)));
        Assert.True(kept.Value.All(pose => pose.Position.DistanceTo(new Point()) < 2 * InputLimits.Magnitude));
        Assert.InRange(kept.Frame.Length, 0, InputLimits.NameLength);

        Quaternion a = given[^1].Pose.Orientation, b = kept.Value[^1].Orientation;
        static double Dot(Quaternion p, Quaternion q) => (p.X * q.X) + (p.Y * q.Y) + (p.Z * q.Z) + (p.W * q.W);
        Assert.Equal(1, Dot(b, b), tolerance: 1e-12);
        Assert.Equal(Math.Sqrt(Dot(a, a)), Dot(a, b), tolerance: 1e-12);
    }

    /// <summary>However long it is: the fuzzer bounds its memory.</summary>
    private static void AssertRoute((double X, double Y)[] corners)
    {
        const double Spacing = 0.05;
        double length = corners.Zip(corners.Skip(1), Route.Between).Sum();
        var route = new Route(corners, Spacing);
        Assert.Equal(length, route.Remaining, tolerance: 1.001 * Math.Max(Spacing, length / 200_000));
        Assert.Equal(corners[^1], route.End);
        route.Advance(corners[0], 3, 0);
        Assert.Equal(corners[0], route.Ahead(3)[0]);
    }
}
