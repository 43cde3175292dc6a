using System.Text;
using StbImageSharp;

namespace Sets.World;

/// <summary>The picture of a map, top row first.</summary>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Shades">From 0 for black to <paramref name="White"/>.</param>
/// <param name="White">The shade of white.</param>
/// <param name="Alpha">From 0 for transparent to 255, if the picture has such a channel.</param>
internal sealed record MapImage(int Width, int Height, ushort[] Shades, int White, byte[]? Alpha)
{
    /// <summary>The limit on every map, from a file or a message: 8192 × 8192.</summary>
    public const int MaxCells = 1 << 26, MaxSide = 1 << 16;

    /// <summary>A JPEG has at least a bit for each block of 64 pixels, and a BMP far more.</summary>
    private const int MostPixelsPerByte = 512;

    /// <summary>Decodes PGM, PNG, BMP or JPEG, told apart by their bytes.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or past the limits.</exception>
    public static MapImage Decode(byte[] file)
    {
        // A plain PGM is text, which an editor may save with a byte-order mark, or as UTF-16.
        if (TextFile.Decode(file.AsSpan(0, Math.Min(file.Length, 8))) is ['P', '2' or '3', ..] && !Pgm.Recognises(file))
        {
            file = Encoding.UTF8.GetBytes(TextFile.Decode(file));
        }

        return Pgm.Recognises(file) ? Pgm.Read(file) : DecodeColour(file);
    }

    /// <summary>Why a map cannot have this size, or null.</summary>
    public static string? SizeProblem(long width, long height) =>
        width is > 0 and <= MaxSide && height is > 0 and <= MaxSide && width * height <= MaxCells
            ? null
            : $"{width} × {height}, but a map has from 1 to {MaxCells} cells, and at most {MaxSide} a side";

    /// <exception cref="InvalidDataException">The size is empty, or past the limits.</exception>
    public static int CountCells(long width, long height) =>
        SizeProblem(width, height) is { } problem ? throw new InvalidDataException($"its size is {problem}") : (int)(width * height);

    private static MapImage DecodeColour(byte[] file)
    {
        ImageResult image;
        try
        {
            ImageInfo size =
                ImageInfo.FromStream(new MemoryStream(file)) ?? throw new InvalidDataException("it is not a PGM, PNG, BMP or JPEG image");
            int claimed = CountCells(size.Width, Math.Abs((long)size.Height));
            if (Png.Recognises(file))
            {
                Png.Check(file, claimed);
            }
            else if (claimed / MostPixelsPerByte > file.Length)
            {
                throw new InvalidDataException($"it is cut short: {claimed} pixels do not fit in {file.Length} bytes");
            }

            image = ImageResult.FromMemory(file);
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            throw new InvalidDataException($"it is damaged: {error.Message}", error);
        }

        int cells = image.Width * image.Height, channels = image.Data.Length / cells, colours = channels < 3 ? 1 : 3;
        var shades = new ushort[cells];
        byte[]? alpha = channels > colours ? new byte[cells] : null;
        for (int i = 0; i < cells; i++)
        {
            ReadOnlySpan<byte> pixel = image.Data.AsSpan(i * channels, channels);
            shades[i] = (ushort)(colours == 1 ? 3 * pixel[0] : pixel[0] + pixel[1] + pixel[2]);
            alpha?[i] = pixel[colours];
        }

        return new MapImage(image.Width, image.Height, shades, 3 * byte.MaxValue, alpha);
    }
}
