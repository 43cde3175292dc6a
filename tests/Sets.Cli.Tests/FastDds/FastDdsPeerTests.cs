using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;

namespace Sets.Cli.Tests.FastDds;

/// <summary>The real node against <c>peer.cpp</c>, which has another vendor's DDS, serialiser and type definitions.</summary>
public sealed class FastDdsPeerTests
{
    [Fact]
    public void A_fast_dds_robot_sends_odometry_a_map_and_a_command_and_decodes_a_trajectory_that_heeds_all_three()
    {
        string program = BuildPeer(), domain = $"{Random.Shared.Next(1, 100)}", space = $"/t{Guid.NewGuid():N}";
        string[] arguments =
        [
            "node", "tracked_vehicle", "--ros-args", "-r", "__node:=planner", "-r", $"__ns:={space}",
            "-p", "planner.max_simulations:=100", "-p", "odometry.timeout:=10", "-p", "teleop.timeout:=10",
        ];
        ProcessStartInfo start = SetsProgram.Start(arguments);
        start.Environment["ROS_DOMAIN_ID"] = domain;

        using var peer = new Background(new ProcessStartInfo(program, [domain, space]));
        using var node = new Background(start);
        Trajectory[] Moving() => [.. peer.Output.Where(line => line.StartsWith('{'))
            .Select(line => JsonSerializer.Deserialize<Trajectory>(line, JsonSerializerOptions.Web)!)
            .Where(trajectory => trajectory.Points.Any(point => point[2] > 3.3))];

        // Three plans start where the odometry says, and go the way that it faces.
        Wait.Until(() =>
        {
            peer.AssertRunning();
            node.AssertRunning();
            return Moving().Count(trajectory => double.Hypot(trajectory.Points[0][1] - 2, trajectory.Points[0][2] - 3) < 0.1) >= 3;
        });

        // The driver alone would be at y = 4.4 by the end of a plan. The vehicle's centre is 0.165 m from its nearest side.
        Assert.All(Moving(), trajectory =>
        {
            Assert.Equal(("yard", "base_link"), (trajectory.Frame, trajectory.Joint));
            Assert.Equal(
                Enumerable.Range(0, trajectory.Points.Length).Select(step => step / 10.0), trajectory.Points.Select(point => point[0]));
            Assert.All(trajectory.Points, point => Assert.InRange(point[2], 2, 4 - 0.165));
        });
    }

    /// <summary>Builds once for each version of its two sources.</summary>
    private static string BuildPeer()
    {
        string idl = Checkout.File("tests/Sets.Cli.Tests/FastDds/Messages.idl"),
        source = Path.Combine(Path.GetDirectoryName(idl)!, "peer.cpp");
        string version = Convert.ToHexStringLower(SHA256.HashData([.. File.ReadAllBytes(idl), .. File.ReadAllBytes(source)]))[..16];
        string folder = Checkout.File($"artifacts/fastdds-peer/{version}"), program = Path.Combine(folder, "peer");
        if (!File.Exists(program))
        {
            Directory.CreateDirectory(folder);
            Command.Run("fastddsgen", "-cs", "-replace", "-d", folder, idl).Succeeded();
            Command.Run("g++", "-std=c++17", "-I", folder, source, "-o", program + ".part", "-lfastrtps", "-lfastcdr").Succeeded();
            File.Move(program + ".part", program);
        }

        return program;
    }

    /// <param name="Points">Seconds from the start, x and y.</param>
    private sealed record Trajectory(string Frame, string Joint, double[][] Points);
}
