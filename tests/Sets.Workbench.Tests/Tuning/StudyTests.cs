using System.Globalization;
using Sets.Ros;

namespace Sets.Workbench.Tests.Tuning;

public sealed class StudyTests
{
    private static readonly ParameterSet Tracked = Case("tracked_vehicle").ParametersOf(Candidate.Start);

    [Theory]
    [InlineData("planner.exploration:=0.1..2", "planner.exploration := .1 .. 2.")]
    [InlineData("planner.max_simulations:=10..1000:log", "planner.max_simulations:=1e1..1000.0:LOG")]
    [InlineData("planner.backup:=[mean, best]", "planner.backup:=[Mean,\"BEST\",best]")]
    [InlineData("planner.mode_scales:=[[0.5], [0.5, 1.0]]", "planner.mode_scales:=[[.5],[0.5,1]]")]
    [InlineData("planner.horizon:=[20, 30, 40]", "planner.horizon:=[20,30, 40]")]
    [InlineData("planner.exploration:=[1.0, 2.0, 5.0]", "planner.exploration:=[1,2,5]")]
    public void A_range_has_one_meaning_however_it_is_typed(string plain, string typed) =>
        Assert.Equal(plain, $"{new ParameterRange(typed, Tracked)}");

    [Theory]
    [InlineData("planner.exploration", "expected name:=")]
    [InlineData("planner.exploraton:=0..1", "The nearest is planner.exploration")]
    [InlineData("planner.exploration:=0,5", "expected low..high")]
    [InlineData("planner.exploration:=0,5..2", "no comma")]
    [InlineData("robot.margin:=[0,01, 0,1]", "ambiguous: '0,01'")]
    [InlineData("robot.margin:=[0.05, 0,1]", "ambiguous: '0,1'")]
    [InlineData("robot.margin:=[0,1,0,2]", "ambiguous: '0,1'")]
    [InlineData("planner.mode_scales:=[[0.5], [1,5, 2]]", "ambiguous: '1,5'")]
    [InlineData("planner.exploration:=1...5", "expected low..high")]
    [InlineData("planner.exploration:=2..1", "below the high end")]
    [InlineData("planner.exploration:=0..1:log", "above zero")]
    [InlineData("planner.exploration:=[]", "the list is empty")]
    [InlineData("planner.discount:=0.5..2", "at most 1")]
    [InlineData("planner.horizon:=1.5..9", "a whole number")]
    [InlineData("planner.backup:=mean..best", "list its values in brackets")]
    [InlineData("planner.backup:=[worst]", "one of")]
    [InlineData("planner.seed:=1..9", "set by the study")]
    [InlineData("sim.speed:=0..1", "part of the task")]
    public void A_range_that_cannot_be_meant_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => new ParameterRange(text, Tracked)).Message, StringComparison.Ordinal);

    [Fact]
    public void Candidates_cover_their_ranges_and_more_of_them_keep_the_first()
    {
        ParameterRange[] ranges = [new("planner.exploration:=0.001..10:log", Tracked), new("planner.branch_length:=1..4", Tracked)];
        Candidate[] many = [.. Candidate.Covering(ranges, 80)];

        Assert.Equal(many.Take(9).Select(one => $"{one}"), Candidate.Covering(ranges, 9).Select(one => $"{one}"));
        var cells = many.CountBy(one =>
            (Math.Floor(Math.Log10(double.Parse(one.Values[0].Value, CultureInfo.InvariantCulture))), one.Values[1].Value));
        Assert.Equal(16, cells.Count());
        Assert.All(cells, cell => Assert.InRange(cell.Value, 3, 7));
        Assert.Equal(4, Candidate.Covering(ranges[1..], 80).Count());
    }

    [Fact]
    public void A_violation_outweighs_any_value_and_luck_confirms_nothing()
    {
        static Standing Of(int violations, params double[] values) =>
            new(Candidate.Start, [.. values.Select(value => new Outcome(violations, value, true, 0))]);
        Standing bold = Of(1, 1, 1, 1), plain = Of(0, 0.5, 0.5, 0.5), lucky = Of(0, 0.9, 0.4, 0.5), steady = Of(0, 0.55, 0.56, 0.54);

        Assert.Equal([lucky, steady, plain, bold], Standing.Rank([bold, plain, steady, lucky]));
        Assert.Equal((true, true, false, false), (plain.Beats(bold), steady.Beats(plain), lucky.Beats(plain), plain.Beats(plain)));
    }

    [Theory]
    [InlineData("reward.radius", "1000.0")]
    [InlineData("planner.horizon", "5")]
    [InlineData("robot.max_acceleration", "100.0")]
    public void A_kinder_reward_horizon_or_model_does_not_inflate_the_value(string name, string value)
    {
        ScenarioCase scenario = Case("double_integrator", "planner.max_simulations:=1500", "sim.duration:=5");

        Assert.InRange(scenario.Run(new Candidate([(name, value)]), 1).Value, 0, scenario.Run(Candidate.Start, 1).Value + 0.005);
    }

    [Fact]
    public void Standing_still_loses_and_a_narrower_footprint_does_not_shrink_the_vehicle()
    {
        ScenarioCase scenario = Case("tracked_vehicle", "planner.max_simulations:=100", "sim.route:=[4.0, 0.0]", "sim.duration:=8");
        Outcome moving = scenario.Run(Candidate.Start, 1), still = scenario.Run(new Candidate([("robot.max_u_v", "0.0")]), 1);

        Assert.Equal((0, true, 0, false), (moving.Violations, moving.HasFinished, still.Violations, still.HasFinished));
        Assert.True(still.Value < 0.5 && moving.Value > 0.9, $"{still} against {moving}");
        Assert.InRange(scenario.Run(new Candidate([("robot.footprint_width", "0.01")]), 1).Violations, 1, int.MaxValue);
    }

    private static ScenarioCase Case(string robot, params string[] parameters) =>
        new(Kinds.Named(robot), RosArguments.Parse(parameters.SelectMany(parameter => (string[])["-p", parameter])), null);
}
