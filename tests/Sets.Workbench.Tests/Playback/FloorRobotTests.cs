using Serilog.Core;
using Sets.Ros.Bags;
using Sets.Ros.GeometryMsgs;

namespace Sets.Workbench.Tests.Playback;

public sealed class FloorRobotTests
{
    [Fact]
    public void A_bag_with_a_lidar_and_no_map_replays_and_its_driver_is_obeyed()
    {
        using var folder = new TempFolder();
        var run = Replayed.From(new FloorRobotBag().Write(folder["bag"]), FloorRobotBag.Arguments);

        // Its one stop is the wait for the driver's first command. The last command may have no beat after it.
        Assert.Equal((0, 1, 0), (run["violations"], run["stops"], run["dropped_messages"]));
        Assert.InRange(run["driver_commands"], 44, 45);
        Assert.InRange((double)run.Summary["obeyed"]!, 0.95, 1);
    }

    [Fact]
    public void Commands_that_lead_into_a_wall_are_not_counted_as_obeyed()
    {
        using var folder = new TempFolder();
        var run = Replayed.From(new FloorRobotBag { DeadEnd = 1.75 }.Write(folder["bag"]), FloorRobotBag.Arguments);
        Assert.Equal(0, run["violations"]);
        Assert.InRange((double)run.Summary["obeyed_in_motion"]!, 0.3, 0.95);
    }

    [Fact]
    public void Without_the_parameter_the_error_suggests_it()
    {
        using var folder = new TempFolder();
        string bag = new FloorRobotBag().Write(folder["bag"]);
        Assert.Contains("-p hazards.sources:=[scan]", Assert.Throws<BadInputException>(() => Replayed.From(bag)).Message);
    }

    [Fact]
    public void A_replay_keeps_its_output_apart_from_the_driver_and_its_recording_replays()
    {
        using var folder = new TempFolder();
        string original = new FloorRobotBag { DeadEnd = 1.75 }.Write(folder["bag"]);
        var first = Replayed.From(original, FloorRobotBag.Arguments, new ReplayOptions { Record = folder["again"] });
        using Bag bag = Bag.Open(folder["again"], Logger.None);
        double[] Speeds(string topic) =>
            [.. bag.Read(bag.Topics.Where(one => one.Name == topic)).Select(message => ((Twist)message.Decode()).Linear.X)];
        Assert.Equal(Enumerable.Repeat(0.3, 45), Speeds("/cmd_vel"));
        Assert.Contains(Speeds("/replayed/cmd_vel"), speed => speed < 0.2);

        var second = Replayed.From(folder["again"], expect: folder["again"]);
        Assert.Equal((null, first["plans"]), (second.Difference, second["plans"]));
    }
}
