using System.Text.Json.Nodes;
using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.NavMsgs;
using Sets.Workbench.Tests.Playback;

namespace Sets.Cli.Tests;

/// <summary>What <c>bag info</c> tells the owner of another recorder's bag to do.</summary>
public sealed class BagAdviceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_floor_robots_bag_replays_by_the_command_that_is_printed()
    {
        string bag = new FloorRobotBag().Write(_folder["Ann's bag"]);
        string printed = SetsProgram.Run("bag", "info", bag).Succeeded();
        Assert.Matches(@"replays on +│ tracked_vehicle +│", printed);
        Assert.InRange((double)Follow(printed.TrimEnd().Split('\n')[^1])["obeyed"]!, 0.95, 1);
    }

    [Fact]
    public void With_no_driver_it_says_so_and_the_odometry_stands_in()
    {
        var drive = new FieldDrive { Edit = (topic, message) => topic == "/joy_vel" ? null : message };
        JsonNode info = SetsProgram.Json("bag", "info", drive.Write(_folder["bag"]));
        Assert.Empty(info["replays_on"]!.AsArray());
        Assert.Contains("the driver's commands: record them", (string)Assert.Single(info["missing"]!.AsArray())!);
        JsonNode run = Follow((string)info["replay_command"]!);
        Assert.InRange((int)run["driver_commands"]!, 90, 100);
        Assert.InRange((double)run["obeyed_in_motion"]!, 0.3, 1);
    }

    [Fact]
    public void Each_input_is_remapped_and_a_map_that_no_transform_places_is_missing()
    {
        Assert.Equal(
            "-r cmd_vel_teleop:=/joy_vel -r hazard_map:=/map -r odom:=/wheels/odometry",
            string.Join(' ', RecipeOf(new FieldDrive(), "whole").Arguments));
        ReplayRecipe unlinked = RecipeOf(new FieldDrive { Edit = (topic, message) => topic == "/tf" ? null : message }, "unlinked");
        Assert.Contains("No transform joins 'map'", Assert.Single(unlinked.Missing));
        Assert.Contains("sim.map:=MAP.yaml", unlinked.Arguments);
    }

    [Fact]
    public void Odometry_in_the_air_is_an_aircrafts()
    {
        var flight = new FieldDrive
        {
            Edit = (_, message) => message is Odometry odometry
                ? odometry with { Pose = new() { Pose = odometry.Pose.Pose with { Position = new(0, 0, 2) } } }
                : null,
        };
        JsonNode info = SetsProgram.Json("bag", "info", flight.Write(_folder["bag"]));
        Assert.Matches("^sets replay quadrotor .* -r odom:=/wheels/odometry$", (string)info["replay_command"]!);
    }

    /// <summary>Gives a command to a shell, as it was printed.</summary>
    private static JsonNode Follow(string command) => JsonNode.Parse(Command.Run(
        "bash", "-c", $"sets() {{ \"$0\" \"$@\"; }}; {command} -p planner.max_simulations:=100 --json", SetsProgram.Start().FileName)
        .Succeeded())!;

    private ReplayRecipe RecipeOf(FieldDrive drive, string name)
    {
        using Bag bag = Bag.Open(drive.Write(_folder[name]), Serilog.Core.Logger.None);
        return new ReplayRecipe(bag, Kinds.Named("tracked_vehicle"), [], recorded: null);
    }
}
