using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Sets.Ros.Bags;

namespace Sets.Onboard;

/// <summary>
/// What our recordings hold beyond rosbag2's format, in one MCAP metadata record: all that is needed to start the same node.
/// </summary>
/// <param name="Robot">Its kind's name.</param>
/// <param name="Parameters">The effective values at the start, as a parameter file.</param>
/// <param name="Remaps">The rules, one a line.</param>
internal sealed record RecordedNode(string Robot, string Parameters, string Remaps)
{
    public const string NoteName = "sets";
    public const int Version = 1;

    public IEnumerable<RemapRule> Rules => Remaps.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(RemapRule.Parse);

    public static RecordedNode Of(NodeSetup setup) =>
        new(setup.Kind.Name, setup.Parameters.ToYaml(), string.Join('\n', setup.Arguments.Remaps));

    /// <summary>Null for another recorder's bag, and with a warning where the record is damaged: MCAP has no checksum for it.</summary>
    /// <exception cref="BadInputException">A newer version wrote it.</exception>
    public static RecordedNode? In(Bag bag)
    {
        if (!bag.Notes.TryGetValue(NoteName, out IReadOnlyDictionary<string, string>? note))
        {
            return null;
        }

        string Text(string key) => note.GetValueOrDefault(key, "");
        if (int.TryParse(Text("version"), CultureInfo.InvariantCulture, out int version) && version > Version)
        {
            throw new BadInputException(
                $"{bag.Path}: its '{NoteName}' record has version {version}, and this program reads version {Version}. Use a newer sets");
        }

        var node = new RecordedNode(Text("robot"), Text("parameters"), Text("remaps"));
        if (node.ToNote().All(entry => Text(entry.Key) == entry.Value))
        {
            return node;
        }

        bag.Warn($"the recorded parameters and remaps are damaged, and are not used. A recording's {Recording.ParametersName} has a copy");
        return null;
    }

    public Dictionary<string, string> ToNote() => new()
    {
        ["version"] = $"{Version}",
        ["robot"] = Robot,
        ["parameters"] = Parameters,
        ["remaps"] = Remaps,
        ["crc32"] = $"{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(Robot + Parameters + Remaps)):x8}",
    };

    /// <summary>
    /// The recorded node's arguments, under the user's. The recorded <c>sim.map</c> is not one: the node had the map in the bag, or none.
    /// </summary>
    public RosArguments Under(RosArguments arguments, string bagPath) => arguments.Over(
        [ParameterSource.FromRecording($"the parameters in {bagPath}", Parameters, leftOut: "sim.map")], Rules);
}
