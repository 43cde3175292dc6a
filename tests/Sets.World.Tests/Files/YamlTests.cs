using System.Text;

namespace Sets.World.Tests.Files;

public sealed class YamlTests : IDisposable
{
    private const string Clean = "# für\nname: é\nlimits:\n  speed: 0.5\n";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("utf-32BE", false, "\n")]
    public void Any_unicode_encoding_and_line_ending_gives_the_clean_result(string name, bool hasMark, string ending)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        YamlMap root = Load([.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Clean.ReplaceLineEndings(ending))]);
        YamlNode speed = root["limits"].AsMap("limits")["speed"];
        Assert.Equal(("é", 0.5, 4), (root["name"].AsText("name"), speed.AsReal("speed"), speed.Place.Line));
    }

    [Fact]
    public void A_legacy_code_page_is_harmless_in_a_comment_and_refused_in_a_value()
    {
        Assert.Equal(1, Load(Encoding.Latin1.GetBytes("a: 1 # 30° für\n"))["a"].AsInteger("a"));
        Refusal.Says(() => Load(Encoding.Latin1.GetBytes(Clean)), "f.yaml:2", "UTF-8");
    }

    [Fact]
    public void Tabs_after_a_colon_and_no_break_spaces_are_spaces() =>
        Assert.Equal(1, Load(Encoding.UTF8.GetBytes("a:\n\u00A0\u00A0b:\t1\t# c\n"))["a"].AsMap("a")["b"].AsInteger("b"));

    [Theory]
    [InlineData("# c\na:\n\tb:\n\t\tc: 1", "f:3", "indented with a tab")]
    [InlineData("```yaml\na: 1", "f:1", "near '```yaml'")]
    [InlineData("a:\n  b: 1\n  \tc: 1", "f:3", "tab")]
    [InlineData("a: 1\nb: [1, 2\nc: 3", "f:", "not valid YAML")]
    [InlineData("a: 1\n---\na: 2", "f:3", "second YAML document")]
    [InlineData("a: &x [*x]", "f:1", "anchor")]
    [InlineData("a: 1\nb\0", "f:2", "not text")]
    [InlineData("a: 1\n\na: 2", "f:3", "already given on line 1")]
    [InlineData("b: 1", "f", "a is missing")]
    public void What_cannot_be_meant_is_refused_with_its_line(string text, string place, string cause) =>
        Refusal.Says(() => Yaml.Parse(text, "f").AsMap("the file")["a"], place, cause);

    [Fact]
    public void Depth_aliases_and_their_expansion_are_limited()
    {
        Refusal.Says(() => Yaml.Parse(new string('[', 100_000), "f"), "32 levels");
        Refusal.Says(() => Yaml.Parse($"[&a 1{string.Concat(Enumerable.Repeat(", *a", 1001))}]", "f"), "1000 aliases");

        string Chain(int copies) => "a0: &a0 1\n" + string.Concat(Enumerable.Range(1, 40).Select(n =>
            $"a{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", copies))}]\n"));
        Refusal.Says(() => Yaml.Parse(Chain(9), "f"), "200000 values");
        Refusal.Says(() => Yaml.Parse(Chain(1), "f"), "32 levels");
    }

    [Fact]
    public void A_huge_file_is_refused_before_it_is_read()
    {
        using (FileStream file = File.Create(_folder["huge.yaml"]))
        {
            file.SetLength(1L << 32);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Refusal.Says(() => Yaml.Load(_folder["huge.yaml"]), "huge.yaml", "limit");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        Refusal.Says(() => Yaml.Load(_folder["none.yaml"]), "none.yaml: no such file");
        Refusal.Says(() => Yaml.Load(_folder.Root), "a folder");
    }

    public void Dispose() => _folder.Dispose();

    private YamlMap Load(byte[] bytes)
    {
        File.WriteAllBytes(_folder["f.yaml"], bytes);
        return Yaml.Load(_folder["f.yaml"]).AsMap("the file");
    }
}
