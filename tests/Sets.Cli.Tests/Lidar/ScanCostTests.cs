using System.Diagnostics;
using System.Globalization;
using Serilog.Core;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Cli.Tests.Lidar;

/// <summary>
/// What a lidar costs the node, as a process of its own over DDS: the same drive among pillars, once with a latched map and once with
/// 1,080 beams at 40 Hz. Searches are kept small, so that their noise does not hide the difference.
/// Only tests/evaluate/scan-cost runs it.
/// </summary>
public class ScanCostTests
{
    private const int Beams = 1080, Rate = 40, WarmUpSeconds = 10, Seconds = 30;
    private const float View = 1.5f * MathF.PI, Step = View / (Beams - 1);
    private const double Radius = 2;

    private static readonly Drive Circling = new(1, 1 / Radius);

    /// <summary>A hall of 12 m with a pillar each metre, but for a ring that the vehicle drives round.</summary>
    private static readonly OccupancyGrid Hall = Grids.Draw(new(-6, -6, 0), 12, 12, 0.02, (x, y) =>
        Math.Max(Math.Abs(x), Math.Abs(y)) > 5.9
        || (Math.Abs(double.Hypot(Math.Round(x), Math.Round(y)) - Radius) > 0.6
            && double.Hypot(x - Math.Round(x), y - Math.Round(y)) < 0.1));

    [Fact(Explicit = true)]
    public void A_fast_lidar_costs_under_a_twentieth_of_a_core()
    {
        double map = ShareOfACore("map"), scan = ShareOfACore("scan");
        TestContext.Current.SendDiagnosticMessage($"with the map {map:P1} of a core, with the lidar {scan:P1}: it costs {scan - map:P1}");
        Assert.InRange(scan - map, 0, 0.05);
    }

    private static double ShareOfACore(string source)
    {
        var name = new NodeName("rover", $"/t{Guid.NewGuid():N}");
        ProcessStartInfo start = SetsProgram.Start(
            "node", "tracked_vehicle", "-r", $"__ns:={name.Namespace}", "-r", "/tf_static:=tf_static",
            "-p", $"hazards.sources:=[{source}]", "-p", "planner.max_simulations:=16");
        int domain = int.Parse(start.Environment["ROS_DOMAIN_ID"]!, CultureInfo.InvariantCulture);
        var transport = new DdsTransport(name, Logger.None, loopbackOnly: true, domain);
        using var peer = new RosNode(new ParameterSet(name), [], transport, Logger.None);
        var status = new Status();
        peer.Subscribe<Status>("tracked_vehicle/status", Qos.Default, message => Volatile.Write(ref status, message));
        Action<int> publish = Advertise(peer);
        using var node = new Background(start);
        (TimeSpan Processor, ulong Plans) before = default;
        var clock = Stopwatch.StartNew();
        for (int step = 0; step < Rate * (WarmUpSeconds + Seconds); step++)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(((double)step / Rate) - clock.Elapsed.TotalSeconds, 0)));
            publish(step);
            before = step == Rate * WarmUpSeconds ? (node.Process.TotalProcessorTime, Volatile.Read(ref status).Plans) : before;
        }

        double share = (node.Process.TotalProcessorTime - before.Processor).TotalSeconds / Seconds;
        TestContext.Current.SendDiagnosticMessage($"{source}: {status.Plans - before.Plans} plans, {status.DroppedMessages} dropped");
        Assert.True(status.Plans - before.Plans > 9 * Seconds, $"The node did not plan throughout: {status.Reason}");
        return share;
    }

    private static Action<int> Advertise(RosNode peer)
    {
        var mount = new TransformStamped(new Header(peer.Clock.Now, "base_link"), "laser", new Transform(new(), Poses.Heading(0)));
        peer.Advertise<TFMessage>("tf_static", Qos.Latched).Publish(new TFMessage([mount]));
        peer.Advertise<OccupancyGrid>("hazard_map", Qos.Latched).Publish(Hall);
        Publisher<Odometry> odometry = peer.Advertise<Odometry>("odom", Qos.Default);
        Publisher<Twist> driver = peer.Advertise<Twist>("cmd_vel_teleop", Qos.Default);
        Publisher<LaserScan> lidar = peer.Advertise<LaserScan>("scan", Qos.SensorData);
        HazardMap truth = GridMessages.ToHazards(Hall, new HazardRule(50, UnknownIsHazard: true));
        var noise = new Noise(1, 1, 0);
        return step =>
        {
            double yaw = Circling.Turn * step / Rate;
            var pose = new PlanarPose(Radius * Math.Sin(yaw), -Radius * Math.Cos(yaw), yaw);
            var header = new Header(peer.Clock.Now, "odom");
            Twist twist = Circling.ToTwist();
            odometry.Publish(new Odometry(header, "base_link", new() { Pose = Poses.From(pose) }, new() { Twist = twist }));
            driver.Publish(twist);
            float[] ranges = [.. Enumerable.Range(0, Beams).Select(beam => noise.Uniform(0, 1) < 0.02
                ? float.NaN
                : (float)noise.Measure(Rays.Cast(truth, pose with { Yaw = yaw + (View * ((beam / (Beams - 1.0)) - 0.5)) }, 30), 0.01))];
            lidar.Publish(
                new LaserScan(header with { FrameId = "laser" }, -View / 2, View / 2, Step, 0, 0, 0.06f, 30, ranges, ranges));
        };
    }
}
