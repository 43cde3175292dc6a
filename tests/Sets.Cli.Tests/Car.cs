using System.Diagnostics;

namespace Sets.Cli.Tests;

/// <summary>A user's project called car, built outside the checkout, where only the public API is seen.</summary>
internal static class Car
{
    public static void Build(TempFolder folder, string project, string program)
    {
        folder.Write("car.csproj", project.Replace("../sets", Checkout.Root, StringComparison.Ordinal));
        folder.Write("Program.cs", program);

        // The checkout is built already, and a build here would replace files that other tests are using.
        Command.Run("dotnet", "restore", folder.Root, "--no-dependencies", "-p:NuGetAudit=false").Succeeded();
        Command.Run("dotnet", "build", folder.Root, "-c", "Release", "--no-restore", "--no-dependencies", "-warnaserror").Succeeded();
    }

    /// <summary>On loopback, as the program under test always is.</summary>
    public static ProcessStartInfo Start(TempFolder folder, params string[] arguments)
    {
        ProcessStartInfo start = SetsProgram.Start(arguments);
        start.FileName = folder["bin/Release/net10.0/car"];
        return start;
    }
}
