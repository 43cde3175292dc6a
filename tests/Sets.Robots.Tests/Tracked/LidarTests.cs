using Sets.Ros;
using Sets.Ros.SensorMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Robots.Tests.Tracked;

public sealed class LidarTests
{
    private const string ScanOnly = "hazards.sources:=[scan]", NoDetour = "teleop.detour_reach:=0";

    public static TheoryData<string> BadFields =>
    [
        "angle_min", "angle_increment is not finite", "angle_increment is 0", "angle_increment is 1", "over a turn", "range_min",
        "range_max", "has 0 beams", "has 20000 beams", "no usable beam",
    ];

    [Theory]
    [InlineData(0.1, 0, 0, 0, 1)]
    [InlineData(-0.084, 0, 0, 1, 0)]
    [InlineData(0.1, 0.1, 1, 0, 0)]
    public void With_no_map_it_stops_at_a_wall_that_any_mount_sees(double x, double y, double qx, double qz, double qw)
    {
        using var rig = new TrackedNodeRig(ScanOnly, NoDetour);
        var lidar = new RigLidar(rig, new RigidTransform(x, y, 0.2, qx, 0, qz, qw)) { Latency = 0.3 };
        lidar.Truth = RigLidar.Seen(TrackedNodeRig.Ground((east, north) => east is > 2 and < 2.05 || north > 1));
        rig.Run(1.5);
        rig.AssertFollowsDriver();
        Assert.False(Known(rig).TouchesDisc(1, -1, 0.5) || !Known(rig).Occupied.TouchesDisc(1, 1, 0.03));
        rig.Driver = new(0.8, 0);
        rig.Run(3);
        Assert.InRange(rig.Vehicle.X, 1.2, 2 - 0.21);
        Assert.Equal((false, true), (Known(rig).TouchesDisc(1.5, 0, 0.47), Known(rig).Occupied.TouchesDisc(2, 0, 0.02)));
        Assert.DoesNotContain(rig.Statuses, status => status.Reason.Contains("stale"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public void It_turns_and_starts_with_a_blind_ring_and_stops_at_a_wall_that_has_gone_into_it(float noReturn)
    {
        const float Least = 0.6f;
        using var rig = new TrackedNodeRig(ScanOnly, NoDetour) { Driver = new(0, 1), Vehicle = new(0, 0, -1.5, 0, 0) };
        var lidar = new RigLidar(rig, new RigidTransform(0.1, 0, 0.2, 0, 0, 0, 1)) { Truth = RigLidar.Seen(TrackedNodeRig.WallAt(1.5)) };

        // Infinity would say that the wall has gone, so REP 117 has another value for what is too near.
        float tooNear = float.IsInfinity(noReturn) ? float.NegativeInfinity : noReturn;
        float Sent(float range) => range < Least ? tooNear : float.IsFinite(range) ? range : noReturn;
        lidar.Spoil = scan => scan with { RangeMin = Least, Ranges = [.. scan.Ranges.Select(Sent)] };
        rig.Run(1.6);
        rig.AssertFollowsDriver();
        rig.Driver = new(0.5, 0);
        rig.Run(0.8);
        rig.AssertFollowsDriver();
        rig.Run(5);
        Assert.InRange(rig.Vehicle.X, 0.9, 1.5 - 0.165);
        Assert.True(Known(rig).Occupied.TouchesDisc(1.5, rig.Vehicle.Y, 0.03));
    }

    [Fact]
    public void Returns_from_its_own_body_do_not_hold_it_up_or_leave_a_trail()
    {
        using var rig = new TrackedNodeRig(ScanOnly) { Driver = new(0.5, 0.4) };
        _ = new RigLidar(rig, RigidTransform.Identity)
        {
            Spoil = scan => scan with { Ranges = [.. scan.Ranges.Select((range, beam) => beam % 90 is > 40 and < 50 ? 0.18f : range)] },
        };
        rig.Run(3);
        Assert.All(rig.Commands[3..], command => Assert.Equal((0.5, 0.4), (command.Linear.X, command.Angular.Z)));
        Assert.False(Known(rig).Occupied.TouchesDisc(0, 0, 3));
    }

    [Fact]
    public void Scans_stamped_a_little_ahead_of_tf_and_of_the_clock_are_used()
    {
        using var rig = new TrackedNodeRig(ScanOnly, NoDetour);
        var lidar = new RigLidar(rig, RigidTransform.Identity) { Truth = RigLidar.Seen(TrackedNodeRig.WallAt(2)) };
        Publisher<TFMessage> tf = rig.Peer.Advertise<TFMessage>("/tf", Qos.Default);
        rig.Feed += () => tf.Publish(RigLidar.Link(new(rig.Now - 0.1, "base_link"), "head", RigidTransform.Identity));
        lidar.Spoil = scan => scan with { Header = new(rig.Now + 0.05, "head") };
        rig.Run(0.4);
        rig.Statuses.Clear();
        rig.Run(1.2);
        rig.AssertFollowsDriver();
        Assert.All(rig.Statuses, status => Assert.Equal(("", 0UL), (status.Reason, status.DroppedMessages)));
        Assert.True(Known(rig).Occupied.TouchesDisc(2, 0, 0.05));
    }

    [Theory]
    [InlineData("0.3", false)]
    [InlineData("0.0", true)]
    public void Scans_stamped_as_they_arrive_smear_a_wall_in_a_turn_unless_their_delay_is_given(string delay, bool isSmeared)
    {
        using var rig = new TrackedNodeRig(ScanOnly, $"scan.delay:={delay}", "planner.max_simulations:=20") { Driver = new(0, 0.8) };
        var lidar = new RigLidar(rig, RigidTransform.Identity) { Truth = RigLidar.Seen(TrackedNodeRig.WallAt(1)), Latency = 0.3 };
        lidar.Spoil = scan => scan with { Header = scan.Header with { Stamp = rig.Now + lidar.Latency } };
        rig.Run(2);
        Assert.True(Known(rig).Occupied.TouchesDisc(1, 0, 0.05));
        Assert.Equal(isSmeared, Known(rig).Occupied.TouchesDisc(0.6, 1.2, 0.3));
    }

    [Fact]
    public void A_missing_or_stale_scan_stops_it_and_the_last_grid_stays_known()
    {
        using var rig = new TrackedNodeRig(ScanOnly);
        rig.Drive(TrackedNodeRig.Ground(), 0.5);
        Assert.Equal((default, true), (rig.Output, rig.Status.Reason.Contains("nobody publishes /scan")));
        var lidar = new RigLidar(rig, RigidTransform.Identity) { Truth = RigLidar.Seen(TrackedNodeRig.WallAt(2.8)) };
        rig.Run(1);
        rig.AssertFollowsDriver();
        lidar.Spoil = _ => null;
        rig.Run(0.8);
        rig.AssertStopped("/scan is stale");
        Assert.True(Known(rig).Occupied.TouchesDisc(2.8, 0, 0.03));
        lidar.Spoil = scan => scan;
        rig.Run(0.5);
        rig.AssertFollowsDriver();
    }

    [Theory]
    [MemberData(nameof(BadFields))]
    public void A_bad_scan_is_refused_by_name_and_so_goes_stale(string named)
    {
        using var rig = new TrackedNodeRig(ScanOnly, "planner.max_simulations:=20");
        var lidar = new RigLidar(rig, RigidTransform.Identity);
        rig.Run(0.3);
        lidar.Spoil = scan => named switch
        {
            "angle_min" => scan with { AngleMin = float.NaN },
            "angle_increment is not finite" => scan with { AngleIncrement = float.PositiveInfinity },
            "angle_increment is 0" => scan with { AngleIncrement = 0 },
            "angle_increment is 1" => scan with { AngleIncrement = 1 },
            "over a turn" => scan with { AngleIncrement = 0.1f },
            "range_min" => scan with { RangeMin = -1 },
            "range_max" => scan with { RangeMax = float.NaN },
            "has 0 beams" => scan with { Ranges = [] },
            "has 20000 beams" => scan with { Ranges = new float[20_000] },
            _ => scan with { Ranges = new float[360] },
        };
        rig.Run(1);
        rig.AssertStopped("/scan is stale", "/scan was refused", named);
    }

    [Theory]
    [InlineData("no transform from elsewhere")]
    [InlineData("leans by 30°")]
    [InlineData("within the robot's footprint")]
    public void A_scan_that_cannot_be_used_stops_it_with_the_cause(string cause)
    {
        using var rig = new TrackedNodeRig(ScanOnly, "planner.max_simulations:=20");
        var lidar = new RigLidar(rig, RigidTransform.Identity);
        rig.Send("/tf_static", RigLidar.Link(rig.Header("laser"), "tilted", new(0, 0, 0, 0, 0.2588, 0, 0.9659)), Qos.Latched);
        rig.Run(0.3);
        lidar.Spoil = scan => cause[0] == 'w'
            ? scan with { Ranges = [.. scan.Ranges.Select(_ => 0.05f)] }
            : scan with { Header = rig.Header(cause[0] == 'n' ? "elsewhere" : "tilted") };
        rig.Run(1);
        rig.AssertStopped("/scan cannot be used", cause);
    }

    [Fact]
    public void With_both_sources_both_count_and_the_map_speaks_for_unseen_ground()
    {
        using var rig = new TrackedNodeRig("hazards.sources:=[map, scan]") { Driver = new(0, 0) };
        _ = new RigLidar(rig, RigidTransform.Identity) { Truth = RigLidar.Seen(TrackedNodeRig.WallAt(1)) };
        rig.Run(0.3);
        Assert.Contains("/hazard_map", rig.Status.Reason);
        rig.Drive(TrackedNodeRig.WallAt(-1), 0.5);
        Assert.Equal(Status.STATE_PLANNING, rig.Status.State);
        Assert.Equal([true, true, false, false], new[] { -1, 1, 1.5, 8 }.Select(x => Known(rig).TouchesDisc(x, 0, 0.05)));
    }

    [Fact]
    public void A_scan_ahead_of_the_odometry_counts_at_once_and_ends_up_where_it_was_taken()
    {
        using var rig = new TrackedNodeRig(ScanOnly) { Driver = new(0, 0) };
        var lidar = new RigLidar(rig, RigidTransform.Identity);
        rig.Run(0.4);

        // While the odometry is silent the vehicle turns evenly, and a pole appears. After that no beam returns from its direction.
        rig.SpoilOdometry = _ => null;
        lidar.Truth = RigLidar.Seen(TrackedNodeRig.Ground((x, y) => double.Hypot(x - 2, y) < 0.08));
        rig.Vehicle = rig.Vehicle with { Yaw = 0.02 };
        lidar.Spoil = _ => null;
        rig.Run(0.18);
        rig.Send("scan", RigLidar.Scan(rig.Header("laser"), lidar.Truth, new(0, 0, 0.25), RigidTransform.Identity));
        rig.Run(0.2);
        Assert.True(Known(rig).Occupied.TouchesDisc(1.9, -0.5, 0.1));
        rig.Vehicle = rig.Vehicle with { Yaw = 0.5 };
        rig.SpoilOdometry = odometry => odometry;
        rig.Run(0.2);
        Assert.True(Known(rig).Occupied.TouchesDisc(2, 0, 0.08) && !Known(rig).Occupied.TouchesDisc(1.9, -0.5, 0.2));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_jump_of_the_odometry_or_the_clock_voids_the_grid(bool isClock)
    {
        using var rig = new TrackedNodeRig(ScanOnly, "planner.max_simulations:=20") { Driver = new(0, 0) };
        var lidar = new RigLidar(rig, RigidTransform.Identity) { Truth = RigLidar.Seen(TrackedNodeRig.WallAt(1)) };
        rig.Run(0.5);
        Assert.True(Known(rig).Occupied.TouchesDisc(1, 0, 0.05));

        // Beams with no return would never clear the wall.
        lidar.Spoil = scan => scan with { Ranges = [float.PositiveInfinity, .. new float[359]] };
        rig.Vehicle = rig.Vehicle with { Y = isClock ? 0 : 1.5 };
        rig.Bus.Clock.Set(rig.Now - (isClock ? 10 : 0));
        rig.Run(1.2);
        Assert.Equal((Status.STATE_PLANNING, false), (rig.Status.State, Known(rig).Occupied.TouchesDisc(1, 0, 1)));
    }

    [Theory]
    [InlineData("tracked_vehicle", "[]", "is empty")]
    [InlineData("spacecraft", "[map, cloud]", "spacecraft can use only 'map'")]
    [InlineData("tracked_vehicle", "[laser]", "'laser' is not one of map, scan")]
    [InlineData("quadrotor", "[scan]", "quadrotor can use only 'map'")]
    public void Sources_that_cannot_be_meant_are_refused(string robot, string sources, string named) =>
        Assert.Contains(named, Assert.Throws<BadInputException>(() => NodeRig.SetUp(robot, $"hazards.sources:={sources}")).Message);

    [Fact]
    public void The_simulated_vehicle_passes_the_pillars_by_its_noisy_lidar_alone_and_repeats()
    {
        (string Summary, List<LaserScan> Scans) Run()
        {
            using var setup = NodeRig.SetUp("tracked_vehicle", ScanOnly, "planner.max_simulations:=150", "sim.route:=[5.5, 0.1]");
            using var run = new LockStep(setup);
            List<LaserScan> scans = [];
            ITransport peer = run.Bus.Connect();
            peer.Subscribe("/scan", MessageType.Of<LaserScan>(), Qos.SensorData, scan => scans.Add((LaserScan)scan));
            run.Run(stopping: TestContext.Current.CancellationToken);
            Assert.True(run.Simulator.HasSucceeded && (int)run.Simulator.Summarize()["driver_alone_violations"]! > 0);
            Assert.Empty(peer.PublishersOf("/hazard_map"));
            return (string.Join(',', run.Simulator.Run.Rows[^1]), scans);
        }

        (string end, List<LaserScan> scans) = Run();
        Assert.Equal(end, Run().Summary);
        Assert.InRange(scans.SelectMany(scan => scan.Ranges).Average(range => float.IsNaN(range) ? 1 : 0), 0.015, 0.025);
    }

    private static HazardMap Known(TrackedNodeRig rig) => rig.Cycles[^1].World!.Hazards!;
}
