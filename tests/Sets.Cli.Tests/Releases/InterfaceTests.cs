using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Sets.Ros;
using static Sets.Cli.Tests.Releases.FirstRelease;

namespace Sets.Cli.Tests.Releases;

/// <summary>A program that was written against v0.1.0 keeps working.</summary>
public sealed class InterfaceTests
{
    [Fact]
    public void Its_example_of_a_new_robot_builds_unchanged_and_reaches_the_goal()
    {
        using var folder = new TempFolder();
        Car.Build(folder, Text("car/car.csproj"), Text("car/Program.cs"));

        // The reward is 0.12 at the start, and at most 0.5 short of the pillar's far side.
        JsonNode summary = JsonNode.Parse(Command.Run(Car.Start(folder, "--sim")).Succeeded())!;
        Assert.Equal(0, (int)summary["violations"]!);
        Assert.InRange((double)summary["mean_reward"]!, 0.7, 1);
    }

    /// <summary>The analyzers of <c>tests/lint</c> hold the code to these lists.</summary>
    [Fact]
    public void Its_public_API_is_still_listed_and_its_classes_have_no_new_abstract_member()
    {
        string[] then = File.ReadAllLines(PathOf("api.txt"));
        string[] now =
            [.. Directory.GetFiles(Checkout.File("src"), "PublicAPI.*.txt", SearchOption.AllDirectories).SelectMany(File.ReadLines)];

        Assert.Empty(then.Except(now));
        Assert.DoesNotContain(now, line => line.StartsWith("*REMOVED*", StringComparison.Ordinal));
        Assert.DoesNotContain(now.Except(then), line => then.Contains(Regex.Match(line, @"^abstract ([\w.]+)\.\w+[<(.]").Groups[1].Value));
    }

    [Fact]
    public void Each_command_has_its_arguments_flags_and_choices() => Assert.All(Directory.GetFiles(PathOf("help")), file =>
    {
        // The usage line, each spelling of a flag with whether it takes a value, and the words that a value may be.
        static IEnumerable<string> Grammar(string help) =>
        [
            Regex.Match(help, @"Usage:\s+(.*)").Groups[1].Value,
            .. from line in Regex.Matches(help, @"(?m)^  (-[^\s,]+(?:, -[^\s,]+)*)(?: <(\S+)>)?")
               from flag in line.Groups[1].Value.Split(", ")
               from value in line.Groups[2].Value.Contains('|') ? line.Groups[2].Value.Split('|') : [$"{line.Groups[2].Success}"]
               select $"{flag} {value}",
        ];

        string[] then = [.. Grammar(File.ReadAllText(file))];
        Assert.Contains("--help False", then);
        Assert.Empty(then.Except(Grammar(Run([.. Path.GetFileNameWithoutExtension(file).Split('_'), "--help"]).Succeeded())));
    });

    [Fact]
    public void Each_message_has_its_layout() =>
        Assert.All(Lines("messages.txt"), words => Assert.Equal(words[1], MessageType.Find(words[0])?.HashIn("jazzy")));

    [Theory]
    [MemberData(nameof(FirstRelease.Robots), MemberType = typeof(FirstRelease))]
    public void Each_node_has_its_topics_and_services_with_their_types_and_QoS(string robot)
    {
        List<string> now = [];
        var bus = new MemoryBus();
        RobotKind kind = Kinds.Named(robot);
        var arguments = RosArguments.Parse("-r", "__ns:=/ns", "--ros-args", "--disable-stdout-logs");
        Spy Connect(string role, string name) => new(bus.Connect(), name, line => now.Add($"{robot} {role} {line}"));
        using var setup = new NodeSetup(kind, arguments);
        using var node = new PlannerNode(setup, () => Connect("node", robot), realTime: false);
        using var plant = new Simulator(setup, new($"{robot}_sim", "/ns"), $"/ns/{robot}", Connect("sim", $"{robot}_sim"));
        if (kind.ControllerName is { } name)
        {
            using var own = new NodeSetup(kind, arguments, name: name);
            new ControllerNode(own, Connect("controller", name)).Dispose();
        }

        Assert.Empty(Lines("topics.txt", isConfig: true).Where(words => words[0] == robot).Select(w => string.Join(' ', w)).Except(now));
    }

    /// <summary>ROS's tools read a package.xml as it stands, so it cannot take the version from Directory.Build.props.</summary>
    [Fact]
    public void The_ROS_packages_have_the_version_of_the_program() => Assert.Equal(
        [Run("--version").Succeeded().Trim()],
        Directory.GetFiles(Checkout.File("ros2_ws/src"), "package.xml", SearchOption.AllDirectories)
            .Select(file => XElement.Load(file).Element("version")!.Value).Distinct());

    private sealed class Spy(ITransport inner, string node, Action<string> note) : ForwardingTransport(inner), ITransport
    {
        public override IPublisher Advertise(string topic, MessageType type, Qos qos)
        {
            note($"publisher {Relative(topic)} {type} {qos.Reliability} {qos.Durability} {qos.Depth}");
            return base.Advertise(topic, type, qos);
        }

        public override void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive) =>
            note($"subscription {Relative(topic)} {type} {qos.Reliability} {qos.Durability} {qos.Depth}");

        void ITransport.Serve(string service, ServiceType type, ServiceHandler handle) =>
            note($"service {Relative(service)} {type.Request}");

        private string Relative(string name) => name.Replace($"/ns/{node}/", "~/").Replace("/ns/", "");
    }
}
