using System.Text;

namespace Sets.World;

/// <summary>Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line ending.</summary>
public static class TextFile
{
    /// <summary>
    /// What bytes that are not Unicode become. A legacy code page does no harm in a comment, so only a value is refused for it.
    /// </summary>
    internal const char Undecodable = '\uFFFD';

    /// <summary>The text, with <c>\n</c> for each line ending. A pipe works too.</summary>
    /// <exception cref="BadInputException">The file is missing, unreadable or longer than <paramref name="maxBytes"/>.</exception>
    public static string Read(string path, int maxBytes = InputLimits.TextFileBytes)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            Span<byte> block = stackalloc byte[4096];
            for (int count; (count = file.Read(block)) > 0;)
            {
                bytes.Write(block[..count]);
                if ((file.CanSeek && file.Length > maxBytes) || bytes.Length > maxBytes)
                {
                    throw new BadInputException($"{path}: the file is larger than the limit of {maxBytes} bytes");
                }
            }

            return Decode(bytes.ToArray());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file" : File.Exists(path) ? error.Message : "no such file";
            throw new BadInputException($"{path}: {cause}", error);
        }
    }

    internal static string Decode(ReadOnlySpan<byte> bytes)
    {
        // With no mark, the zero bytes of the first character, which is ASCII in all our formats, give the encoding away.
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, _, _, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };

        // DOS tools end a file with Ctrl-Z, and a power loss can pad one with zeros.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0').ReplaceLineEndings("\n");
    }

    /// <summary>
    /// The absolute form of a path that a person wrote, relative to <paramref name="folder"/> or, after <c>~/</c>, to their home.
    /// </summary>
    internal static string Resolve(string path, string folder)
    {
        if (path.Contains('\0'))
        {
            throw new BadInputException("a path cannot hold a zero byte");
        }

        return path.StartsWith("~/", StringComparison.Ordinal)
            ? Path.GetFullPath(Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..]))
            : Path.GetFullPath(path, folder);
    }
}
