using System.Buffers.Binary;
using Serilog.Core;
using Sets.Ros.Bags;
using Sets.Ros.Bags.Mcap;

namespace Sets.Ros.Tests.Bags;

/// <summary>Files that @mcap/core wrote, whole and then spoilt.</summary>
public class McapTests
{
    private const int RecordBytes = 59, PerChunk = (Numbered.ChunkBytes / RecordBytes) + 1;

    [Fact]
    public void Every_layout_gives_every_message_in_the_order_of_time()
    {
        Assert.Equal(12, Numbered.Mcap.Count);
        Assert.All(Numbered.Mcap, layout =>
        {
            (List<int> numbers, string warnings) = Numbered.Read(layout.Value);
            Assert.Equal(Numbered.All, numbers);
            Assert.Equal(layout.Key == "no_summary", warnings.Length > 0);
        });
    }

    [Fact]
    public void Topics_and_times_are_selected_in_every_layout() => Assert.All(Numbered.Mcap.Values, bytes =>
        {
            using var folder = new TempFolder();
            File.WriteAllBytes(folder["a.mcap"], bytes);
            using Bag bag = Bag.Open(folder["a.mcap"], Logger.None);
            IEnumerable<BagMessage> some = bag.Read(
                bag.Topics.Where(topic => topic.Name == "/odd"),
                Numbered.TimeOf(301),
                Numbered.TimeOf(701));
            Assert.Equal(Numbered.All.Where(i => i is >= 301 and <= 701 && i % 2 == 1), Numbered.In(some));
            Assert.Equal((new TimeRange(Numbered.TimeOf(0), Numbered.TimeOf(999)), "rain"), (bag.Span, bag.Notes["site"]["weather"]));
        });

    [Theory]
    [InlineData("plain")]
    [InlineData("unchunked")]
    public void A_file_cut_anywhere_gives_exactly_its_whole_messages(string layout)
    {
        byte[] file = Numbered.Mcap[layout];
        int[] ends = [.. Numbered.All.Select(i => Numbered.EndOf(i, file))];
        foreach (
            int length in Enumerable
                .Range(0, 40)
                .Select(k => 100 + (k * file.Length / 40))
                .Concat([ends[500] - 1, ends[500], file.Length - 1]))
        {
            (List<int> numbers, string warnings) = Numbered.Read(file[..length]);
            Assert.Equal(Numbered.All.Where(i => ends[i] <= length), numbers);
            Assert.Contains("cut short", warnings);
        }
    }

    [Theory]
    [InlineData("zstd")]
    [InlineData("lz4")]
    public void A_compressed_file_that_is_cut_and_padded_with_zeros_gives_its_whole_chunks(string layout)
    {
        byte[] file = Numbered.Mcap[layout];
        (List<int> numbers, string warnings) = Numbered.Read([.. file[..(Chunks(file)[4] + 200)], .. new byte[100_000]]);
        Assert.Equal(Enumerable.Range(0, numbers.Count), numbers);
        Assert.InRange(numbers.Count, (4 * PerChunk) - 5, 5 * PerChunk);
        Assert.Contains("cut short", warnings);
    }

    [Theory]
    [InlineData("plain", 0x00)]
    [InlineData("plain", 0xFF)]
    [InlineData("no_summary", 0x00)]
    [InlineData("no_summary", 0xFF)]
    [InlineData("unchunked", 0x00)]
    public void A_spoilt_sector_loses_only_the_messages_in_it(string layout, byte filling)
    {
        const int Sector = 512;
        byte[] file = Numbered.Mcap[layout];
        int[] ends = [.. Numbered.All.Select(i => Numbered.EndOf(i, file))];
        foreach (
            int start in Chunks(file).Skip(1).Take(2).Select(chunk => chunk - 100).Concat([ends[200] - 3, ends[450] + 5, ends[800] - 20]))
        {
            byte[] spoilt = [.. file];
            spoilt.AsSpan(start, Sector).Fill(filling);
            (List<int> numbers, string warnings) = Numbered.Read(spoilt);
            Assert.Empty(Numbered.All.Where(i => ends[i] <= start || ends[i] - RecordBytes >= start + Sector).Except(numbers));
            Assert.Equal(numbers.Distinct().Order(), numbers);
            Assert.Contains("damaged", warnings);
        }
    }

    [Fact]
    public void One_changed_bit_is_noticed_in_a_chunk_and_in_the_index()
    {
        byte[] file = Numbered.Mcap["plain"], inChunk = [.. file], inIndex = [.. file];
        inChunk[Numbered.EndOf(500, file) - 1] ^= 1;
        inIndex[^200] ^= 1;
        Assert.Equal(Numbered.All.Where(i => i != 500), Numbered.Read(inChunk).Numbers);
        Assert.Contains("may be altered", Numbered.Read(inChunk).Warnings);
        Assert.Equal(Numbered.All, Numbered.Read(inIndex).Numbers);
        Assert.Contains("index is damaged", Numbered.Read(inIndex).Warnings);
    }

    [Theory]
    [InlineData(1L << 40, "limit")]
    [InlineData(InputLimits.ChunkBytes + 1L, "limit")]
    [InlineData(InputLimits.ChunkBytes, "damaged")]
    public void A_chunk_that_claims_a_vast_size_takes_no_memory(long claim, string word)
    {
        byte[] file = [.. Numbered.Mcap["zstd"]];
        BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(Chunks(file)[2] + 25), claim);
        long before = GC.GetAllocatedBytesForCurrentThread();
        (List<int> numbers, string warnings) = Numbered.Read(file);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
        Assert.InRange(numbers.Count, Numbered.Count - PerChunk, Numbered.Count);
        Assert.Contains(word, warnings);
    }

    [Fact]
    public void A_file_whose_only_chunk_is_past_the_limit_is_refused()
    {
        byte[] file = Numbered.Mcap["zstd"][..Chunks(Numbered.Mcap["zstd"])[1]];
        BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(Chunks(file)[0] + 25), 1L << 33);
        Refusal.Says(() => Numbered.Read(file), "8589934592 bytes", $"limit is {InputLimits.ChunkBytes}");
    }

    [Fact]
    public void A_record_past_the_limit_is_skipped_unread()
    {
        // The file is sparse, so the record takes no room on the disk.
        const long Size = InputLimits.ChunkBytes + 1L;
        byte[] whole = Numbered.Mcap["unchunked"];
        int middle = Numbered.EndOf(499, whole);
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder["a.mcap"]))
        {
            file.Write([.. whole[..middle], (byte)Opcode.Message, .. BitConverter.GetBytes(Size)]);
            file.Position += Size;
            file.Write(whole.AsSpan(middle..Numbered.EndOf(999, whole)));
        }

        (List<int> numbers, string warnings) = Numbered.Read(folder["a.mcap"]);
        Assert.Equal(Numbered.All, numbers);
        Assert.Contains($"the limit is {InputLimits.ChunkBytes}", warnings);
    }

    [Fact]
    public void Chunks_that_all_overlap_are_not_all_held_in_memory()
    {
        // Each chunk starts with an old message, as under a publisher that is recorded by its own stale stamps.
        const int Chunks = 3 * (McapReading.HeldBytes >> 20);
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder["a.mcap"]))
        using (var writer = new McapWriter(file))
        {
            ushort channel = writer.AddChannel("/even", MessageType.Of<GeometryMsgs.Vector3>(), []);
            byte[] large = new byte[1_000_000];
            for (int i = 0; i < Chunks; i++)
            {
                writer.AddMessage(channel, Numbered.TimeOf(0), [0]);
                writer.AddMessage(channel, Numbered.TimeOf(Chunks - i), large);
            }

            writer.Finish();
        }

        using Bag bag = Bag.Open(folder["a.mcap"], Logger.None);
        long before = GC.GetAllocatedBytesForCurrentThread();
        RosTime[] times = [.. bag.Read(bag.Topics).Select(message => message.Time)];
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.5 * McapReading.HeldBytes);
        Assert.Equal(Enumerable.Repeat(0, Chunks).Concat(Enumerable.Range(1, Chunks)).Select(Numbered.TimeOf), times);
    }

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void Fuzzed_MCAP_files_are_read_or_refused() => Fuzz.Bytes<BadInputException>(FuzzSamples(), bytes =>
    {
        var catalog = new BagCatalog(Logger.None);
        var file = new McapFile("fuzzed", () => new MemoryStream(bytes), catalog, checksAll: bytes.Length % 2 == 0);
        foreach (BagMessage message in file.Read(new BagQuery(catalog.Topics.ToHashSet(), file.Span.Start, file.Span.End)))
        {
            Assert.True(message.Time >= file.Span.Start && message.Time <= file.Span.End);
        }
    });

    /// <summary>Each layout also without the index's checksum, which would keep every change from the parser of the index.</summary>
    private static byte[][] FuzzSamples() =>
        [.. Peer.Layouts(6, 200).Values.SelectMany(file => new[] { file, [.. file[..^12], 0, 0, 0, 0, .. file[^8..]] })];

    private static int[] Chunks(byte[] file) =>
        [.. Enumerable.Range(0, file.Length).Where(at => ChunkHeader.From(file.AsSpan(at)) is not null)];
}
