using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Serilog.Core;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Cli.Tests;

/// <summary>Two processes over DDS. The timeouts are long and the ground is open, so that a loaded machine only slows the run.</summary>
public class LiveTests
{
    private static readonly string[] Patient =
        ["-p", "odometry.timeout:=60", "-p", "teleop.timeout:=60", "-p", "planner.max_simulations:=50", "-p", "sim.course:=open"];

    [Fact]
    public void The_demo_drives_its_route_and_draws_it()
    {
        using var folder = new TempFolder();
        JsonNode summary = SetsProgram.Json(["demo", .. Patient, "-p", "sim.route:=[1.5, 0]", "--picture", folder["run.svg"]]);
        Assert.True((int)summary["plans"]! > 0 && (double)summary["travelled"]! > 0.99);
        Assert.Contains("<svg", File.ReadAllText((string)summary["picture"]!));
    }

    [Fact]
    public void SIGTERM_makes_the_node_publish_a_stop_and_exit_cleanly()
    {
        string space = $"/t{Guid.NewGuid():N}";
        string[] shared = ["tracked_vehicle", "-r", $"__ns:={space}", .. Patient, "-p", "sim.route:=[900, 0]", "-p", "sim.duration:=600"];
        ProcessStartInfo planner = SetsProgram.Start(["node", .. shared]), robot = SetsProgram.Start(["sim", "--live", .. shared]);
        string domain = (robot.Environment["ROS_DOMAIN_ID"] = planner.Environment["ROS_DOMAIN_ID"])!;

        var name = new NodeName("listener", space);
        var transport = new DdsTransport(name, Logger.None, loopbackOnly: true, int.Parse(domain, CultureInfo.InvariantCulture));
        using var listener = new RosNode(new ParameterSet(name), [], transport, Logger.None);
        ConcurrentQueue<Twist> commands = new();
        ConcurrentQueue<Status> statuses = new();
        listener.Subscribe<Twist>("cmd_vel", Qos.Default, commands.Enqueue);
        listener.Subscribe<Status>("tracked_vehicle/status", Qos.Default, statuses.Enqueue);

        using var simulator = new Background(robot);
        using var node = new Background(planner);
        Wait.Until(() => commands.Any(command => command.Linear.X > 0.9) && !statuses.IsEmpty);
        Command.Run("sh", "-c", $"kill -TERM {node.Process.Id}").Succeeded();
        Wait.Until(() => node.Process.HasExited);
        Assert.Equal(0, node.Process.ExitCode);
        Wait.Until(() => statuses.Last().Reason.Contains("shutting down") && commands.Last().Linear.X == 0);
    }

    /// <summary>Otherwise the wall clock would end each search within a millisecond. The tree alone never ends early.</summary>
    [Fact]
    public void In_lock_step_a_search_runs_all_its_simulations()
    {
        string space = $"/t{Guid.NewGuid():N}";
        string[] shared =
        [
            "tracked_vehicle", "-r", $"__ns:={space}", "-r", $"/clock:={space}/clock", .. Patient, "-p", "sim.route:=[900, 0]",
            "-p", "sim.duration:=600", "-p", "use_sim_time:=true", "-p", "loop.lead_time:=0.001", "-p", "planner.max_simulations:=2000",
            "-p", "planner.without:=[all]",
        ];
        ProcessStartInfo planner = SetsProgram.Start(["node", .. shared, "-p", "loop.lock_step:=true"]);
        ProcessStartInfo robot = SetsProgram.Start(["sim", "--live", .. shared, "-p", "sim.time_scale:=0.1"]);
        string domain = (robot.Environment["ROS_DOMAIN_ID"] = planner.Environment["ROS_DOMAIN_ID"])!;

        var name = new NodeName("listener", space);
        var transport = new DdsTransport(name, Logger.None, loopbackOnly: true, int.Parse(domain, CultureInfo.InvariantCulture));
        using var listener = new RosNode(new ParameterSet(name), [], transport, Logger.None);
        ConcurrentQueue<Status> statuses = new();
        listener.Subscribe<Status>("tracked_vehicle/status", Qos.Default, statuses.Enqueue);

        using var simulator = new Background(robot);
        using var node = new Background(planner);
        Wait.Until(() => statuses.Any(status => status.Plans >= 3));
        Assert.All(statuses.Where(status => status.Plans > 0 && status.Simulations > 0), status => Assert.True(status.Simulations >= 2000));
        Assert.Contains(statuses, status => status.Simulations > 0);
    }

    [Fact]
    public void Lock_step_on_the_wall_clock_is_refused()
    {
        Command run = SetsProgram.Run("node", "tracked_vehicle", "-p", "loop.lock_step:=true");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("loop.lock_step needs use_sim_time", run.Errors);
    }
}
