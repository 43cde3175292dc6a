namespace Sets.Workbench.Tests.Tuning;

public sealed class ResultsFileTests : IDisposable
{
    private static readonly Conditions Study = new("glider", "2.0.0", "a:=1..2", Values("a=1 b=1 c=1"), [("", Values("b=2"))]);

    private readonly TempFolder _folder = new();

    private string Path => _folder["results.jsonl"];

    public void Dispose() => _folder.Dispose();

    /// <summary>With the test below, which reads these bytes back.</summary>
    [Fact]
    public void Version_2_has_exactly_these_lines() => Assert.Equal(
        """{"format":"sets_tune","version":2,"study":{"robot":"glider","program":"2.0.0","ranges":"a:=1..2",""" + """
        "cases":[{"bag":"","changes":{"b":"2"}}],"defaults":{"a":"1","b":"1","c":"1"}}}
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
            using (var results = Open(Path))
            {
                Assert.Equal(Math.Max(0, whole[..length].Count(c => c == '\n') - 1), results.Outcomes.Count);
            }

            Assert.Equal(whole, Fill());
        }
    }

    [Theory]
    [InlineData("a:=1..2", "a:=1..3", "another study, with the ranges a:=1..3")]
    [InlineData("glider", "rover", "another study, with the robot rover")]
    [InlineData("\"bag\":\"\"", "\"bag\":\"f00\"", "another study, with other scenarios or bags")]
    [InlineData("\"version\":2", "\"version\":3", "has version 3, and this program reads up to 2. Use a newer sets")]
    [InlineData("\"no\"}\n", "\"no\"}\n{\"format\":\"sets_tune\",\"version\":3}\n", "results.jsonl:4: the file has version 3")]
    [InlineData("sets_tune", "other", "not a results file")]
    [InlineData("\n", " ", "not a results file")]
    [InlineData("\"seed\":2", "\"seed\":\"2\"", "results.jsonl:3: this line is damaged")]
    [InlineData("\"value\":0.1", "\"value\":7", "results.jsonl:2: this line is damaged")]
    public void Another_file_is_refused_and_left_alone(string from, string to, string cause)
    {
        string text = Fill().Replace(from, to, StringComparison.Ordinal);
        File.WriteAllText(Path, text);

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Open(Path)).Message, StringComparison.Ordinal);
        Assert.Equal(text, File.ReadAllText(Path));
    }

    /// <summary>The file has the defaults a=1 b=1 c=1, and the user's b=2.</summary>
    [Theory]
    [InlineData("a=1 b=1 c=1 new=1", "b=2", "made by release 2.0.0. They count")]
    [InlineData("a=1 b=2 c=1", "", "made by release 2.0.0. They count")]
    [InlineData("a=1 b=1 c=7", "b=2 c=1", "made by release 2.0.0. They count")]
    [InlineData("a=7 b=7 c=7", "b=2", "made by release 2.0.0, under other defaults of a, c. They count")]
    public void A_later_release_goes_on_whatever_its_defaults_and_says_which_runs_are_not_its_own(
        string defaults, string changes, string notice)
    {
        string earlier = Fill();
        Conditions later = Later(defaults, changes);
        using (ResultsFile resumed = Open(Path, later))
        {
            resumed.Add(new RunKey("start", 0, 3), new Outcome(0, 0.2, true, 0.5));
        }

        using ResultsFile merged = Open(_folder["merged.jsonl"], later);
        merged.Merge(Path);
        merged.Dispose();

        Assert.StartsWith(earlier, File.ReadAllText(Path), StringComparison.Ordinal);
        Assert.All([Path, _folder["merged.jsonl"]], path =>
        {
            using ResultsFile read = Open(path, later);
            Assert.Equal(3, read.Outcomes.Count);
            Assert.StartsWith($"2 of the runs were {notice}", Assert.Single(read.Notices), StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("a=1 b=1 c=1", "", "b was 2, and is 1")]
    [InlineData("a=1 b=1 c=7", "b=2 c=3", "c was 1, and is 3")]
    [InlineData("a=1 b=1 c=1 new=1", "b=2 new=2", "new was not set, and is 2")]
    public void A_later_release_still_refuses_what_the_user_has_changed(string defaults, string changes, string cause)
    {
        Fill();
        Refusal.Says(() => Open(Path, Later(defaults, changes)), "another study", cause);
    }

    [Fact]
    public void Two_studies_cannot_write_one_file_at_once()
    {
        using var first = Open(Path);

        Assert.Contains(
            "another process",
            Assert.Throws<BadInputException>(() => Open(Path)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void No_damage_crashes_the_reader()
    {
        Fill();
        using var merged = Open(_folder["merged.jsonl"]);
        Fuzz.Bytes<BadInputException>([File.ReadAllBytes(Path)], bytes =>
        {
            File.WriteAllBytes(Path, bytes);
            merged.Merge(Path);
        });
    }

    private static ResultsFile Open(string path, Conditions? study = null) => new(path, study ?? Study, _ => null);

    private static Conditions Later(string defaults, string changes) =>
        Study with { Program = "3.0.0", Defaults = Values(defaults), Cases = [("", Values(changes))] };

    private static Dictionary<string, string> Values(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(one => one.Split('=')).ToDictionary(one => one[0], one => one[1]);

    private string Fill()
    {
        using (var results = Open(Path))
        {
            results.Add(new RunKey("start", 0, 1), new Outcome(0, 0.1, true, 0.5));
            results.Add(new RunKey("a:=2", 0, 2), new Outcome(0, 0, false, 0) { Refusal = "no" });
        }

        return File.ReadAllText(Path);
    }
}
