using System.Text.Json.Nodes;
using static Sets.Cli.Tests.Releases.FirstRelease;

namespace Sets.Cli.Tests.Releases;

/// <summary>The tuning results of v0.1.0 open whole, with the command that made them.</summary>
public sealed class TuningResultsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Studies => [.. Lines("tuning/studies.txt").Select(words => words[0])];

    private string Results => _folder["results.jsonl"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_finished_study_comes_to_the_same_end_with_no_run_and_is_left_as_it_is(string study)
    {
        File.Copy(PathOf($"tuning/{study}.jsonl"), Results);
        Command run = Tune(study);

        AssertSummary($"tuning/{study}.json", run.Succeeded(), "improved", "candidates", "start_value", "value", "gain_standard_error");
        Assert.Equal(0, RunsMade(run));
        Assert.Equal(Text($"tuning/{study}.jsonl"), File.ReadAllText(Results));
        Assert.All([run.Errors, File.ReadAllText(_folder["tuned.yaml"])], text => Assert.Contains(Notice(Runs(Results).Length), text));
    }

    [Theory]
    [InlineData("ground")]
    [InlineData("air")]
    [InlineData("ground_bag")]
    public void One_shard_resumes_and_takes_in_the_other_with_no_run_lost_or_made_again(string study)
    {
        string first = PathOf($"tuning/{study}.1-of-2.jsonl"), second = PathOf($"tuning/{study}.2-of-2.jsonl");
        string[] old = [.. Runs(first), .. Runs(second)];
        File.Copy(first, Results);
        Command resumed = Tune(study, "--merge", second), again = Tune(study);

        // Only the confirmation is left to do.
        Assert.StartsWith(File.ReadAllText(first), File.ReadAllText(Results), StringComparison.Ordinal);
        Assert.Equal(old, Runs(Results)[..old.Length]);
        Assert.All(Runs(Results)[old.Length..], run => Assert.InRange((int)JsonNode.Parse(run)!["seed"]!, 1001, 1004));
        Assert.Equal((Runs(Results).Length - old.Length, 0), (RunsMade(resumed), RunsMade(again)));
        Assert.All([resumed, again], run => Assert.Contains(Notice(old.Length), run.Errors));
    }

    [Fact]
    public void The_notice_names_the_defaults_that_have_changed_unless_the_releases_dump_brings_them_back()
    {
        File.Copy(PathOf("tuning/glider.jsonl"), Results);
        string[] study = [.. CommandOf("glider")];

        Assert.Matches("under other defaults of planner.*, world.targets, ", Run(study).Errors);
        Assert.Contains($"{Notice(4)}. ", Run([.. study[..2], "--params-file", Dump("glider"), .. study[2..]]).Errors);
    }

    [Theory]
    [InlineData("ground", "-p robot.max_v:=0.5", "other parameters, scenarios or bags")]
    [InlineData("ground", "-p scan.delay:=0.1", "scan.delay was not set, and is 0.1")]
    [InlineData("air", "-p wind.model:=", "other parameters, scenarios or bags")]
    [InlineData("air_bag", "--bag bags/quadrotor", "other parameters, scenarios or bags")]
    [InlineData("air", "--range planner.discount:=0.5..1", "the ranges planner.exploration:=0.1..2:log")]
    public void Another_study_is_still_refused(string study, string more, string cause)
    {
        File.Copy(PathOf($"tuning/{study}.jsonl"), Results);
        Command run = Tune(study, more.Split(' '));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Errors);
        Assert.Equal(Text($"tuning/{study}.jsonl"), File.ReadAllText(Results));
    }

    private static string Notice(int runs) => $" {runs} of the runs were made by release 0.1.0";

    private static int RunsMade(Command run) => (int)JsonNode.Parse(run.Succeeded())!["runs_made"]!;

    private static string[] Runs(string path) => [.. File.ReadLines(path).Where(line => JsonNode.Parse(line)!["candidate"] is not null)];

    private IEnumerable<string> CommandOf(string study) =>
    [
        "tune", .. Lines("tuning/studies.txt").Single(words => words[0] == study)[1..],
        "--results", Results, "--output", _folder["tuned.yaml"], "--json",
    ];

    private Command Tune(string study, params string[] more) => Run([.. CommandOf(study), .. more]);
}
