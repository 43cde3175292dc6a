using System.Text;

namespace Sets.Ros.Tests.Bags;

/// <summary>A split bag of twelve files, with what people and power losses do to its folder.</summary>
public sealed class BagFolderTests : IDisposable
{
    private const int Files = 12;

    private readonly TempFolder _folder = new();

    public BagFolderTests()
    {
        // The times of neighbouring files overlap.
        foreach (var part in Numbered.All.GroupBy(i => Math.Min((i + (i % 7)) / 80, Files - 1)))
        {
            File.WriteAllBytes(_folder[$"run é#?%20_{part.Key}.db3"], Numbered.Sqlite(part));
        }
    }

    private static IEnumerable<string> Names => Enumerable.Range(0, Files).Select(part => $"run é#?%20_{part}.db3");

    [Theory]
    [InlineData(2, "old_name/", "sqlite3")]
    [InlineData(4, "", "''")]
    [InlineData(5, "/where/it/was/recorded/", "mcap")]
    [InlineData(9, "", "sqlite3")]
    public void The_metadata_names_the_files_and_their_bytes_give_the_format(int version, string prefix, string storage)
    {
        WriteMetadata(version, prefix, storage);
        File.WriteAllBytes(_folder["another.mcap"], Numbered.Sqlite([1]));
        Assert.Equal(Numbered.All, Numbered.Read(_folder.Root + "/").Numbers);
        Assert.Equal("", Numbered.Read(_folder["metadata.yaml"]).Warnings);
    }

    [Theory]
    [InlineData(null, "there is no metadata.yaml")]
    [InlineData("", "metadata.yaml")]
    [InlineData("rosbag2_bagfile_information:\n  relative_file_paths: [a", "metadata.yaml")]
    [InlineData("rosbag2_bagfile_information:\n  relative_file_paths: [renamed.db3]", "no file that metadata.yaml lists")]
    public void Without_usable_metadata_the_folders_files_are_read(string? metadata, string warning)
    {
        _folder.Write(metadata is null ? "notes.txt" : "metadata.yaml", metadata ?? "It rained.");
        (List<int> numbers, string warnings) = Numbered.Read(_folder.Root);
        Assert.Equal(Numbered.All, numbers);
        Assert.Contains(warning, warnings);
    }

    [Fact]
    public void Files_that_are_missing_or_empty_are_named_and_the_rest_read()
    {
        WriteMetadata();
        File.Delete(_folder[Names.First()]);
        _folder.Write(Names.Last(), "");
        (List<int> numbers, string warnings) = Numbered.Read(_folder.Root);
        Assert.Equal(Numbered.All.Where(i => i + (i % 7) is >= 80 and < 880), numbers);
        Assert.All([Names.First(), Names.Last(), "counts 1000 messages"], words => Assert.Contains(words, warnings));
    }

    [Fact]
    public void Compressed_files_are_read_and_one_that_was_being_compressed_is_read_once()
    {
        foreach (string path in Names.Select(name => _folder[name]))
        {
            File.WriteAllBytes(path + ".zstd", Numbered.Zstd(File.ReadAllBytes(path)));
        }

        Names.SkipLast(1).ToList().ForEach(name => File.Delete(_folder[name]));
        Assert.Equal(Numbered.All, Numbered.Read(_folder.Root).Numbers);
        Assert.Equal(Files + 1, Directory.GetFileSystemEntries(_folder.Root).Length);
    }

    [Fact]
    public void A_compressed_file_that_is_cut_gives_what_comes_before()
    {
        byte[] file = Numbered.Mcap["plain"];
        int middle = Numbered.EndOf(499, file);
        (List<int> numbers, string warnings) = Numbered.Read([.. Numbered.Zstd(file[..middle]), .. Numbered.Zstd(file[middle..])[..100]]);
        Assert.Equal(Numbered.All.Take(500), numbers);
        Assert.Contains("compressed file is cut short", warnings);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x,y\n1,2\n", "neither MCAP nor SQLite")]
    [InlineData("#ROSBAG V2.0\n", "ROS 1")]
    [InlineData("\u0089MCAP0\r\nand then nothing of the kind", "holds no record")]
    [InlineData("SQLite format 3\0and then nothing of the kind", "damaged SQLite")]
    [InlineData("(\u00B5/\u00FDand then nothing of the kind", "neither MCAP nor SQLite")]
    public void A_file_that_is_no_bag_is_refused(string content, string cause) =>
        Refusal.Says(() => Numbered.Read(Encoding.Latin1.GetBytes(content)), cause);

    [Fact]
    public void A_path_that_is_no_bag_is_refused()
    {
        _folder.Write("day/first/metadata.yaml", "");
        Command.Run("mkfifo", _folder["day/pipe"]).Succeeded();
        Refusal.Says(() => Numbered.Read(_folder["absent"]), "absent: no such file or folder");
        Refusal.Says(() => Numbered.Read(_folder["day"]), "day is not a bag", "first is one");
        Refusal.Says(() => Numbered.Read(_folder["day/pipe"]), "not a plain file");
    }

    public void Dispose() => _folder.Dispose();

    private void WriteMetadata(int version = 9, string prefix = "", string storage = "sqlite3") => _folder.Write("metadata.yaml", $"""
        rosbag2_bagfile_information:
          version: {version}
          storage_identifier: {storage}
          message_count: {Numbered.Count}
          relative_file_paths: [{string.Join(", ", Names.Select(name => $"'{prefix}{name}'"))}]
        """);
}
