using System.Runtime.InteropServices;

namespace Sets.Ros.Dds;

/// <summary>
/// Finds a Cyclone DDS whose ABI is the one in <see cref="Cyclone"/>. The functions, structures and opcodes that the transport uses are
/// the same in the headers of 0.9, 0.10 and 11. The <c>sets</c> script makes the same search.
/// </summary>
internal static class CycloneLibrary
{
    /// <summary>It came with 0.9. Older versions have the same file name, and another topic descriptor.</summary>
    private const string NewestFunction = "dds_qset_data_representation";

    /// <summary>ROS's builds, then Debian's.</summary>
    private static readonly string[] Names = ["libddsc.so.0", "libddsc.so.11", "libddsc.so.0debian"];

    /// <exception cref="BadInputException">Names the versions that are there and cannot be used.</exception>
    public static nint Load()
    {
        string[] folders =
        [
            .. (Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "").Split(':'),
            "/usr/local/lib", "/usr/lib", "/usr/lib64", "/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu",
        ];
        return Load(Names, folders);
    }

    /// <param name="names">What the system's loader is asked for, in turn.</param>
    /// <param name="folders">Where to look for other versions, only to name them.</param>
    public static nint Load(string[] names, string[] folders)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                if (NativeLibrary.TryGetExport(handle, NewestFunction, out _))
                {
                    return handle;
                }

                NativeLibrary.Free(handle);
            }
        }

        string[] others =
        [
            .. folders.Where(Directory.Exists)
                .SelectMany(folder => Directory.EnumerateFiles(folder, "libddsc.so.*", new EnumerationOptions()))
                .Select(file => (File.ResolveLinkTarget(file, returnFinalTarget: true) ?? new FileInfo(file)).FullName).Distinct().Order(),
        ];
        throw new BadInputException(
            $"The dds transport needs Eclipse Cyclone DDS 0.9, 0.10 or 11 ({string.Join(", ", Names)})"
            + (others.Length == 0 ? ". " : $", and cannot use {string.Join(" or ", others)}. ")
            + "Run 'sudo apt install libddsc0t64' on Ubuntu 24.04 and later, or 'sudo apt install libddsc0debian' on Debian 12, "
            + "or source a ROS 2 that has the package rmw_cyclonedds_cpp");
    }
}
