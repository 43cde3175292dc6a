using Serilog.Core;
using Sets.Ros.Bags;

namespace Sets.Workbench.Tests.Playback;

/// <summary>Replays of our own recordings.</summary>
public sealed class RegressionTests : IDisposable
{
    private const string Short = "-p sim.duration:=3 -p planner.max_simulations:=60 -p planner.seed:=5";

    /// <summary>Bags with this record exist, so it never changes.</summary>
    private static readonly Dictionary<string, string> VersionOne = new()
    {
        ["version"] = "1",
        ["robot"] = "tracked_vehicle",
        ["parameters"] = "/**: {ros__parameters: {planner.gone: 1, planner.horizon: 10, sim.map: /gone.yaml}}",
        ["remaps"] = "odom:=/wheels/odometry",
        ["crc32"] = "9eed3dbd",
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Robots => [.. Cli.BuiltIn.Robots.Select(kind => kind.Name)];

    private string Run => _folder["run"];

    [Theory]
    [MemberData(nameof(Robots))]
    public void A_recorded_simulation_replays_to_exactly_the_same_plans(string robot)
    {
        using NodeSetup defaults = NodeRig.SetUp(robot);
        double duration = Math.Min(defaults.Robot.Loop.LeadTime + defaults.Robot.Loop.Period + 2, 60);
        long plans = Replayed.Record(
            Run,
            robot,
            $"-p sim.duration:={duration} -p planner.max_simulations:=100 -p planner.time_budget:=0 -p planner.seed:=3");
        var replayed = Replayed.From(Run, expect: Run, robot: robot);
        Assert.Null(replayed.Difference);
        Assert.True(plans > 0);
        Assert.Equal((plans, 0, 0), (replayed["plans"], replayed["violations"], replayed["missed_deadlines"]));
    }

    [Fact]
    public void The_recorded_names_and_parameters_hold_until_the_user_overrides_them()
    {
        Replayed.Record(
            Run,
            "tracked_vehicle",
            $"{Short} -p sim.duration:=2 -r __ns:=/left -r __node:=planner -r odom:=/ekf -p teleop.stamped:=true -p autostart:=true");
        Assert.Null(Replayed.From(Run, "-p autostart:=false", expect: Run).Difference);
        Assert.Null(Replayed.From(Run, $"--params-file {_folder["run/parameters.yaml"]}", expect: Run).Difference);

        const string Slower = "-p robot.max_u_v:=0.7";
        Assert.Matches(
            @"^plan 1, at 0\.\d+ s, has u_v = 0\.\d+ at step 0, but [\d.]+ was expected$",
            Replayed.From(Run, Slower, expect: Run).Difference);
        Assert.Null(Replayed.From(Run, Slower, expect: Run, tolerance: 3).Difference);
        Assert.Contains("has 12 steps, but 16", Replayed.From(Run, "-p planner.horizon:=12", expect: Run).Difference);
    }

    [Fact]
    public void A_parameter_that_was_changed_during_the_run_changes_again_unless_the_user_fixes_it()
    {
        Replayed.Record(Run, "tracked_vehicle", Short, run =>
        {
            if (run.Bus.Clock.Now == LockStep.Origin + 1)
            {
                Assert.Null(run.Planner.Node.Parameters.TrySet(("robot.max_u_v", new YamlScalar(default, "0.4"))));
            }
        });
        var replayed = Replayed.From(Run, expect: Run);
        Assert.Null(replayed.Difference);
        Assert.InRange(replayed.Plans[0].Inputs[0], 0.5, 1);
        Assert.InRange(replayed.Plans[^1].Inputs.Chunk(2).Max(input => input[0]), 0.01, 0.4);
        Assert.Contains("at 1.0", Replayed.From(Run, "-p robot.max_u_v:=1", expect: Run).Difference);
    }

    [Fact]
    public void A_part_of_a_bag_has_the_map_from_before_it_and_repeats_exactly()
    {
        Replayed.Record(Run, "tracked_vehicle", Short);
        var part = new ReplayOptions { Start = 1.08, End = 2 };
        var first = Replayed.From(Run, options: part with { Record = _folder["part"] });
        Assert.Equal(9, first["plans"]);
        Assert.All(first.Plans, plan => Assert.InRange(plan.Header.Stamp - LockStep.Origin, 1.08, 2.02));
        Assert.Null(Replayed.From(Run, options: part, expect: _folder["part"]).Difference);
        Assert.Null(Replayed.From(_folder["part"], expect: _folder["part"]).Difference);
    }

    [Fact]
    public void A_plan_too_many_or_too_few_is_a_difference()
    {
        Replayed.Record(Run, "tracked_vehicle", Short);
        Assert.Null(Replayed.From(Run, options: new ReplayOptions { End = 1, Record = _folder["start"] }, expect: Run).Difference);
        Assert.Contains("the other bag has no more", Replayed.From(Run, expect: _folder["start"]).Difference);
        Assert.Contains("the replay has no more", Replayed.From(_folder["start"], expect: Run).Difference);
    }

    [Fact]
    public void Version_1_of_the_record_is_written_and_read_although_a_parameter_is_gone()
    {
        Assert.Equal(VersionOne, new RecordedNode(VersionOne["robot"], VersionOne["parameters"], VersionOne["remaps"]).ToNote());
        new FieldDrive().Write(Run, writer => writer.AddNote("sets", VersionOne));
        Assert.Equal(2 * 10, Replayed.From(Run, FieldDrive.Arguments.Replace("-r odom:=/wheels/odometry", "")).Plans[^1].Inputs.Length);
    }

    [Fact]
    public void A_record_from_a_newer_version_is_refused()
    {
        using Bag bag = BagWith("version", "2");
        Assert.Contains("version 2", Assert.Throws<BadInputException>(() => RecordedNode.In(bag)).Message);
    }

    [Theory]
    [InlineData("version", "?")]
    [InlineData("parameters", "/**: {ros__parameters: {planner.horizon: 90}}")]
    public void A_damaged_record_is_not_believed(string key, string value)
    {
        using Bag bag = BagWith(key, value);
        Assert.Null(RecordedNode.In(bag));
        Assert.Contains("parameters and remaps are damaged", Assert.Single(bag.Warnings));
    }

    public void Dispose() => _folder.Dispose();

    private Bag BagWith(string key, string value) => Bag.Open(
        new FieldDrive().Write(Run, writer => writer.AddNote("sets", new Dictionary<string, string>(VersionOne) { [key] = value })),
        Logger.None);
}
