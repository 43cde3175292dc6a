using Serilog.Events;

namespace Sets.Ros.Tests;

public sealed class RosArgumentsTests
{
    [Fact]
    public void What_ros2_launch_passes_is_taken_and_the_rest_is_left_in_order()
    {
        RosArguments arguments = Parse(
            "node robot --ros-args --log-level WARN -e /a --disable-rosout-logs --enable-external-lib-logs -- --json "
            + "--ros-args -r __node:=pilot -r __ns:=/fleet/one --param=enabled:=true --typo");

        Assert.Equal(["node", "robot", "--json", "--typo"], arguments.Remaining);
        Assert.Equal("/fleet/one/pilot", arguments.NameOf("planner").FullName);
        Assert.Equal(LogEventLevel.Warning, arguments.LogLevelOf(new NodeName("any")));
        Assert.Equal((false, true), (arguments.LogsToRosout, arguments.LogsToConsole));
        Assert.True(new SampleParameters(arguments.Parameters).Enabled.Value);
    }

    [Theory]
    [InlineData("", "odom", "/ns/planner", "/ns/odom")]
    [InlineData("", "~/plan", "/ns/planner", "/ns/planner/plan")]
    [InlineData("", "/tf", "/ns/planner", "/tf")]
    [InlineData("-r /tf:=tf", "/tf", "/ns/planner", "/ns/tf")]
    [InlineData("-r /ns/odom:=/a", "odom", "/ns/planner", "/a")]
    [InlineData("-r /odom:=/a", "odom", "/ns/planner", "/ns/odom")]
    [InlineData("-r odom:=a -r odom:=b -r a:=c", "odom", "/ns/planner", "/ns/a")]
    [InlineData("-r other:odom:=a -r planner:odom:=~/b", "odom", "/ns/planner", "/ns/planner/b")]
    [InlineData("-r rosservice://odom:=a -r rostopic://odom:={node}/b", "odom", "/ns/planner", "/ns/planner/b")]
    [InlineData("-r __name:=pilot -r __node:=late -r ~/plan:=/p -r pilot:__ns:=/x", "/x/pilot/plan", "/x/pilot", "/p")]
    [InlineData("-r other:__node:=pilot", "~", "/ns/planner", "/ns/planner")]
    public void Names_resolve_by_rcls_rules(string line, string topic, string node, string resolved)
    {
        RosArguments arguments = Parse($"{line} -r __ns:=/ns");
        NodeName name = arguments.NameOf("planner");
        Assert.Equal((node, resolved), (name.FullName, RemapRule.Resolve(arguments.Remaps, name, RemapTarget.Topic, topic)));
    }

    [Fact]
    public void The_most_specific_log_level_wins()
    {
        RosArguments arguments = Parse("--log-level fleet.planner:=debug --log-level fleet:=warn --log-level error --log-level rcl:=fatal");
        NodeName[] nodes = [new("planner", "/fleet"), new("planner2", "/fleet"), new("planner")];
        Assert.Equal(
            [LogEventLevel.Debug, LogEventLevel.Warning, LogEventLevel.Error], nodes.Select(node => arguments.LogLevelOf(node)!.Value));
    }

    [Theory]
    [InlineData("-p", "-p needs a value")]
    [InlineData("-p rate=5", "expected name:=value")]
    [InlineData("-p route:=[1,2", "-p route:=[1,2: not valid YAML")]
    [InlineData("-r odom", "expected from:=to")]
    [InlineData("-r odom:=2d/odom", "'2d/odom' is not a valid topic")]
    [InlineData("-r odom:=a//b", "not a valid topic")]
    [InlineData("-r __node:=a/b", "not a valid node name")]
    [InlineData("-r __ns:=/a-b", "not a valid namespace")]
    [InlineData("--log-level loud", "'loud'")]
    [InlineData("--params-file none.yaml", "none.yaml: no such file")]
    public void A_bad_argument_is_refused_with_its_cause(string line, string cause) => Refusal.Says(() => Parse(line), cause);

    private static RosArguments Parse(string line) => RosArguments.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
