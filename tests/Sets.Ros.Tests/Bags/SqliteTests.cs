using Microsoft.Data.Sqlite;
using Sets.Ros.Bags.Sqlite;

namespace Sets.Ros.Tests.Bags;

public class SqliteTests
{
    private const int PageBytes = 512;

    [Fact]
    public void Rows_out_of_order_come_in_the_order_of_time() =>
        Assert.Equal(Numbered.All, Numbered.Read(Numbered.Sqlite(Numbered.All.OrderBy(i => i * 7919 % 1009))).Numbers);

    [Fact]
    public void Messages_that_are_compressed_one_by_one_are_unpacked_within_the_limit()
    {
        byte[] bomb =
        [
            .. Enumerable.Repeat(Numbered.Zstd(new byte[1 << 20]), 1 + (InputLimits.MessageBytes >> 20)).SelectMany(frame => frame),
        ];
        using var folder = new TempFolder();
        Numbered.Database(folder["a.db3"], Numbered.All, i => i == 7 ? bomb : Numbered.Zstd(Numbered.DataOf(i))).Dispose();
        using var bag = Sets.Ros.Bags.Bag.Open(folder["a.db3"], Serilog.Core.Logger.None);
        Assert.Equal(Numbered.All.Where(i => i != 7), Numbered.In(bag.Read(bag.Topics)));
        Assert.Contains("limit", Assert.Single(bag.Warnings));
    }

    [Fact]
    public void A_file_cut_anywhere_gives_every_message_on_its_whole_pages()
    {
        byte[] file = Numbered.Sqlite(Numbered.All);
        foreach (int length in new[] { file.Length / 7, file.Length / 2, file.Length / 2 / PageBytes * PageBytes, file.Length - 1 })
        {
            (List<int> numbers, string warnings) = Numbered.Read(file[..length]);
            Assert.Empty(Numbered.All.Where(i => Numbered.EndOf(i, file) <= length / PageBytes * PageBytes).Except(numbers));
            Assert.Equal(numbers.Distinct().Order(), numbers);
            Assert.Contains("cut short", warnings);
        }
    }

    [Fact]
    public void The_loss_of_the_page_above_all_others_loses_no_message_however_long()
    {
        // Page 3 is the root of the second table. Padding makes each tenth message run on over several pages.
        byte[] file = Numbered.Sqlite(Numbered.All, i => [.. Numbered.DataOf(i), .. new byte[i % 10 == 0 ? 5 * i : 0]]);
        file.AsSpan(2 * PageBytes, PageBytes).Clear();
        (List<int> numbers, string warnings) = Numbered.Read(file);
        Assert.Equal(Numbered.All, numbers);
        Assert.Contains("damaged", warnings);
    }

    [Fact]
    public void Damage_that_is_met_only_while_reading_loses_one_message_and_repeats_none()
    {
        // The middle of the long message is on an overflow page, whose first bytes point to the next.
        byte[] file = Numbered.Sqlite(Numbered.All, i => [.. Numbered.DataOf(i), .. Enumerable.Repeat((byte)0xAB, i == 500 ? 5000 : 0)]);
        int page = file.AsSpan().IndexOf(Enumerable.Repeat((byte)0xAB, PageBytes - 4).ToArray()) / PageBytes;
        file.AsSpan(page * PageBytes, 4).Fill(0xFF);
        (List<int> numbers, string warnings) = Numbered.Read(file);
        Assert.Equal(Numbered.All.Where(i => i != 500), numbers);
        Assert.Contains("damaged", warnings);
    }

    [Fact]
    public void Messages_in_a_write_ahead_log_are_read_and_the_log_stays()
    {
        using TempFolder live = new(), dead = new();
        using SqliteConnection recorder = Numbered.Database(live["a.db3"], Numbered.All, journal: "WAL");
        Array.ForEach(["a.db3", "a.db3-wal"], name => File.Copy(live[name], dead[name]));
        Assert.Equal(Numbered.All, Numbered.Read(dead["a.db3"]).Numbers);
        Assert.Equal([dead["a.db3"], dead["a.db3-wal"]], Directory.GetFiles(dead.Root).Order());
        Assert.Equal(File.ReadAllBytes(live["a.db3-wal"]), File.ReadAllBytes(dead["a.db3-wal"]));
    }

    [Theory]
    [InlineData("DROP TABLE messages")]
    [InlineData(
        "DROP TABLE messages; CREATE VIEW messages AS WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT * FROM n"
    )]
    public void Another_database_is_refused(string change)
    {
        using var folder = new TempFolder();
        using (SqliteConnection database = Numbered.Database(folder["a.db3"], []))
        {
            database.Run(change);
        }

        Refusal.Says(() => Numbered.Read(folder["a.db3"]), "a.db3 is not a ROS 2 bag", "messages");
    }

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void Fuzzed_SQLite_pages_are_read_or_refused() =>
        Fuzz.Bytes<BadInputException>([Numbered.Sqlite(Numbered.All.Take(4), i => new byte[i * 400])], bytes =>
            _ = new SqlitePages(new MemoryStream(bytes)).Rows().ToList().Count > 0 ? 0 : throw new BadInputException("no row is left"));

    /// <summary>Each case goes through files and SQLite itself, which is too slow for the million of tests/fuzz.</summary>
    [Fact]
    public void Fuzzed_databases_are_read_or_refused()
    {
        using var folder = new TempFolder();
        byte[] sound = Numbered.Sqlite(Numbered.All.Take(30), i => [.. Numbered.DataOf(i), .. new byte[i == 9 ? 900 : 0]]);
        Fuzz.Bytes<BadInputException>([sound], bytes =>
        {
            File.WriteAllBytes(folder["a.db3"], bytes);
            using var bag = Sets.Ros.Bags.Bag.Open(folder["a.db3"], Serilog.Core.Logger.None, checksAll: bytes.Sum(one => one) % 2 == 0);
            _ = bag.Read(bag.Topics).Count();
        });
    }
}
