using System.Text.Json.Nodes;

namespace Sets.Workbench.Tests.Tuning;

public sealed class ResultsFileTests : IDisposable
{
    private static readonly JsonObject Study = new() { ["robot"] = "glider", ["ranges"] = "a:=1..2" };

    private readonly TempFolder _folder = new();

    private string Path => _folder["results.jsonl"];

    public void Dispose() => _folder.Dispose();

    /// <summary>With the test below, which reads these bytes back.</summary>
    [Fact]
    public void Version_1_has_exactly_these_lines() => Assert.Equal(
        """
        {"format":"sets_tune","version":1,"study":{"robot":"glider","ranges":"a:=1..2"}}
        {"candidate":"start","case":0,"seed":1,"violations":0,"value":0.1,"finished":true,"deadline_share":0.5,"refusal":null}
        {"candidate":"a:=2","case":0,"seed":2,"violations":0,"value":0,"finished":false,"deadline_share":0,"refusal":"no"}

        """,
        Fill());

    [Fact]
    public void A_file_cut_anywhere_keeps_its_whole_runs_and_goes_on_to_the_same_bytes()
    {
        string whole = Fill();
        for (int length = 0; length <= whole.Length; length += 7)
        {
            File.WriteAllText(Path, whole[..length]);
            using (var results = new ResultsFile(Path, Study))
            {
                Assert.Equal(Math.Max(0, whole[..length].Count(c => c == '\n') - 1), results.Outcomes.Count);
            }

            Assert.Equal(whole, Fill());
        }
    }

    [Theory]
    [InlineData("a:=1..2", "a:=1..3", "another study, with the ranges a:=1..3")]
    [InlineData("\"version\":1", "\"version\":2", "has version 2")]
    [InlineData("sets_tune", "other", "not a results file")]
    [InlineData("\n", " ", "not a results file")]
    [InlineData("\"seed\":2", "\"seed\":\"2\"", "results.jsonl:3: this line is damaged")]
    [InlineData("\"value\":0.1", "\"value\":7", "results.jsonl:2: this line is damaged")]
    public void Another_file_is_refused_and_left_alone(string from, string to, string cause)
    {
        string text = Fill().Replace(from, to, StringComparison.Ordinal);
        File.WriteAllText(Path, text);

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => new ResultsFile(Path, Study)).Message, StringComparison.Ordinal);
        Assert.Equal(text, File.ReadAllText(Path));
    }

    [Fact]
    public void Two_studies_cannot_write_one_file_at_once()
    {
        using var first = new ResultsFile(Path, Study);

        Assert.Contains(
            "another process",
            Assert.Throws<BadInputException>(() => new ResultsFile(Path, Study)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void No_damage_crashes_the_reader()
    {
        Fill();
        using var merged = new ResultsFile(_folder["merged.jsonl"], Study);
        Fuzz.Bytes<BadInputException>([File.ReadAllBytes(Path)], bytes =>
        {
            File.WriteAllBytes(Path, bytes);
            merged.Merge(Path);
        });
    }

    private string Fill()
    {
        using (var results = new ResultsFile(Path, Study))
        {
            results.Add(new RunKey("start", 0, 1), new Outcome(0, 0.1, true, 0.5));
            results.Add(new RunKey("a:=2", 0, 2), new Outcome(0, 0, false, 0) { Refusal = "no" });
        }

        return File.ReadAllText(Path);
    }
}
