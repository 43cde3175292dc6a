using System.Text.Json;
using System.Text.RegularExpressions;
using Sets.MessageGenerator;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Ros.Tests;

public sealed class MessageTests
{
    private static readonly Adaptation Sample = new(new Header(new(1, 2), "ab"), ["c"], [1.0]);

    [Fact]
    public void Numbers_are_aligned_to_their_size_from_the_end_of_the_header() => Assert.Equal(
        "00010000" + "01000000" + "02000000" + "0300000061620000" + "01000000" + "0200000063000000" + "01000000" + "000000000000F03F",
        Convert.ToHexString(Cdr.Serialize(Sample)));

    [Fact]
    public void Big_endian_is_read_too()
    {
        byte[] big = Convert.FromHexString(
            "00000000" + "00000001" + "00000002" + "0000000361620000" + "00000001" + "0000000263000000" + "00000001" + "3FF0000000000000");
        Assert.Equal(Cdr.Serialize(Sample), Cdr.Serialize(Cdr.Deserialize(Adaptation.MessageType, big)));
    }

    [Fact]
    public void Every_cut_of_a_message_is_refused()
    {
        byte[] bytes = Cdr.Serialize(Sample);
        Assert.All(Enumerable.Range(0, bytes.Length), length =>
            Refusal.Says(() => Cdr.Deserialize(Adaptation.MessageType, bytes.AsMemory(0, length)), "sets_msgs/msg/Adaptation"));
    }

    [Fact]
    public void A_length_is_refused_before_its_memory_is_taken()
    {
        byte[] map = Cdr.Serialize(new OccupancyGrid());
        BitConverter.TryWriteBytes(map.AsSpan(^4), 2_000_000_000);
        byte[] path = [.. Cdr.Serialize(new NavMsgs.Path())[..^4], .. BitConverter.GetBytes(1_000_001), .. new byte[1_000_001]];

        long before = GC.GetAllocatedBytesForCurrentThread();
        Refusal.Says(() => Cdr.Deserialize(OccupancyGrid.MessageType, map), "end inside data");
        Refusal.Says(() => Cdr.Deserialize(NavMsgs.Path.MessageType, path), "poses", "limit");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_fixed_array_of_the_wrong_length_is_not_sent() =>
        Refusal.Says(() => Cdr.Serialize(new PoseWithCovariance { Covariance = [1] }), "covariance has 1 items");

    [Fact]
    public void A_schema_has_each_nested_definition_once() =>
        Assert.Equal(
            ["MSG: geometry_msgs/Vector3"],
            Twist.MessageType.Schema.Split('\n').Where(line => line.StartsWith("MSG", StringComparison.Ordinal)));

    /// <summary>The hashes are those that ROS 2 Jazzy's own generator gives.</summary>
    [Theory]
    [InlineData("nav_msgs/msg/Odometry", "RIHS01_3cc97dc7fb7502f8714462c526d369e35b603cfc34d946e3f2eda2766dfec6e0")]
    [InlineData("visualization_msgs/msg/MarkerArray", "RIHS01_86cb8800b6fb05b5eff1abd7a56f62a5641d3ae9a1c29e78e67e704f1d067dcf")]
    [InlineData("rmw_dds_common/msg/NodeEntitiesInfo", "RIHS01_8ffef65ee2d088c63b1e8fcd31e800ba9fc8dbe0ee15ca60d1676de5218087a7")]
    [InlineData("lifecycle_msgs/srv/GetState_Request", "RIHS01_77a9c844e7975f15bc2221e8bbebafc4d118afb78c7f7071eef91f83f940f2f6")]
    public void Type_hashes_are_ross(string type, string hash) => Assert.Equal(hash, MessageType.Find(type)!.Hash);

    /// <summary>How the hashes begin that rosidl gives to the files of Nav2 1.1.20, 1.2.10, 1.3.13, 1.4.2, 1.5.1 and its main.</summary>
    [Theory]
    [InlineData("humble", "e9381f2a", "6acfb8cf", "9d1f6fa2", "d324f783", "a15bc960", "3f400870")]
    [InlineData("iron", "e9381f2a", "29e878e4", "9d1f6fa2", "a4dfc2a2", "2fbbcea2", "3f400870")]
    [InlineData("jazzy", "e9381f2a", "c59f178c", "9d1f6fa2", "a4dfc2a2", "b5ec36b0", "3f400870")]
    [InlineData("kilted", "e9381f2a", "c59f178c", "9d1f6fa2", "a4dfc2a2", "b5ec36b0", "3f400870")]
    [InlineData("lyrical", "e9381f2a", "c59f178c", "2c1b4ec1", "a1927f17", "b5ec36b0", "98d6d4ee")]
    [InlineData("rolling", "e9381f2a", "c59f178c", "2c1b4ec1", "a1927f17", "b5ec36b0", "98d6d4ee")]
    public void Nav2s_actions_have_the_layout_of_each_distribution(string distribution, params string[] hashes)
    {
        string[] actions = ["NavigateToPose", "FollowPath"], parts = ["SendGoal_Request", "GetResult_Response", "FeedbackMessage"];
        var types = actions.SelectMany(action => parts.Select(part => MessageType.Find($"nav2_msgs/action/{action}_{part}")!));
        Assert.Equal(hashes, types.Select(type => type.HashIn(distribution)["RIHS01_".Length..][..8]));
    }

    [Fact]
    public void A_field_of_another_distribution_does_not_travel()
    {
        var sent = new Nav2Msgs.FollowPathGoal { ProgressCheckerId = "a", PathHandlerId = "b" };
        var heard = (Nav2Msgs.FollowPathGoal)Cdr.Deserialize(Nav2Msgs.FollowPathGoal.MessageType, Cdr.Serialize(sent));
        Assert.Equal(Distribution.Reaches(Distribution.Current, "iron") ? "a" : "", heard.ProgressCheckerId);
        Assert.Equal(Distribution.Reaches(Distribution.Current, "lyrical") ? "b" : "", heard.PathHandlerId);
    }

    [Fact]
    public void An_action_needs_its_three_parts() =>
        Assert.Contains("two lines", Assert.Throws<FormatException>(() => DefinitionParser.Parse("a_msgs", "A.action", "---")).Message);

    [Fact]
    public void Every_type_has_the_hash_that_a_sourced_ros_gives_it()
    {
        var hashes = (Environment.GetEnvironmentVariable("AMENT_PREFIX_PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(prefix => MessageType.Names.Select(name => $"{prefix}/share/{Regex.Replace(name, "_(Request|Goal)$", "")}.json"))
            .Where(File.Exists)
            .SelectMany(path => JsonElement.Parse(File.ReadAllText(path)).GetProperty("type_hashes").EnumerateArray())
            .Select(entry =>
                (Type: MessageType.Find(entry.GetProperty("type_name").GetString()!), Hash: entry.GetProperty("hash_string").GetString()))
            .Where(entry => entry.Type is not null).Distinct().ToArray();

        Assert.SkipWhen(hashes.Length == 0, "No ROS 2 with type hashes is sourced");
        Assert.All(hashes, entry => Assert.Equal(entry.Hash, entry.Type!.Hash));
    }

    [Theory]
    [InlineData("float64 x\nfloat64 x", "line 2, 'float64 x': the name is taken")]
    [InlineData("double x", "double is not a supported type")]
    [InlineData("Point[3] corners", "can only hold numbers")]
    [InlineData("uint8 BIG=256", "256 is not a uint8")]
    [InlineData("int32<=3 x", "only a string takes a bound")]
    [InlineData("float64 CamelCase", "expected 'type lower_case_name'")]
    public void A_bad_definition_is_refused_with_its_line(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => DefinitionParser.Parse("a_msgs", "A.msg", text)).Message);
}
