using System.IO.Compression;
using System.Text;
using Serilog.Core;
using Sets.Ros.NavMsgs;

namespace Sets.World.Tests.Maps;

public sealed class MapFileTests : IDisposable
{
    private const string Keys =
        "image: map image\nresolution: 0.05\norigin: [1.0, 2.0, 0.5]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n";

    /// <summary>Black, unknown grey and white above; white, white and black below.</summary>
    private static readonly byte[] Pixels = [0, 205, 254, 254, 255, 10];

    private static readonly Dictionary<string, byte[]> Images = new()
    {
        ["binary"] = [.. "P5\n3 2\n255\n"u8, .. Pixels],
        ["comments"] = [.. "P5\n# CREATOR: 9 9\n3 # wide\n2\n#\n255\n"u8, .. Pixels],
        ["windows"] = [.. "P5\r\n3 2\r\n255\r\n"u8, .. Pixels],
        ["plain"] = Encoding.ASCII.GetBytes("P2\n# plain\n3 2\n255\n0 205 254\n254\t255  10\n"),
        ["plain with a mark"] = [.. "\uFEFFP2 3 2 255 0 205 254 254 255 10"u8],
        ["plain in UTF-16"] = Encoding.Unicode.GetBytes("\uFEFFP2\r\n3 2\r\n255\r\n0 205 254 254 255 10\r\n"),
        ["16 bits"] = [.. "P5 3 2 65535\n"u8, .. Pixels.SelectMany(pixel => new[] { pixel, pixel })],
        ["colour"] = [.. "P6\n3 2\n255\n"u8, .. Pixels.SelectMany(pixel => new[] { pixel, pixel, pixel })],
        ["plain colour"] = [.. "P3 3 2 255 0 0 9  200 205 210  254 254 254  254 254 254  255 255 255  30 0 0"u8],
        ["grey png"] = Png(0, pixel => [pixel]),
        ["colour png"] = Png(2, pixel => [pixel, pixel, pixel]),
        ["transparent png"] = Png(6, pixel => pixel == 205 ? [255, 255, 255, 0] : [pixel, pixel, pixel, 255]),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Formats => [.. Images.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_gives_the_same_grid_with_the_bottom_row_first(string format)
    {
        OccupancyGrid map = Load(Keys, Images[format]);
        Assert.Equal([0, 0, 100, 100, -1, 0], map.Data);
        Assert.Equal((3U, 2U, 0.05f, 1.0, 2.0),
            (map.Info.Width, map.Info.Height, map.Info.Resolution, map.Info.Origin.Position.X, map.Info.Origin.Position.Y));
        Assert.Equal(0.5, Poses.YawOf(map.Info.Origin.Orientation), 1e-12);
    }

    [Theory]
    [InlineData("negate: true", new sbyte[] { 100, 100, 0, 0, 100, 100 })]
    [InlineData("negate: 1", new sbyte[] { 100, 100, 0, 0, 100, 100 })]
    [InlineData("mode: Scale", new sbyte[] { 0, 0, 100, 100, 0, 0 })]
    [InlineData("mode: raw", new sbyte[] { -1, -1, 10, 0, -1, -1 })]
    public void Negate_and_the_modes_are_map_servers(string line, sbyte[] cells) =>
        Assert.Equal(cells, Load(Keys.Replace("negate: 0", line)).Data);

    [Theory]
    [InlineData("0.25", 0, true)]
    [InlineData("0.196", -1, false)]
    public void Grey_205_is_loaded_as_the_file_says_with_a_warning_if_that_is_free(string threshold, int cell, bool warns)
    {
        var log = new LogLines();
        Assert.Equal(cell, Load(Keys.Replace("0.196", threshold), log: log.Logger).Data[4]);
        Assert.Equal(warns, log.Lines.Any(line => line.Contains("grey 205")));
    }

    [Theory]
    [InlineData("[1.0,", "[-nan,", "map.yaml:3: origin must be finite")]
    [InlineData("[1.0, 2.0, 0.5]", "[1,5, 2,0, 0]", "map.yaml:3: origin is ambiguous: '1,5'")]
    [InlineData("[1.0, 2.0, 0.5]", "[1,5, 2, 0]", "map.yaml:3: origin is ambiguous: '1,5'")]
    [InlineData(", 0.5]", "]", "map.yaml:3: origin must be a list of x, y and yaw")]
    [InlineData("0.05", "0,05", "map.yaml:2: resolution must be a number with a decimal point")]
    [InlineData("0.05", "0", "map.yaml:2: resolution must be from")]
    [InlineData("0.196", "0.7", "map.yaml:6: free_thresh must be from 0 to 0.65")]
    [InlineData("negate: 0", "mode: binary", "map.yaml:4: mode must be")]
    [InlineData("resolution", "resolutoin", "map.yaml:2: 'resolutoin' is not a key of a map file; did you mean resolution?")]
    [InlineData("negate: 0", "Negate: 1", "map.yaml:4: 'Negate' is not a key")]
    [InlineData("resolution", "saved_by", "resolution is missing")]
    [InlineData("map image", "other.pgm", "other.pgm: no such file")]
    public void A_bad_key_is_named_with_its_line(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Load(Keys.Replace(good, bad))).Message);

    [Theory]
    [InlineData("P5 3 2 255\nabc", "cut short")]
    [InlineData("P5 60000 60000 255\n", "60000 × 60000, but a map has")]
    [InlineData("P2 1 1 9\n10", "above the maximum")]
    [InlineData("<html>", "not a PGM, PNG")]
    public void A_bad_image_is_refused_with_the_cause(string image, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Load(Keys, Encoding.ASCII.GetBytes(image))).Message);

    [Fact]
    public void The_depot_loads_at_its_size()
    {
        OccupancyGrid depot = GridMessages.Load(Checkout.Shared("data/maps/depot.yaml"), Logger.None);
        Assert.Equal((604U, 307U), (depot.Info.Width, depot.Info.Height));
        Assert.Equal(new sbyte[] { 0, 100 }, depot.Data.Distinct().Order());
    }

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void A_damaged_pgm_is_read_or_refused() => Fuzz.Bytes<InvalidDataException>(
        [.. Images.Values.Where(image => Pgm.Recognises(image))],
        bytes => Pgm.Read(bytes),
        words: [[.. "#"u8], [.. "\r\n"u8], [.. " 65535 "u8], [.. " 8192 "u8], [.. "99999999999"u8], [.. "-1"u8]]);

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void A_damaged_png_is_read_or_refused() => Fuzz.Bytes<InvalidDataException>(
        [.. Images.Values.Where(image => World.Png.Recognises(image))],
        bytes => MapImage.Decode(bytes),
        words: [[0], [1], [3], [16], PngFile.Chunk("PLTE"u8, [1, 2, 3]), PngFile.Chunk("tRNS"u8, [0, 0]),
            PngFile.Chunk("CgBI"u8, []), PngFile.Chunk("IDAT"u8, [])]);

    public void Dispose() => _folder.Dispose();

    private static byte[] Png(byte colourType, Func<byte, byte[]> channels)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write([.. Pixels.Chunk(3).SelectMany(row => row.SelectMany(channels).Prepend((byte)0))]);
        }

        return PngFile.Of([0, 0, 0, 3, 0, 0, 0, 2, 8, colourType, 0, 0, 0], packed.ToArray());
    }

    private OccupancyGrid Load(string keys, byte[]? image = null, Serilog.ILogger? log = null)
    {
        File.WriteAllBytes(_folder["map image"], image ?? Images["binary"]);
        return GridMessages.Load(_folder.Write("map.yaml", keys), log ?? Logger.None);
    }
}
