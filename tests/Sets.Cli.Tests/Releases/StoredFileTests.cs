using System.Globalization;
using System.Text.Json.Nodes;
using Sets.Planning;
using Sets.Robots.Aircraft;
using Sets.Robots.Quadrotor;
using Sets.Ros;
using static Sets.Cli.Tests.Releases.FirstRelease;

namespace Sets.Cli.Tests.Releases;

/// <summary>The parameter files, bags and wind models of v0.1.0 open whole.</summary>
public sealed class StoredFileTests
{
    [Theory]
    [MemberData(nameof(FirstRelease.Robots), MemberType = typeof(FirstRelease))]
    public void Each_value_of_a_dump_survives_with_the_others_and_alone_among_todays_defaults(string robot)
    {
        string[] then = Assignments(ParameterSource.FromFile(Dump(robot)), robot);
        using var setup = new NodeSetup(Kinds.Named(robot), RosArguments.Parse("--params-file", Dump(robot)));
        setup.RefuseUnknownParameters();

        Assert.Empty(then.Except(Assignments(setup)));
        using NodeSetup untouched = NodeRig.SetUp(robot);
        Assert.All(then.Except(Assignments(untouched)), changed =>
        {
            using NodeSetup alone = NodeRig.SetUp(robot, changed);
            Assert.Contains(changed, Assignments(alone));
        });
    }

    [Theory]
    [InlineData("tracked_vehicle")]
    [InlineData("quadrotor")]
    public void A_bag_has_every_message_and_replays_under_its_own_parameters_with_a_report(string robot)
    {
        static IEnumerable<string> Topics(string info) =>
            JsonNode.Parse(info)!["topics"]!.AsArray().Select(topic => $"{topic!["name"]} {topic["type"]} {topic["count"]}");
        using var folder = new TempFolder();
        string bag = $"bags/{robot}", info = Run("bag", "info", bag, "--json").Succeeded();
        string replay = Run("replay", robot, bag, "--json", "--report", folder["report.html"], "--record", folder["again"]).Succeeded();

        AssertSummary($"{bag}.info.json", info, "messages", "start", "end", "warnings", "recorded_robot");
        Assert.Equal(Topics(Text($"{bag}.info.json")), Topics(info));
        AssertSummary($"{bag}.replay.json", replay, "finished", "time", "messages", "dropped_messages", "violations", "plans", "stops");
        Assert.Contains($"{robot}", File.ReadAllText(folder["report.html"]).Split("<title>")[1].Split("</title>")[0]);
        Assert.Empty(Assignments(ParameterSource.FromFile(PathOf($"{bag}/parameters.yaml")), robot)
            .Except(Assignments(ParameterSource.FromFile(folder["again/parameters.yaml"]), robot)));
    }

    [Theory]
    [InlineData("tracked_vehicle")]
    [InlineData("quadrotor")]
    public void A_simulation_under_the_recorded_parameters_has_the_same_summary(string robot) => AssertSummary(
        $"bags/{robot}.sim.json", Run("sim", robot, "--params-file", $"bags/{robot}/parameters.yaml", "--json").Output,
        "robot", "time", "violations", "dropped_messages");

    [Fact]
    public void A_wind_model_gives_the_same_predictions()
    {
        WindModel model = WindFile.Load(PathOf("wind/model.yaml"));
        Assert.All(File.ReadLines(PathOf("wind/predictions.csv")).Skip(1), line =>
        {
            double[] row = [.. line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            var state = new Scalar[12];
            (state[RigidBody.U], state[RigidBody.V], state[RigidBody.W]) = (row[0], row[1], row[2]);
            (state[RigidBody.Phi], state[RigidBody.Theta]) = (row[3], row[4]);
            Loads<Scalar> loads = default;
            model.Predict<Scalar>(state, row[5], row[6], ref loads);

            Scalar[] now = [loads.ForceX, loads.ForceY, loads.ForceZ, loads.Roll, loads.Pitch, loads.Yaw];
            Assert.All(now, (load, index) => Assert.Equal(row[7 + index], load.Value, tolerance: 1e-12));
        });
    }

    private static string[] Assignments(NodeSetup setup) =>
        Assignments(ParameterSource.FromText("today", setup.Parameters.ToYaml()), setup.Kind.Name);

    private static string[] Assignments(ParameterSource file, string robot)
    {
        static string Plain(YamlNode value) =>
            value is YamlScalar { Text: var text } ? text : $"[{string.Join(", ", value.AsList("a value").Select(Plain))}]";
        return [.. file.For(new NodeName(robot)).Select(one => $"{one.Name}:={Plain(one.Value)}")];
    }
}
