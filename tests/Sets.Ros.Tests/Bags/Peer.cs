using System.Globalization;
using System.Text.Json.Nodes;
using Sets.Ros.Bags;

namespace Sets.Ros.Tests.Bags;

/// <summary>The scripts in tests/peers, which read and write bags with Foxglove's libraries.</summary>
internal static class Peer
{
    public static string Run(string script, params IEnumerable<string> arguments) =>
        Command.Run(Checkout.File("tests/peers/run"), arguments.Prepend(script)).Succeeded();

    /// <summary>Each MCAP layout of the numbered messages, by name.</summary>
    public static Dictionary<string, byte[]> Layouts(int count, int chunkBytes)
    {
        using var folder = new TempFolder();
        Run("write", folder.Root, $"{count}", $"{chunkBytes}");
        return Directory.GetFiles(folder.Root).Order().ToDictionary(path => Path.GetFileNameWithoutExtension(path), File.ReadAllBytes);
    }

    /// <summary>Asserts that the peer finds the same messages in a file, and decodes those of our types to the same values.</summary>
    /// <returns>What the peer says of the file, and of each message that was compared.</returns>
    public static (JsonNode File, List<JsonNode> Compared) AssertReadsAs(Bag bag, string file)
    {
        JsonNode[] lines = [.. Run("read", file).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
        Assert.Equal(lines.Length - 1, bag.Count);
        List<JsonNode> compared = [];
        foreach ((BagMessage ours, JsonNode theirs) in bag.Read(bag.Topics).Zip(lines[1..]))
        {
            Assert.Equal(
                ((string?)theirs["topic"], (string?)theirs["type"], (string?)theirs["time"]),
                (ours.Topic.Name, ours.Topic.TypeName, $"{ours.Time.Nanoseconds}"));
            if (ours.Topic.Type is not null)
            {
                var leaves = new Leaves();
                ours.Decode().Visit(leaves);
                IEnumerable<object> expected = theirs["values"]!
                    .AsArray()
                    .Select(leaf => leaf!.AsValue().TryGetValue(out string? text) ? text : (object)(double)leaf);
                Assert.True(
                    expected.SequenceEqual(leaves.All),
                    $"{ours.Topic.Name}: {theirs["values"]!.ToJsonString()} against {string.Join(",", leaves.All)}");
                compared.Add(theirs);
            }
        }

        return (lines[0], compared);
    }

    /// <summary>A message's strings and numbers in order, as the peer prints them.</summary>
    private sealed class Leaves : IFieldVisitor
    {
        public List<object> All { get; } = [];

        public void Value<T>(Field field, ref T value)
            where T : unmanaged
        {
            // The byte that stands for an empty message is no value.
            if (field.Name == "structure_needs_at_least_one_member")
            {
                return;
            }

            double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
            All.Add(double.IsFinite(number) ? number : number.ToString(CultureInfo.InvariantCulture));
        }

        public void Values<T>(Field field, ref T[] values)
            where T : unmanaged => Array.ForEach(values, value => Value(field, ref value));

        public void Text(Field field, ref string value) => All.Add(value);

        public void Texts(Field field, ref string[] values) => All.AddRange(values);

        public void Message<T>(Field field, ref T value)
            where T : class, IMessage => value.Visit(this);

        public void Messages<T>(Field field, ref T[] values)
            where T : class, IMessage => Array.ForEach(values, value => value.Visit(this));
    }
}
