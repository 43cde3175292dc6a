using System.Text.Json.Nodes;

namespace Sets.Cli.Tests;

public class BenchTests
{
    private static readonly string[] Brief = ["bench", "double_integrator", "--seeds", "2", "-p", "planner.max_simulations:=100"];

    [Fact]
    public void Every_method_is_compared_and_the_default_is_what_plan_gives()
    {
        JsonArray rows = SetsProgram.Json([.. Brief, "--seconds", "0"])["rows"]!.AsArray();
        double[] planned =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(seed =>
                    (double)
                        SetsProgram.Json("plan", "double_integrator", "-p", "planner.max_simulations:=100", "-p", $"planner.seed:={seed}")[
                            "value"
                        ]!),
        ];
        Assert.Equal(["sets", "se_ps", "ud_mcts", "ud_ps", "dpw_mcts", "dpw_ps", "mppi"], rows.Select(row => (string)row!["method"]!));
        Assert.Equal(planned.Average(), (double)rows[0]!["value"]!, 1e-12);
        Assert.Equal(planned.Min(), (double)rows[0]!["least"]!);
        Assert.Contains("grid_levels", (string)rows[2]!["setting"]!);
    }

    [Fact]
    public void The_papers_study_has_a_row_for_each_branch_length_and_a_report()
    {
        using var folder = new TempFolder();
        JsonArray rows = SetsProgram.Json([.. Brief, "--study", "paper", "--report", folder["paper.html"]])["rows"]!.AsArray();
        Assert.Equal([2, 5, 10, 20], rows.Where(row => (string)row!["method"]! == "sets").Select(row => (int)row!["branch_length"]!));
        Assert.All(rows, row => Assert.True((double)row!["after_a_hundredth"]! <= (double)row["most"]!));
        Assert.Contains("Confidence by depth", File.ReadAllText(folder["paper.html"]));
    }

    [Fact]
    public void Starts_come_from_a_simulated_run()
    {
        JsonNode summary = SetsProgram.Json([.. Brief, "--study", "deadline", "--seconds", "0.001", "--starts", "3"]);
        Assert.Equal((3, 6), ((int)summary["starts"]!, (int)summary["searches"]!));
    }

    [Theory]
    [InlineData("--seeds", "0")]
    [InlineData("--seconds", "-1")]
    [InlineData("--study", "speed")]
    public void A_bad_option_is_named(string option, string value)
    {
        Command run = SetsProgram.Run("bench", option, value);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(value, run.Errors);
    }
}
