using System.Text.Json.Nodes;
using Serilog.Core;
using Sets.Ros.Bags;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;

namespace Sets.Ros.Tests.Bags;

public sealed class RecorderTests : IDisposable
{
    private static readonly RecordedTopic[] Topics =
    [
        .. new[] { "/even", "/odd" }.Select(name => new RecordedTopic(name, MessageType.Of<Vector3>(), [Qos.Default])),
    ];

    private readonly TempFolder _folder = new();
    private readonly LogLines _log = new();

    private string Folder => _folder["run"];

    [Fact]
    public void An_actions_own_topics_are_not_recorded()
    {
        using (var recorder = new Recorder(_log.Logger))
        {
            recorder.Start(() => new BagWriter(Folder));
            using var node = new RecordingTransport(new MemoryBus().Connect(), recorder);
            node.Advertise("/go/_action/status", Vector3.MessageType, Qos.Default).Publish(new Vector3());
            node.Advertise("/kept", Vector3.MessageType, Qos.Default).Publish(new Vector3());
        }

        using Bag bag = Bag.Open(Folder, Logger.None);
        Assert.Equal("/kept", Assert.Single(bag.Topics).Name);
    }

    [Fact]
    public void Foxglove_reads_every_type_with_its_schema_QoS_index_and_checksums()
    {
        // ParameterType and Empty have no fields, and no node publishes them.
        string[] types =
            [.. MessageType.Names.Where(name => name.Contains("/msg/") && name.Split('/')[^1] is not ("ParameterType" or "Empty"))];
        var bus = new MemoryBus();
        using (var recorder = new Recorder(_log.Logger))
        {
            var writer = new BagWriter(Folder);
            writer.AddNote("site", new Dictionary<string, string> { ["weather"] = "rain" });
            recorder.Start(() => writer);
            using var node = new RecordingTransport(bus.Connect(), recorder);
            node.Subscribe("/map", MessageType.Of<OccupancyGrid>(), Qos.BestAvailable, message => ((OccupancyGrid)message).Data = []);
            bus.Connect()
                .Advertise("/map", MessageType.Of<OccupancyGrid>(), Qos.Latched)
                .Publish(new OccupancyGrid { Data = new sbyte[800_000] });
            bus.Deliver();
            foreach ((int i, string name) in types.Index())
            {
                bus.Clock.Set(Numbered.TimeOf(i));
                node.Advertise($"/t{i}", MessageType.Find(name)!, Qos.SensorData)
                    .Publish(RandomMessage.Of(MessageType.Find(name)!, new Random(i)));
            }
        }

        using Bag bag = Bag.Open(Folder, Logger.None);
        (JsonNode file, List<JsonNode> messages) = Peer.AssertReadsAs(bag, _folder["run/run_0.mcap"]);
        Assert.Equal((1 + types.Length, 1 + types.Length), (messages.Count, (int)file["counted"]!));
        Assert.Equal(("ros2", "rain"), ((string?)file["profile"], (string?)file["notes"]!["site"]!["weather"]));
        Assert.True((int)file["chunks"]! > 1 && file["checksums"]!.AsArray().All(checksum => (uint)checksum! != 0));
        Assert.InRange(messages[0]["values"]!.AsArray().Count, 800_000, 800_100);
        Assert.Contains("reliability: 1\n  durability: 1", (string?)messages[0]["qos"]);
        Assert.Contains("reliability: 2\n  durability: 2", (string?)messages[1]["qos"]);
        Assert.Empty(bag.Warnings);
    }

    [Fact]
    public void Messages_reach_the_disk_while_the_recording_goes_on()
    {
        using var recorder = new Recorder(_log.Logger);
        recorder.Start(() => new BagWriter(Folder));
        Add(recorder, Numbered.All.Take(10));
        Wait.Until(() => Record.Exception(() => Assert.Equal(Numbered.All.Take(10), Numbered.Read(Folder).Numbers)) is null);
    }

    [Fact]
    public void A_full_disk_ends_the_recording_and_leaves_what_was_written()
    {
        using (var recorder = new Recorder(_log.Logger))
        {
            Add(recorder, Numbered.All);
            recorder.Start(() => new BagWriter(Folder, path => new Disk(path) { Room = 30_000 }));
            Wait.Until(() => !_log.Lines.IsEmpty);
            AddMaps(recorder, mayWait: true);
        }

        Assert.Contains("No space left", Assert.Single(_log.Lines));
        List<int> numbers = Numbered.Read(Folder).Numbers;
        Assert.Equal(Numbered.All.Take(Math.Max(numbers.Count, 400)), numbers);
    }

    [Fact]
    public void A_disk_that_is_full_from_the_start_ends_only_the_recording()
    {
        const int NoSpace = 28;
        using var recorder = new Recorder(_log.Logger);
        Assert.False(recorder.Start(() => new BagWriter(Folder, _ => throw new IOException("No space left on device", NoSpace))));
        AddMaps(recorder, mayWait: true);
        Assert.Contains("No space left", Assert.Single(_log.Lines));
        Refusal.Says(() => recorder.Start(() => new BagWriter(Folder, _ => throw new UnauthorizedAccessException("denied"))), "denied");
    }

    /// <summary>rosbag2 refuses a version 5 file that lacks any of these keys, and picks its storage plugin by the identifier.</summary>
    [Fact]
    public void The_metadata_is_what_rosbag2_reads()
    {
        using (var recorder = new Recorder(_log.Logger))
        {
            recorder.Start(() => new BagWriter(Folder));
            Add(recorder, [0, 2]);
        }

        const string Infinite = "{sec: 9223372036, nsec: 854775807}";
        const string Times = "starting_time: {nanoseconds_since_epoch: 1000000000000}, duration: {nanoseconds: 2000000}, message_count: 2";
        const string Expected = $$"""
            rosbag2_bagfile_information: {
              version: 5, storage_identifier: mcap, compression_format: "", compression_mode: "", {{Times}},
              relative_file_paths: [run_0.mcap], files: [{path: run_0.mcap, {{Times}} }],
              topics_with_message_count: [{message_count: 2, topic_metadata: {
                name: /even, type: geometry_msgs/msg/Vector3, serialization_format: cdr, offered_qos_profiles: "[{
                  history: 1, depth: 10, reliability: 1, durability: 2, deadline: {{Infinite}}, lifespan: {{Infinite}},
                  liveliness: 1, liveliness_lease_duration: {{Infinite}}, avoid_ros_namespace_conventions: false}]"} }] }
            """;
        Assert.Equal(Leaves(Yaml.Parse(Expected, "expected"), "").Order(), Leaves(Yaml.Load(_folder["run/metadata.yaml"]), "").Order());
    }

    [Fact]
    public void A_disk_that_hangs_loses_messages_and_holds_nobody_up()
    {
        using var spinning = new ManualResetEventSlim();
        using (var recorder = new Recorder(_log.Logger))
        {
            recorder.Start(() => new BagWriter(Folder, path => new Disk(path) { Spinning = spinning }));
            AddMaps(recorder, mayWait: false);
            spinning.Set();
        }

        using Bag bag = Bag.Open(Folder, Logger.None);
        Assert.Equal(7, bag.Count);
        Assert.Contains("lacks 3 messages", Assert.Single(_log.Lines));
    }

    [Fact]
    public void A_recording_overwrites_nothing()
    {
        string kept = _folder.Write("run/.notes", "mine");
        Refusal.Says(() => new BagWriter(Folder), Folder, "never overwrites");
        Refusal.Says(() => new BagWriter(kept), "never overwrites");
        Refusal.Says(() => new BagWriter(kept + "/below"), "cannot record");
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Each value with its path. The QoS is YAML within a string.</summary>
    private static IEnumerable<string> Leaves(YamlNode node, string path) => node switch
    {
        YamlMap map => map.Entries.SelectMany(entry => Leaves(entry.Value, $"{path}/{entry.Key.Text}")),
        YamlList list => list.Items.SelectMany((item, index) => Leaves(item, $"{path}/{index}")),
        _ when path.EndsWith("profiles", StringComparison.Ordinal) => Leaves(Yaml.Parse(node.AsText(path), path), $"{path} as text"),
        _ => [$"{path}: {node.AsText(path)}"],
    };

    private static void Add(Recorder recorder, IEnumerable<int> numbers) =>
        numbers.ToList().ForEach(i => recorder.Add(Topics[i % 2], Numbered.TimeOf(i), new Vector3(i, -i, 0.5), mayWait: false));

    /// <summary>Ten, of which the queue has room for seven.</summary>
    private static void AddMaps(Recorder recorder, bool mayWait)
    {
        var map = new OccupancyGrid { Data = new sbyte[Recorder.QueueBytes / 8] };
        var topic = new RecordedTopic("/map", MessageType.Of<OccupancyGrid>(), [Qos.Latched]);
        Enumerable.Range(0, 10).ToList().ForEach(i => recorder.Add(topic, Numbered.TimeOf(i), map, mayWait));
    }

    /// <summary>A file that runs out of room, or whose writes wait.</summary>
    private sealed class Disk(string path) : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0)
    {
        public int Room { get; init; } = int.MaxValue;

        public ManualResetEventSlim? Spinning { get; init; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Spinning?.Wait();
            int fitting = Math.Min(count, Room - (int)Position);
            base.Write(buffer, offset, fitting);
            if (fitting < count)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
