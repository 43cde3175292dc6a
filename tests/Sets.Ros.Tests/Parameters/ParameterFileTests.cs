using Serilog.Core;
using static Sets.Ros.Tests.SampleParameters;

namespace Sets.Ros.Tests;

public sealed class ParameterFileTests
{
    [Theory]
    [InlineData("/**", "/", true)]
    [InlineData("/**", "/a/b", true)]
    [InlineData("/*", "/", true)]
    [InlineData("/*", "/a", false)]
    [InlineData("planner", "/", true)]
    [InlineData("planner", "/a", false)]
    [InlineData("/a/planner", "/a", true)]
    [InlineData("a/planner", "/a", true)]
    [InlineData("/a/*", "/a", true)]
    [InlineData("/a/*", "/a/b", false)]
    [InlineData("/a/**", "/a/b", true)]
    [InlineData("/*/planner", "/", false)]
    [InlineData("/**/planner", "/", true)]
    [InlineData("/**/b/planner", "/a/b", true)]
    [InlineData("/**/plan", "/", false)]
    public void Sections_match_as_in_ros(string section, string space, bool matches)
    {
        var layers = ParameterSource.FromText(
            "f.yaml", $"/**: {{ros__parameters: {{planner.horizon: 1}}}}\n{section}: {{ros__parameters: {{planner.horizon: 2}}}}");
        Assert.Equal(matches ? 2 : 1, new SampleParameters(new NodeName("planner", space), layers).Horizon.Value);
    }

    [Fact]
    public void Namespaces_and_names_may_be_nested_or_joined()
    {
        var file =
            ParameterSource.FromText("f.yaml", "/a:\n b:\n  planner:\n   ros__parameters:\n    planner: {rate: 2}\n    planner.horizon: 3");
        var sample = new SampleParameters(new NodeName("planner", "/a/b"), file);
        Assert.Equal((2, 3), (sample.Rate.Value, sample.Horizon.Value));
    }

    [Fact]
    public void The_later_file_or_argument_wins_and_leaves_the_rest()
    {
        using var folder = new TempFolder();
        string first = folder.Write("1.yaml", "planner: {ros__parameters: {planner: {rate: 1, horizon: 1}, enabled: true}}");
        string second = folder.Write("2.yaml", "/**: {ros__parameters: {planner.rate: 2}}");
        var arguments =
            RosArguments.Parse("-p", "planner.rate:=9", "--params-file", first, "--params-file", second, "-p", "planner.horizon:=3");

        var sample = new SampleParameters(arguments.Parameters);
        Assert.Equal((2, 3, true), (sample.Rate.Value, sample.Horizon.Value, sample.Enabled.Value));
    }

    [Fact]
    public void A_file_for_other_nodes_names_the_sections_that_it_has() => Refusal.Says(
        () => new SampleParameters(
            ParameterSource.FromText("f.yaml", "amcl: {ros__parameters: {a: 1}}\n/b/planner: {ros__parameters: {a: 1}}")),
        "f.yaml", "no section matches the node /planner", "/amcl, /b/planner");

    [Theory]
    [InlineData("planner:\n  horizn: 3", "/**", "f.yaml:4", "planner.horizn", "planner.horizon")]
    [InlineData("planer.rate: 3", "/**", "f.yaml:3", "planer.rate", "planner.rate")]
    [InlineData("horizon: 3", "/**", "f.yaml:3", "horizon", "planner.horizon")]
    [InlineData("planner.anything_else: 3", "/**", "f.yaml:3", "planner.anything_else", "planner.")]
    [InlineData("robot_description: x", "planner", "f.yaml:3", "robot_description", "")]
    public void A_misspelt_name_is_refused_with_the_nearest(string lines, string section, string place, string name, string nearest)
    {
        var error = Assert.Throws<BadInputException>(() => new SampleParameters(FileOf(lines, section)).Set.RefuseUnknown(Logger.None));
        Assert.StartsWith($"{place}: /planner has no parameter {name}. The nearest is {nearest}", error.Message);
    }

    [Fact]
    public void Another_nodes_name_in_a_wildcard_section_is_only_a_warning_and_an_empty_group_is_nothing()
    {
        var log = new LogLines();
        new SampleParameters(FileOf("robot_description: x\nplanner:\n#  rate: 3")).Set.RefuseUnknown(log.Logger);
        Assert.Contains("f.yaml:3: ignored: /planner has no parameter robot_description", Assert.Single(log.Lines));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("planner:\n  rate: 3", "f.yaml:2: rate is not under 'ros__parameters:'")]
    [InlineData("planner:\n  ros_parameters:\n    rate: 3", "two underscores")]
    [InlineData("ros__parameters:\n  rate: 3", "f.yaml:1: ros__parameters must be under a node's name")]
    [InlineData("- 1", "must be 'key: value' lines")]
    public void A_file_of_the_wrong_shape_is_refused(string text, string cause) =>
        Refusal.Says(() => ParameterSource.FromText("f.yaml", text), cause);

    [Fact]
    public void A_path_is_relative_to_its_file_or_to_the_working_folder()
    {
        using var folder = new TempFolder();
        string file = folder.Write("my robots/p.yaml", "/**: {ros__parameters: {map: ../cartes é/a.yaml}}");
        Assert.Equal(folder["cartes é/a.yaml"], new SampleParameters(ParameterSource.FromFile(file)).Map.Value);
        Assert.Equal(Path.GetFullPath("a #1: b.yaml"), new SampleParameters(ParameterSource.FromAssignment("map:=a #1: b.yaml")).Map.Value);
    }
}
