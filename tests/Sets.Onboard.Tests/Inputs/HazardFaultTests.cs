using Sets.Onboard.Tests.Injection;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>Faults of the hazard map and of adaptation, on every robot that takes them.</summary>
public class HazardFaultTests
{
    private const string Inside = "inside a hazard";

    public static TheoryData<string> Robots => StateFaultTests.RobotsWithOdometry;

    [Theory]
    [MemberData(nameof(Robots))]
    public void A_bad_map_is_refused_by_field_and_is_a_stop_only_if_there_is_no_good_one(string robot)
    {
        using var rig = new EveryRobotRig(robot);
        OccupancyGrid noOrigin = rig.Map(), tooShort = rig.Map() with { Data = [0] }, tooLarge = rig.Map();
        noOrigin.Info.Origin.Position.X = -double.NaN;
        tooLarge.Info.Width = uint.MaxValue;
        tooLarge.Info.Height = uint.MaxValue;
        rig.Send("hazard_map", noOrigin);
        rig.Run(1.5);
        Assert.Equal(0UL, rig.Status.Plans);

        rig.Start();
        foreach (var (map, field) in new[] { (noOrigin, "info.origin"), (tooShort, "data has 1"), (tooLarge, "info.width") })
        {
            rig.Send("hazard_map", map);
            rig.RunUntil(() => rig.Status.Reason.Contains(field));
            Assert.NotNull(rig.Cycles[^1].World?.Hazards);
        }
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void With_a_timeout_the_map_is_required_and_a_jump_of_the_clock_does_not_refresh_it(string robot)
    {
        using var rig = new EveryRobotRig(robot, "hazards.timeout:=2");
        rig.RunUntil(() => rig.Status.Reason.Contains("nobody publishes /hazard_map"));
        Assert.Equal(0UL, rig.Status.Plans);
        rig.Start().RunUntil(() => rig.Status.Reason.Contains("/hazard_map is stale"));
        rig.Bus.Clock.Set(rig.Now - 100);
        rig.Run(1.1);
        Assert.Contains("/hazard_map is stale", rig.Status.Reason);
        Assert.Equal(Plan.SOURCE_STOP, rig.Plans[^1].Source);
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void A_late_map_does_not_replace_a_newer_one(string robot)
    {
        using var rig = new EveryRobotRig(robot);
        OccupancyGrid older = rig.Map() with { Header = rig.Header() };
        rig.Start(older).Send("hazard_map", rig.Map((_, _) => true) with { Header = rig.Header() }, Qos.SensorData);
        rig.Run(1.5);
        rig.Send("hazard_map", older);
        rig.RunUntil(() => rig.Status.Reason.Contains("out of order"));
        Assert.Contains(Inside, rig.Status.Reason);
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void Unknown_cells_and_the_ground_off_the_map_are_hazards_unless_a_parameter_says_not(string robot)
    {
        foreach ((bool isHazard, bool isOffMap) in new[] { (true, true), (true, false), (false, true), (false, false) })
        {
            using var rig = new EveryRobotRig(robot, $"hazards.unknown_is_hazard:={isHazard}");
            OccupancyGrid map = rig.Map();
            Array.Fill(map.Data, (sbyte)(isOffMap ? 0 : -1));
            map.Info.Origin.Position.X += isOffMap ? 2 * rig.Scenario.Area!.Value.Side : 0;
            rig.Send("hazard_map", map);
            rig.RunUntil(() => rig.Cycles[^1].World is not null);
            Assert.Equal(isHazard, rig.Status.Reason.Contains(Inside));
        }
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void The_yaw_of_the_origin_and_of_tf_are_applied_and_a_missing_link_is_named(string robot)
    {
        // The grid is all hazard, and lies far off along x. Only both quarter turns together bring it over the robot.
        using var rig = new EveryRobotRig(robot, "hazards.unknown_is_hazard:=false");
        (double least, double side, _) = rig.Scenario.Area!.Value;
        OccupancyGrid map = rig.Map((_, _) => true) with { Header = rig.Header("site") };
        map.Info.Origin = Poses.From(new(least + side, 10 * side, Math.PI / 2));
        rig.Send("hazard_map", map, Qos.Latched);
        rig.RunUntil(() => rig.Status.Reason.Contains("no transform from site to map"));
        Assert.Equal(0UL, rig.Status.Plans);

        var link = new Transform(new((11 * side) + least, 0, 0), Poses.Heading(Math.PI / 2));
        rig.Send("/tf_static", new TFMessage([new(rig.Header("map"), "site", link)]), Qos.Latched);
        rig.RunUntil(() => rig.Status.Reason.Contains(Inside));
    }

    [Theory]
    [InlineData("tracked_vehicle", "a1=-1 a4=-1")]
    [InlineData("quadrotor", "thrust_effectiveness=0")]
    [InlineData("spacecraft", "craft0_effectiveness=0 craft1_effectiveness=0")]
    [InlineData("glider", "elevator_effectiveness=0 aileron_effectiveness=0 rudder_effectiveness=0")]
    public void With_every_actuator_zeroed_the_node_still_answers_and_no_NaN_leaves(string robot, string values)
    {
        using var rig = new EveryRobotRig(robot);
        string[][] pairs = [.. values.Split(' ').Select(pair => pair.Split('='))];
        rig.Send("adaptation",
            new Adaptation(rig.Header(), [.. pairs.Select(pair => pair[0])], [.. pairs.Select(pair => pair[1] == "0" ? 0.0 : -1)]));
        rig.Send("hazard_map", rig.Map());
        rig.RunUntil(() => rig.Cycles.Exists(cycle => cycle.Search is not null));
        Assert.Equal(0UL, rig.Status.DroppedMessages);
        Assert.NotEmpty(rig.Plans);
        Assert.All(rig.Plans.Concat<IMessage>(rig.Statuses), message => Assert.Null(Fields.NotFinite(message)));
        Assert.DoesNotMatch("NaN|failed|internal", rig.Status.Reason);
    }

    [Fact]
    public void A_map_in_a_sensors_frame_stays_where_it_was_seen()
    {
        using var rig = new TrackedNodeRig("hazards.unknown_is_hazard:=false") { Driver = new(1, 0) };
        rig.Send("/tf_static", new TFMessage([new(rig.Header("base_link"), "lidar", new(new(0.1, 0, 0), Poses.Heading(0)))]), Qos.Latched);
        rig.SpoilOdometry = odometry =>
        {
            Pose pose = odometry.Pose.Pose;
            rig.Send("/tf",
                new TFMessage([new(odometry.Header, "base_link", new(new(pose.Position.X, pose.Position.Y, 0), pose.Orientation))]));
            return odometry with { ChildFrameId = "base_link" };
        };
        rig.Drive(TrackedNodeRig.WallAt(1.9) with { Header = rig.Header("lidar") }, 4);
        Assert.InRange(rig.Vehicle.X, 1.3, 2 - 0.165);
    }
}
