using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Serilog.Core;
using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.RosgraphMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Cli.Tests;

/// <summary>Recording, replaying and looking into bags, as a user does it.</summary>
public sealed class BagCommandTests(BagCommandTests.Drive drive) : IClassFixture<BagCommandTests.Drive>, IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void Info_lists_the_topics_and_who_uses_them_and_warns_of_a_cut()
    {
        JsonNode info = SetsProgram.Json("bag", "info", drive.Bag);
        JsonNode odometry = info["topics"]!.AsArray().Single(topic => (string?)topic!["name"] == "/odom")!;
        Assert.Equal(("nav_msgs/msg/Odometry", "tracked_vehicle"), ((string?)odometry["type"], (string?)odometry["used_by"]![0]));
        Assert.Equal(50 * (double)info["duration"]!, (double)odometry["count"]!, 1.5);
        Assert.DoesNotContain("spacecraft", info["replays_on"]!.ToJsonString());

        File.WriteAllBytes(_folder["cut"], File.ReadAllBytes(Path.Join(drive.Bag, "drive_0.mcap"))[..^50_000]);
        Command cut = SetsProgram.Run("bag", "info", _folder["cut"]);
        Assert.Contains("/odom", cut.Succeeded());
        Assert.Contains("cut short", cut.Errors);
    }

    [Fact]
    public void Info_says_which_input_an_unused_topic_could_feed()
    {
        JsonArray topics = SetsProgram.Json("bag", "info", drive.Bag, "-r", "cmd_vel_teleop:=/cmd_vel")["topics"]!.AsArray();
        string Of(string name, string key) => topics.Single(topic => (string?)topic!["name"] == name)![key]!.ToJsonString();
        Assert.Equal(("[]", """["cmd_vel_teleop"]"""), (Of("/cmd_vel_teleop", "used_by"), Of("/cmd_vel_teleop", "could_feed")));
        Assert.Equal(("""["tracked_vehicle"]""", "[]"), (Of("/cmd_vel", "used_by"), Of("/cmd_vel", "could_feed")));
    }

    [Fact]
    public void The_log_and_the_report_of_a_part_count_time_from_the_bags_start()
    {
        Command run = SetsProgram.Run(
            "replay", "tracked_vehicle", drive.Bag, "--start", "1", "--end", "1.5", "--log-level", "info", "--report", _folder["a.html"]);
        run.Succeeded();
        Assert.Matches(@"\[1\.\d{3} s\] \[tracked_vehicle\]: ", run.Errors);
        JsonNode page = Reports.Browser.DataOf(_folder["a.html"])["run"]!;
        Assert.All([(double)page["start"]!, (double)page["end"]!], time => Assert.InRange(time, 1, 1.5));
    }

    [Fact]
    public void A_file_that_may_grow_no_more_ends_the_recording_and_not_the_run()
    {
        // The runtime keeps compiled code in a file of its own unless W^X is off.
        string[] sim = ["sim", "double_integrator", "-p", "planner.max_simulations:=20", "--record", _folder["full"], "--json"];
        Command run = Command.Run(
            "prlimit",
            ["--fsize=100000", "env", "DOTNET_EnableWriteXorExecute=0", SetsProgram.Start().FileName, .. sim]);
        Assert.True((bool)JsonNode.Parse(run.Succeeded())!["finished"]!);
        Assert.Contains("the recording has stopped", run.Errors);
        Assert.InRange(PlansIn(_folder["full"]), 1, (long)JsonNode.Parse(run.Output)!["plans"]! - 1);
    }

    [Fact]
    public void A_signal_leaves_no_unpacked_copy_behind()
    {
        Command.Run("zstd", Path.Join(drive.Bag, "drive_0.mcap"), "-o", _folder["packed"]).Succeeded();
        ProcessStartInfo start = SetsProgram.Start(
            "replay",
            "tracked_vehicle",
            _folder["packed"],
            "-p",
            "planner.max_simulations:=1000000");
        start.Environment["TMPDIR"] = _folder.Root;
        using var replay = new Background(start);
        Wait.Until(() => Directory.GetFiles(_folder.Root, "unpacked", SearchOption.AllDirectories).Length > 0);
        Command.Run("sh", "-c", $"kill {replay.Process.Id}").Succeeded();
        Wait.Until(() => Directory.GetDirectories(_folder.Root).Length == 0);
    }

    [Theory]
    [InlineData("1.0", 0)]
    [InlineData("0.9", 1)]
    public void Expect_gives_the_exit_code_and_the_JUnit_file(string speed, int failures)
    {
        Command run = SetsProgram.Run(
            "replay",
            "tracked_vehicle",
            drive.Bag,
            "--expect",
            drive.Bag,
            "--junit",
            _folder["a.xml"],
            "-p",
            $"robot.max_u_v:={speed}",
            "--json");
        XElement suite = XElement.Load(_folder["a.xml"]).Element("testsuite")!;
        Assert.Equal(
            (failures, failures, failures),
            (run.ExitCode, (int)suite.Attribute("failures")!, suite.Descendants("failure").Count()));
        Assert.Equal((string?)JsonNode.Parse(run.Output)!["first_difference"], (string?)suite.Descendants("failure").SingleOrDefault());
        Assert.Equal(failures > 0, run.Errors.Contains("was expected"));
    }

    [Theory]
    [InlineData("sim tracked_vehicle --record BAG", "never overwrites")]
    [InlineData("demo --record BAG", "never overwrites")]
    [InlineData("sim tracked_vehicle --record NEW -p sim.map:=absent.yaml", "absent.yaml")]
    [InlineData("replay spacecraft BAG --record NEW", "/craft0/odom")]
    [InlineData("replay tracked_vehicle BAG --start 0,5", "--start")]
    [InlineData("replay tracked_vehicle BAG/parameters.yaml", "not a ROS 2 bag")]
    public void Bad_input_is_refused_and_leaves_no_recording(string arguments, string cause)
    {
        Command run = SetsProgram.Run(arguments.Split(' ').Select(word => word == "NEW" ? _folder["new"] : word.Replace("BAG", drive.Bag)));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    /// <summary>The player does what <c>ros2 bag play --clock --loop</c> does, over DDS on loopback.</summary>
    [Fact]
    public void The_live_node_plans_under_a_looping_player_and_its_recording_outlasts_a_kill()
    {
        string space = $"/t{Guid.NewGuid():N}";
        ProcessStartInfo start = SetsProgram.Start(
            "node", "tracked_vehicle", "--record", _folder["live"], "-r", $"__ns:={space}", "-r", $"/clock:={space}/clock",
            "-p", "use_sim_time:=true", "-p", "planner.max_simulations:=50");
        var name = new NodeName("player", space);
        using var player = new DdsTransport(
            name,
            Logger.None,
            loopbackOnly: true,
            int.Parse(start.Environment["ROS_DOMAIN_ID"]!, CultureInfo.InvariantCulture));
        ConcurrentQueue<Plan> heard = new();
        player.Subscribe($"{space}/tracked_vehicle/plan", MessageType.Of<Plan>(), Qos.Default, plan => heard.Enqueue((Plan)plan));

        using (var node = new Background(start))
        {
            using Bag bag = Bag.Open(drive.Bag, Logger.None);
            var inputs = bag.Topics.Where(topic => topic.Name is "/odom" or "/hazard_map" or "/cmd_vel_teleop")
                .ToDictionary(topic => topic, topic => player.Advertise(space + topic.Name, topic.Type!, Qos.Latched));
            IPublisher clock = player.Advertise($"{space}/clock", MessageType.Of<Clock>(), Qos.Default);
            Wait.Until(() => inputs.Values.Append(clock).All(publisher => publisher.SubscriberCount > 0));
            Wait.Until(() =>
            {
                foreach (BagMessage message in bag.Read(inputs.Keys))
                {
                    clock.Publish(new Clock(message.Time));
                    inputs[message.Topic].Publish(message.Decode());
                    Thread.Sleep(10);
                }

                RosTime[] stamps = [.. heard.Where(plan => plan.Source == Plan.SOURCE_SEARCH).Select(plan => (RosTime)plan.Header.Stamp)];
                Assert.All(stamps, stamp => Assert.InRange(stamp - bag.Span.Start, 0, bag.Span.End - bag.Span.Start + 0.2));
                return stamps.Zip(stamps.Skip(1)).Any(pair => pair.Second < pair.First);
            });

            int published = heard.Count;
            Wait.Until(() => PlansIn(_folder["live"]) >= published);
            node.AssertRunning();
        }

        JsonNode replayed = SetsProgram.Json("replay", "tracked_vehicle", _folder["live"]);
        Assert.Equal("clock_topic", (string?)replayed["clock"]);
        Assert.False(File.Exists(_folder["live/metadata.yaml"]));
    }

    public void Dispose() => _folder.Dispose();

    private static long PlansIn(string folder)
    {
        using Bag bag = Bag.Open(folder, Logger.None);
        return bag.Topics.Where(topic => topic.Type == MessageType.Of<Plan>()).Sum(topic => topic.Count);
    }

    /// <summary>A short recorded simulation, which the tests share.</summary>
    public sealed class Drive : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Drive() =>
            SetsProgram.Json(
                "sim",
                "tracked_vehicle",
                "--record",
                Bag,
                "-p",
                "sim.route:=[2, 0]",
                "-p",
                "sim.course:=open",
                "-p",
                "planner.max_simulations:=50");

        public string Bag => _folder["drive"];

        public void Dispose() => _folder.Dispose();
    }
}
