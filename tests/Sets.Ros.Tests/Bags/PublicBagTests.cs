using System.Security.Cryptography;
using Serilog.Core;
using Sets.Ros.Bags;

namespace Sets.Ros.Tests.Bags;

/// <summary>Recordings that rosbag2, Nav2 and the rosbags library made.</summary>
public class PublicBagTests
{
    [Theory]
    [InlineData("all_types_mcap")]
    [InlineData("all_types_sqlite")]
    [InlineData("empty")]
    [InlineData("split_sqlite")]
    [InlineData("talker_zstd_chunks")]
    [InlineData("whole_file_zstd")]
    public void A_bag_has_the_counts_in_its_metadata_and_is_left_as_it_was(string name)
    {
        string folder = Checkout.Shared($"data/bags/{name}");
        string[] State() =>
            [.. Directory.GetFiles(folder).Order().Select(path => path + Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))))];
        string[] before = State();
        YamlMap metadata = Yaml.Load(Path.Join(folder, "metadata.yaml")).AsMap("")["rosbag2_bagfile_information"].AsMap("");
        var stated = metadata["topics_with_message_count"]
            .AsList("")
            .Cast<YamlMap>()
            .ToDictionary(
                entry => "/" + entry["topic_metadata"].AsMap("")["name"].AsText("").TrimStart('/'),
                entry => entry["message_count"].AsInteger(""));

        foreach (bool checksAll in new[] { false, true })
        {
            using Bag bag = Bag.Open(folder, Logger.None, checksAll);
            (string Name, RosTime Time)[] read = [.. bag.Read(bag.Topics).Select(message => (message.Topic.Name, message.Time))];
            Assert.Equal(stated, bag.Topics.ToDictionary(topic => topic.Name, topic => topic.Count));
            Assert.All(stated, topic => Assert.Equal(topic.Value, read.Count(message => message.Name == topic.Key)));
            Assert.Equal(read.OrderBy(message => message.Time), read);
            Assert.Empty(bag.Warnings);
        }

        Assert.Equal(before, State());
    }

    [Theory]
    [InlineData("all_types_mcap/test_bag_mcap.mcap", 30)]
    [InlineData("all_types_sqlite/test_bag_sqlite3.db3", 30)]
    [InlineData("talker_zstd_chunks/talker.mcap", 10)]
    [InlineData("whole_file_zstd/_tmp_cm_bag_0.mcap.zstd", 462)]
    public void Every_message_of_our_types_decodes_as_Foxglove_decodes_it(string file, int least)
    {
        string path = Checkout.Shared($"data/bags/{file}");
        using Bag bag = Bag.Open(path, Logger.None);
        Assert.InRange(Peer.AssertReadsAs(bag, path).Compared.Count, least, bag.Count);
    }
}
