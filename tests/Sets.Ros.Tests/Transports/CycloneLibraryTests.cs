using System.Runtime.InteropServices;
using Sets.Ros.Dds;

namespace Sets.Ros.Tests;

public sealed class CycloneLibraryTests
{
    /// <summary>It loads, and like Cyclone 0.8 it lacks a function that the transport calls.</summary>
    private const string TooOld = "libm.so.6";

    [Fact]
    public void A_version_that_is_too_old_is_passed_over_for_one_that_fits()
    {
        nint handle = CycloneLibrary.Load([TooOld, "libddsc.so.0", "libddsc.so.11", "libddsc.so.0debian"], []);
        Assert.True(NativeLibrary.TryGetExport(handle, "dds_create_domain", out _));
    }

    [Fact]
    public void Versions_that_cannot_be_used_are_named_with_the_packages_that_can()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["libddsc.so.12.0.0"], "");
        File.WriteAllText(folder["libddsc.so.0.8.2"], "");
        File.CreateSymbolicLink(folder["libddsc.so.0"], "libddsc.so.0.8.2");
        Refusal.Says(
            () => CycloneLibrary.Load([TooOld], ["", folder["absent"], folder["."]]),
            "libddsc.so.0.8.2 or", "libddsc.so.12.0.0.", "0.9, 0.10 or 11", "libddsc0t64");
    }
}
