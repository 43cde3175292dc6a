namespace Sets.World;

/// <summary>Writes a file that appears whole or not at all: beside its place first, and then renamed into it.</summary>
internal static class WholeFile
{
    /// <exception cref="BadInputException">It cannot be written. What was there is untouched.</exception>
    public static void Write(string path, Action<TextWriter> write) => Attempt(path, (target, temporary) =>
    {
        using (var file = new FileStream(temporary ?? target, temporary is null ? FileMode.Open : FileMode.CreateNew, FileAccess.Write))
        using (var writer = new StreamWriter(file) { NewLine = "\n" })
        {
            write(writer);
            writer.Flush();
            file.Flush(flushToDisk: temporary is not null);
        }

        if (temporary is not null)
        {
            File.Move(temporary, target, overwrite: true);
        }
    });

    /// <summary>Refuses a path that could not be written, before a long run is spent on it.</summary>
    public static void CheckWritable(string path) => Attempt(path, (_, temporary) =>
    {
        if (temporary is not null)
        {
            File.Create(temporary).Dispose();
        }
    });

    /// <summary>
    /// Gives the action the real target and a temporary name beside it; no such name for a device, which a rename would replace.
    /// </summary>
    private static void Attempt(string path, Action<string, string?> action)
    {
        string? temporary = null;
        try
        {
            string target = Path.GetFullPath(path);
            if (Directory.Exists(target))
            {
                throw new IOException("this is a folder, not a file");
            }

            if (!IsDevice(target) && File.Exists(target))
            {
                target = File.ResolveLinkTarget(target, returnFinalTarget: true)?.FullName ?? target;
            }

            temporary = IsDevice(target) ? null : Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.partial");
            action(target, temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is DirectoryNotFoundException ? "its folder does not exist"
                : error is UnauthorizedAccessException ? "permission denied"
                : error.Message;
            throw new BadInputException($"cannot write {path}: {cause}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static bool IsDevice(string path) => path.Split('/') is ["", "dev", not "shm", ..] or ["", "proc", ..];
}
