using System.Globalization;
using Sets.Ros.RclInterfaces;
using static Sets.Ros.Tests.SampleParameters;

namespace Sets.Ros.Tests;

public sealed class ParameterValueTests
{
    [Theory]
    [InlineData("planner.rate", "50", "50.0")]
    [InlineData("planner.rate", "5e-06", "5.0e-06")]
    [InlineData("planner.rate", "4.", "4.0")]
    [InlineData("planner.rate", ".3", "0.3")]
    [InlineData("planner.rate", "+1.5E+2", "150.0")]
    [InlineData("planner.rate", "\"0.5\"", "0.5")]
    [InlineData("planner.horizon", "20.0", "20")]
    [InlineData("planner.horizon", "1e2", "100")]
    [InlineData("planner.horizon", "0x10", "16")]
    [InlineData("planner.method", "UD-MCTS", "ud_mcts")]
    [InlineData("route", "[1, 1.1]", "[1.0, 1.1]")]
    [InlineData("route", "[ \u22121,.5, ]", "[-1.0, 0.5]")]
    [InlineData("route", "[1,2,3,4]", "[1.0, 2.0, 3.0, 4.0]")]
    [InlineData("route", "[1,2, 3.5,4]", "[1.0, 2.0, 3.5, 4.0]")]
    [InlineData("route", "[1,2, 3,4, 5,6]", "[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]")]
    [InlineData("route", "[]", "[]")]
    [InlineData("enabled", "True", "true")]
    [InlineData("enabled", "OFF", "false")]
    public void A_spelling_means_the_same_in_a_file_with_p_and_as_text_through_the_service(string name, string written, string meant)
    {
        var served = new SampleParameters();
        Assert.Null(served.Set.TrySet((name, ParameterMessages.ToYaml(name, ParameterMessages.ToMessage(written.Trim('"'))))));

        SampleParameters[] all = [new(FileOf($"{name}: {written}")), new(ParameterSource.FromAssignment($"{name}:={written}")), served];
        Assert.All(
            all, sample => Assert.Equal(meant, ParameterFile.Format(sample.Set.All.Single(entry => entry.Parameter.Name == name).Value)));
    }

    [Theory]
    [InlineData("[7,6, 0,1]", 4, 1)]
    [InlineData("[7,6, 0,1, 2,3]", 6, 0)]
    public void A_list_is_read_as_ROS_reads_it_with_a_warning_if_it_fits_either_way(string list, int count, int warnings)
    {
        var (sample, log) = (new SampleParameters(FileOf($"route: {list}")), new LogLines());
        sample.Set.RefuseUnknown(log.Logger);
        Assert.Equal((count, warnings), (sample.Route.Value.Length, log.Lines.Count));
        Assert.All(log.Lines, line => Assert.StartsWith("f.yaml:3: route is ambiguous: '7,6'", line));
    }

    [Theory]
    [InlineData("[1.5, -2,25]", "-2,25")]
    [InlineData("[1,05,2,5]", "1,05")]
    [InlineData("[1,000, 2, 3]", "1,000")]
    public void A_list_that_needs_decimal_commas_is_refused_in_a_file_with_p_and_through_the_service(string list, string number)
    {
        string cause = $"route is ambiguous: '{number}'";
        Refusal.Says(() => new SampleParameters(FileOf($"route: {list}")), "f.yaml:3", cause);
        Refusal.Says(() => new SampleParameters(ParameterSource.FromAssignment($"route:={list}")), cause);
        YamlNode served = ParameterMessages.ToYaml("route", ParameterMessages.ToMessage(list));
        Assert.Contains(cause, new SampleParameters().Set.TrySet(("route", served)));
    }

    [Fact]
    public void The_service_takes_integers_for_reals_and_any_empty_list()
    {
        var sample = new SampleParameters(FileOf("tags: [a]"));
        Assert.Null(sample.Set.TrySet(new (string Name, ParameterValue Value)[]
        {
            ("planner.rate", ParameterMessages.ToMessage(50)),
            ("route", new() { Type = ParameterType.PARAMETER_INTEGER_ARRAY, IntegerArrayValue = [1, 2] }),
            ("tags", new() { Type = ParameterType.PARAMETER_BOOL_ARRAY }),
        }.Select(change => (change.Name, ParameterMessages.ToYaml(change.Name, change.Value)))));

        sample.Set.ApplyChanges();
        Assert.Equal(50, sample.Rate.Value);
        Assert.Equal([1, 2], sample.Route.Value);
        Assert.Contains("tags: []", sample.Set.ToYaml());
    }

    [Theory]
    [InlineData("planner.rate: 0,5", "decimal point")]
    [InlineData("planner.rate: 0", "above 0")]
    [InlineData("planner.rate: .nan", "finite")]
    [InlineData("planner.rate: 1e999", "finite")]
    [InlineData("planner.rate:", "empty")]
    [InlineData("planner.rate: 10 Hz", "a number")]
    [InlineData("planner.horizon: 2.5", "whole number")]
    [InlineData("planner.horizon: 1.000", "thousands or decimals")]
    [InlineData("planner.horizon: 99999999999", "from 1 to 100")]
    [InlineData("planner.method: rrt", "one of sets, ud_mcts")]
    [InlineData("route: [1, 2, 3]", "groups of 2")]
    [InlineData("route: [1, x]", "route[1]")]
    [InlineData("route: 1, 2", "brackets")]
    [InlineData("enabled: maybe", "true or false")]
    public void A_bad_value_is_refused_with_its_name_file_line_and_cause(string line, string cause) =>
        Refusal.Says(() => new SampleParameters(FileOf(line)), "f.yaml:3: " + line.Split(':')[0], cause);

    [Fact]
    public void A_list_past_the_limit_is_refused() => Refusal.Says(
        () => new SampleParameters(FileOf($"route: [{string.Join(',', new int[InputLimits.ListLength + 2])}]")), "route", "limit");

    [Theory]
    [InlineData("planner.rate:=2.5\n...\n")]
    [InlineData("planner:={rate: 2.5}")]
    [InlineData("planner:planner.rate:= 2.5 ")]
    public void P_takes_what_launch_files_and_people_pass(string assignment) =>
        Assert.Equal(2.5, new SampleParameters(ParameterSource.FromAssignment(assignment)).Rate.Value);

    [Fact]
    public void Python_tuples_from_a_launch_file_are_lists()
    {
        Assert.Equal([1, 2], new SampleParameters(FileOf("route: !!python/tuple\n- 1.0\n- 2.0")).Route.Value);
        Assert.Equal([1, 2], new SampleParameters(ParameterSource.FromAssignment("route:=- 1.0\n- 2.0\n")).Route.Value);
    }

    [Fact]
    public void A_locale_with_a_decimal_comma_changes_nothing()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        german.NumberFormat.NumberDecimalSeparator = ",";
        german.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = german;
        try
        {
            Assert.Contains("rate: 1.5\n", new SampleParameters(FileOf("planner.rate: 1.500")).Set.ToYaml());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_printed_file_is_sorted_and_gives_the_same_values_back()
    {
        string printed = new SampleParameters(FileOf("name: 'no'\nroute: [1e-7, 3e21]\ntags: [a, '5', \"b: \\\"é\\\"\\n\"]")).Set.ToYaml();
        Assert.Equal(
            """
            /**:
              ros__parameters:
                enabled: false
                map: ""
                name: "no"
                planner:
                  horizon: 16
                  method: sets
                  rate: 10.0
                route: [1.0e-07, 3.0e+21]
                tags: [a, "5", "b: \"é\"\u000A"]

            """,
            printed);
        Assert.Equal(printed, new SampleParameters(ParameterSource.FromText("printed", printed)).Set.ToYaml());
    }
}
