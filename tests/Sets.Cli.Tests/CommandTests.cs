using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Sets.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_barn_run_passes_the_outside_judge_where_the_driver_alone_does_not()
    {
        string world = Checkout.Shared("data/barn/world_120.yaml"), judge = Checkout.Shared("check/verify.py");
        JsonNode summary = SetsProgram.Json(
            "sim", "tracked_vehicle", "--params-file", world.Replace(".yaml", ".params.yaml"), "-p", $"sim.map:={world}",
            "--csv", _folder["run.csv"], "--picture", _folder["run.svg"]);
        Command.Run("python3", judge, "tracked_vehicle", _folder["run.csv"], world).Succeeded();
        Assert.Equal((true, 0), ((bool)summary["finished"]!, (int)summary["violations"]!));
        Assert.True((int)summary["driver_alone_violations"]! > 0);
        Assert.Contains("driver alone", XDocument.Load(_folder["run.svg"]).Root!.Value);
        Assert.Equal(2, Directory.GetFiles(_folder.Root).Length);
    }

    [Fact]
    public void A_glider_plan_has_the_value_that_the_outside_judge_gives_it()
    {
        string judge = Checkout.Shared("check/verify.py");
        JsonNode plan = SetsProgram.Json("plan", "glider_benchmark", "-p", "planner.max_simulations:=50", "--csv", _folder["plan.csv"]);
        JsonNode verdict = JsonNode.Parse(Command.Run("python3", judge, "glider_benchmark", _folder["plan.csv"]).Succeeded())!;
        Assert.Equal((double)verdict["value"]!, (double)plan["value"]!, 1e-9);
        Assert.Equal(50, (int)plan["simulations"]!);
    }

    [Fact]
    public void An_unfinished_route_exits_with_1_and_still_prints_its_summary()
    {
        Command run = SetsProgram.Run("sim", "tracked_vehicle", "-p", "sim.duration:=0.5", "--json");
        Assert.Equal((1, false), (run.ExitCode, (bool)JsonNode.Parse(run.Output)!["finished"]!));
    }

    [Fact]
    public void The_printed_parameters_read_back_the_same()
    {
        string printed = SetsProgram.Run("params", "tracked_vehicle", "--ros-args", "-p", "robot.margin:=.03").Succeeded();
        Assert.Contains("margin: 0.03\n", printed);
        Assert.Equal(
            printed,
            SetsProgram.Run("params", "tracked_vehicle", "--params-file", _folder.Write("all.yaml", printed)).Succeeded());
    }

    [Theory]
    [InlineData("tracked_vehicle")]
    [InlineData("glider")]
    public void Described_parameters_load_as_the_plain_ones_do(string robot)
    {
        string described = SetsProgram.Run("params", robot, "--describe").Succeeded();
        Assert.Matches(@"\n +base: base_link  # \w.* Set only at the start\.\n", described);
        Assert.All(described.TrimEnd().Split('\n'), line => Assert.Matches(@":$|  # \S", line));
        Assert.Equal(
            SetsProgram.Run("params", robot).Succeeded(),
            SetsProgram.Run("params", robot, "--params-file", _folder.Write("all.yaml", described)).Succeeded());
    }

    [Theory]
    [InlineData("sim tractor", "there is no robot 'tractor'")]
    [InlineData("sim tracked_vehicle --jsno", "--jsno")]
    [InlineData("sim tracked_vehicle -p planner.horizn:=3", "The nearest is planner.horizon")]
    [InlineData("sim tracked_vehicle -p sim.route:=[1,2,3]", "sim.route must be a list of groups of 2")]
    [InlineData("sim tracked_vehicle -p sim.start:=[90,0,0]", "sim.start (90, 0) is off the map")]
    [InlineData("sim tracked_vehicle --csv no/such/folder.csv", "its folder does not exist")]
    [InlineData("demo -p sim.map:=nowhere.yaml", "nowhere.yaml: no such file")]
    [InlineData("plan double_integrator -p planner.max_simulations:=0", "would never end")]
    [InlineData("node tracked_vehicle -r cmd_vel_teleop:=/cmd_vel", "the input cmd_vel_teleop and the output cmd_vel are both /cmd_vel")]
    [InlineData("node tracked_vehicle -r cmd_vel:=cmd_vel_teleop -r __ns:=/a", "are both /a/cmd_vel_teleop, so the node would obey itself")]
    [InlineData("node quadrotor -r odom:=~/status", "in a loop")]
    [InlineData("sim tracked_vehicle -r cmd_vel_teleop:=/cmd_vel", "in a loop")]
    [InlineData("controller -r ~/cmd_vel:=/odom", "the input odom and the output ~/cmd_vel")]
    public void Bad_input_exits_with_2_and_names_the_cause(string arguments, string cause)
    {
        Command run = SetsProgram.Run(arguments.Split(' '));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Errors);
    }

    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.UTF-8")]
    public void Neither_the_locale_nor_spaces_and_accents_in_paths_change_a_plan(string locale)
    {
        _folder.Write("mes cartes/ç İı.pgm", "P2 2 1 255 255 0");
        _folder.Write(
            "mes cartes/été.yaml", "image: ç İı.pgm\nresolution: 1.5\norigin: [-1, -1, 0]\noccupied_thresh: 0.65\nfree_thresh: 0.196");
        string file = _folder.Write("röbot 1.yaml", "/**: {ros__parameters: {sim.map: mes cartes/été.yaml, odometry.twist_frame: CHILD}}");
        string PlanIn(string language)
        {
            var start = SetsProgram.Start("plan", "TRACKED_VEHICLE", "--params-file", file, "--csv", _folder["plän 1.csv"]);
            start.Environment["LC_ALL"] = language;
            start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "0";
            Command.Run(start).Succeeded();
            return File.ReadAllText(_folder["plän 1.csv"]);
        }

        Assert.Equal(PlanIn("C"), PlanIn(locale));
    }

    public void Dispose() => _folder.Dispose();
}
