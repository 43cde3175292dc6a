using Sets.Ros.Bags.Mcap;
using Sets.Ros.Bags.Sqlite;
using ZstdSharp;

namespace Sets.Ros.Bags;

internal enum BagFormat
{
    Mcap,
    Sqlite3,
}

/// <summary>One file of a bag as it lies on disk. Disposing it only deletes its temporary copies, which are made again on demand.</summary>
internal sealed class StoredFile(string path, BagCatalog catalog) : IDisposable
{
    private const int MagicBytes = 16, BufferBytes = 64 << 10;
    private const long AlwaysUnpackedBytes = 1L << 30;

    private ScratchFolder? _scratch;
    private string? _unpacked;

    public string Path => path;

    public BagFormat Format { get; private set; }

    /// <summary>Whether the whole file is compressed.</summary>
    private bool IsPacked { get; set; }

    /// <summary>The file itself, or its unpacked copy: both formats are read out of order, which a zstd stream cannot be.</summary>
    public string PlainPath => IsPacked ? _unpacked ??= Unpack() : path;

    public static bool MayBeBag(string path)
    {
        byte[] start = StartOf(path);
        return FormatOf(start) is not null || start.StartsWith(Unpacker.ZstdMagic);
    }

    /// <exception cref="BadInputException">It is not a bag file.</exception>
    public BagFormat Identify()
    {
        byte[] start = StartOf(path);
        IsPacked = start.StartsWith(Unpacker.ZstdMagic);
        if (IsPacked)
        {
            using var stream = new DecompressionStream(Open(path), leaveOpen: false);
            start = new byte[MagicBytes];
            Unpacker.Fill(stream, start, out _);
        }

        return Format = FormatOf(start) ?? throw new BadInputException($"{path} is not a ROS 2 bag: " + (
            start.Length == 0 ? "it is empty, or not a plain file"
            : start.StartsWith("#ROSBAG"u8) ? "it is a ROS 1 bag, which rosbags-convert can convert"
            : "it is neither MCAP nor SQLite"));
    }

    public Stream OpenRead() => Open(PlainPath);

    /// <summary>A path in a private temporary folder, which lasts until this is disposed.</summary>
    public string Scratch(string name) => (_scratch ??= new ScratchFolder())[name];

    public void Dispose()
    {
        _scratch?.Dispose();
        _scratch = null;
        _unpacked = null;
    }

    /// <summary>A recorder may still be writing it.</summary>
    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferBytes);

    private static BagFormat? FormatOf(ReadOnlySpan<byte> start) =>
        start.StartsWith(McapFormat.Magic) ? BagFormat.Mcap : start.StartsWith(SqlitePages.Magic) ? BagFormat.Sqlite3 : null;

    /// <summary>A pipe or a device has no length, and is not opened, since that could wait for ever.</summary>
    private static byte[] StartOf(string path)
    {
        if ((File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is not FileInfo { Exists: true, Length: > 0 })
        {
            return [];
        }

        using FileStream file = Open(path);
        byte[] start = new byte[MagicBytes];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private string Unpack()
    {
        using FileStream packed = Open(path), plain = File.Create(Scratch("unpacked"));
        using var stream = new DecompressionStream(packed);
        long limit = Math.Max(AlwaysUnpackedBytes, packed.Length * InputLimits.UnpackedRatio);
        byte[] buffer = new byte[BufferBytes];
        bool isSound = true;
        for (int count = buffer.Length; count == buffer.Length && isSound;)
        {
            count = Unpacker.Fill(stream, buffer, out isSound);
            plain.Write(buffer, 0, count);
            if (plain.Position > limit)
            {
                throw new BadInputException(
                    $"{path} unpacks past the limit of {limit} bytes for its size. Unpack it with zstd -d if that is meant");
            }
        }

        if (!isSound)
        {
            catalog.Warn(path, $"the compressed file is cut short or damaged after {plain.Position} unpacked bytes");
        }

        return plain.Name;
    }
}
