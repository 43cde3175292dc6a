using System.Diagnostics;
using System.Text.Json.Nodes;
using Sets.Cli.Tests.Reports;

namespace Sets.Cli.Tests.Tuning;

public sealed class TuneCommandTests : IDisposable
{
    /// <summary>A plan of one step cannot see that it pays to speed up.</summary>
    private const string Poor = """
        /**:
          ros__parameters:
            planner: {horizon: 1, branch_length: 1, max_simulations: 2, max_nodes: 2000}
            sim: {duration: 6.0}
        """;

    private readonly TempFolder _folder = new();

    private string[] Study => [.. UnsizedStudy, "--trials", "7", "--seeds", "2"];

    private string[] UnsizedStudy =>
    [
        "tune", "double_integrator", "--params-file", _folder.Write("poor.yaml", Poor),
        "--range", "planner.horizon:=5..40", "planner.max_simulations:=10..300:log", "--range", "planner.branch_length:=[3, 5]",
        "--scenario", _folder.Write("near.yaml", "/**: {ros__parameters: {world.goal: [0.0, 0.0]}}"),
        _folder.Write("<far>.yaml", "/**: {ros__parameters: {world.goal: [2.0, -2.0]}}"),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_poor_config_improves_on_a_scene_and_a_seed_that_the_study_never_saw()
    {
        JsonNode summary = Json([.. Study, "--report", "tune.html"]);
        double Reward(string file) =>
            (double)Json("sim", "double_integrator", "--params-file", file, "-p", "planner.seed:=77")["mean_reward"]!;

        Assert.True((bool)summary["improved"]!);
        Assert.InRange(Reward("double_integrator_tuned.yaml") - Reward("poor.yaml"), 0.2, 1);
        Assert.DoesNotContain("goal", Read("double_integrator_tuned.yaml"), StringComparison.Ordinal);
        JsonNode seen = Browser.Ask(
            "return { file: texts('pre')[0], cells: texts('td'), charts: texts('.chart figcaption'), overflow };",
            400,
            _folder["tune.html"]
        )[0];
        Assert.Equal((Read("double_integrator_tuned.yaml"), 0), ((string)seen["file"]!, (int)seen["overflow"]!));
        Assert.Contains(_folder["<far>.yaml"], seen.Texts("cells"));
        Assert.Contains("planner.max_simulations", seen.Texts("charts"));
    }

    [Fact]
    public void A_killed_study_resumes_and_shards_under_GNU_parallel_merge_to_the_same_file()
    {
        string[] study = Study;
        using (var killed = new Background(InFolder(SetsProgram.Start(study))))
        {
            Wait.Until(() => killed.Errors.Any(line => line.StartsWith("1/7", StringComparison.Ordinal)));
        }

        int kept = Read("double_integrator_tune.jsonl").Count(c => c == '\n') - 1;
        JsonNode resumed = Json(study);
        Assert.InRange(kept, 8, 48);
        Assert.Equal(48 - kept, (int)resumed["runs_made"]!);

        string[] shards = ["--will-cite", "--quote", SetsProgram.Start().FileName, .. study, "--shard", "{}/3", ":::", "1", "2", "3"];
        Command.Run(InFolder(new ProcessStartInfo("parallel", shards) { Environment = { ["PARALLEL_HOME"] = _folder.Root } })).Succeeded();
        string[] files = Directory.GetFiles(_folder.Root, "*-of-3.jsonl");
        Assert.Equal([11, 12, 12], files.Select(file => File.ReadAllLines(file).Length).Order());
        JsonNode merged = Json([.. study, "--results", "merged.jsonl", "--output", "merged.yaml", "--merge", .. files]);
        Assert.Equal((16, (double)resumed["value"]!), ((int)merged["runs_made"]!, (double)merged["value"]!));
        Assert.Equal(Read("double_integrator_tuned.yaml"), Read("merged.yaml"));

        Command other = Run([.. study, "-p", "planner.exploration:=3"]);
        Assert.Equal(2, other.ExitCode);
        Assert.Contains("another study, with other parameters", other.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Over_a_bag_a_better_search_wins_and_a_kinder_reward_does_not()
    {
        Json("sim", "double_integrator", "-p", "planner.max_simulations:=2", "-p", "sim.duration:=4", "--record", "bag");
        JsonNode Tune(string range, string name) =>
            Json("tune", "double_integrator", "--bag", "bag", "--range", range, "--results", $"{name}.jsonl", "--output", $"{name}.yaml");

        JsonNode budget = Tune("planner.max_simulations:=[1, 300]", "budget"), reward = Tune("reward.radius:=[1000]", "reward");

        Assert.Equal((true, "300"), ((bool)budget["improved"]!, (string)budget["parameters"]!["planner.max_simulations"]!));
        Assert.False((bool)reward["improved"]!);
        Assert.Contains("radius: 5.0", Read("reward.yaml"), StringComparison.Ordinal);
    }

    [Fact]
    public void Values_that_do_not_go_together_rank_last_and_end_nothing()
    {
        JsonNode summary = Json(
            "tune", "double_integrator", "-p", "planner.max_simulations:=5", "-p", "sim.duration:=1", "--range", "planner.max_nodes:=[2]");

        Assert.False((bool)summary["improved"]!);
        Assert.Contains("planner.max_nodes must be", Read("double_integrator_tune.jsonl"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--shard 0/3", "K from 1 to N")]
    [InlineData("--shard 1/3 --report a.html", "belongs to the merge")]
    [InlineData("--seeds 0", "--seeds must be from 1")]
    [InlineData("--range planner.horizon:=[3]", "gives planner.horizon twice")]
    [InlineData("--bag somewhere", "not both")]
    [InlineData("--output near.yaml", "would overwrite")]
    public void A_study_that_cannot_be_meant_is_refused_before_it_writes(string more, string cause)
    {
        Command run = Run([.. UnsizedStudy, .. more.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
        Assert.Equal(3, Directory.GetFiles(_folder.Root).Length);
    }

    private ProcessStartInfo InFolder(ProcessStartInfo start)
    {
        start.WorkingDirectory = _folder.Root;
        return start;
    }

    private Command Run(string[] arguments) => Command.Run(InFolder(SetsProgram.Start(arguments)));

    private JsonNode Json(params string[] arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Succeeded())!;

    private string Read(string name) => File.ReadAllText(_folder[name]);
}
