using System.Text;
using Serilog.Core;
using Sets.MessageGenerator;

namespace Sets.Ros.Tests;

[Trait("Kind", "Fuzz")]
public sealed class FuzzTests
{
    private static readonly string[] YamlWords =
    [
        "[", "]", "{", "}", ": ", ",", "- ", "\n", "\n  ", "\t", "\r\n", "\"", "'", "#", "&a ", "*a", "!!str ", "? ", "|\n", ">-\n",
        "---\n", "...\n",
        "%YAML 1.1\n", "\\u", "\\UFFFFFFFF", "\\x", "<<: ", "/**", "ros__parameters", ".nan", "1e999", "0x", "-", ".", "~/", "\uFEFF",
        "\u2028",
    ];

    [Fact]
    public void Cdr_is_read_or_refused_and_what_is_read_can_be_written()
    {
        // The first byte picks the type, so a mutation can also read one type's bytes as another's.
        MessageType[] types = [.. MessageType.Names.Select(name => MessageType.Find(name)!)];
        var random = new Random(3);
        byte[][] samples = [.. types.Select((type, index) => (byte[])[(byte)index, .. Cdr.Serialize(RandomMessage.Of(type, random))])];

        Fuzz.Bytes<BadInputException>(samples, bytes =>
        {
            MessageType type = types[bytes.FirstOrDefault() % types.Length];
            byte[] written = Cdr.Serialize(Cdr.Deserialize(type, bytes.AsMemory(Math.Min(1, bytes.Length))));
            Assert.True(written.AsSpan().SequenceEqual(Cdr.Serialize(Cdr.Deserialize(type, written))));
        });
    }

    [Fact]
    public void Definitions_become_source_or_are_refused()
    {
        var samples = Directory.GetFiles(Checkout.File("msg"), "*.*", SearchOption.AllDirectories).Order()
            .Where(path => Path.GetExtension(path) is ".msg" or ".srv").Select(File.ReadAllText);
        string[] words =
            ["[", "]", "[]", "<=", "[<=3]", "[3]", "=", " ", "\n", "#", "/", "_", "---", "string", "bool", "-1", "1e999", "999999999999"];

        Fuzz.Text<FormatException>(samples, words, text => Array.ForEach(
            DefinitionParser.Parse("fuzz_msgs", text.Contains("---", StringComparison.Ordinal) ? "A.srv" : "A.msg", text),
            definition => SourceWriter.Message(definition)));
    }

    [Fact]
    public void Arguments_are_taken_or_refused()
    {
        string[] samples =
        [
            "node robot --ros-args -r __node:=planner -r __ns:=/fleet -r odom:=~/in -r planner:rostopic://a:={node}/b --log-level "
                + "debug -- --json",
            "-p planner.rate:=5e-06 -p route:=[1,2] --param=planner:name:='a' -p planner:={horizon:\t3} -p map:=a/b -e x "
                + "--disable-rosout-logs",
        ];
        string[] words =
            [" ", " -p ", " -r ", " -- ", " --ros-args ", ":=", ":", "://", "/", "~", "{ns}", "*", "__ns", "__node", .. YamlWords];

        Fuzz.Text<BadInputException>(samples, words, line =>
        {
            RosArguments arguments = RosArguments.Parse(line.Split(' '));
            NodeName name = arguments.NameOf("planner");
            arguments.LogLevelOf(name);
            RemapRule.Resolve(arguments.Remaps, name, RemapTarget.Topic, "odom");
            new SampleParameters(name, arguments.Parameters).Set.RefuseUnknown(Logger.None);
        });
    }

    [Fact]
    public void Parameter_files_are_refused_or_print_as_a_file_that_gives_the_same_values()
    {
        string[] samples =
        [
            "/**:\n  ros__parameters:\n    planner:\n      rate: 5e-06 # slow\n      horizon: 3\n"
                + "    route: [1, 1.1]\n    name: \"a\\tb\"\n",
            "%YAML 1.1\n---\nplanner:\n  ros__parameters: &all\n    map: 'a b.yaml'\n    route: &r\n    - 1\n    - .3\n/*: "
                + "{ros__parameters: *all}\n",
            "/**/planner: {ros__parameters: {planner.method: UD-MCTS, enabled: True, name: !!str 5, tags: [a, 'b']}}",
        ];

        Fuzz.Bytes<BadInputException>(
            [.. samples.Select(Encoding.UTF8.GetBytes), Encoding.Unicode.GetBytes(samples[0])],
            bytes =>
            {
                ParameterSet set = new SampleParameters(ParameterSource.FromText("fuzz.yaml", TextFile.Decode(bytes), "/folder")).Set;
                set.RefuseUnknown(Logger.None);
                string printed = set.ToYaml();
                Assert.Null(Record.Exception(() =>
                    Assert.Equal(printed, new SampleParameters(ParameterSource.FromText("printed.yaml", printed, "/other")).Set.ToYaml())));
            },
            [.. YamlWords.Select(Encoding.UTF8.GetBytes)]);
    }
}
