using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.NavMsgs;
using Sets.Workbench.Tests.Playback;

namespace Sets.Cli.Tests;

/// <summary>Text from outside is shown, and never obeyed by the terminal.</summary>
public sealed class TerminalTests : IDisposable
{
    private const string Hostile = "a\u001B[2J\u009B\r\u202E\nz", Shown = @"a\u001B[2J\u009B\u000D\u202E\u000Az";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_frame_is_text_in_the_log_the_summary_and_the_failure()
    {
        var drive = new FieldDrive
        {
            Edit = (_, message) => message is OccupancyGrid map ? map with { Header = map.Header with { FrameId = Hostile } } : message,
        };
        Command run = SetsProgram.Run(
            ["replay", "tracked_vehicle", drive.Write(_folder["bag"]), .. FieldDrive.Arguments.Split(' '), "--log-level", "info"]);
        AssertShown(run.Output);
        AssertShown(run.Errors);
        Assert.Contains(run.Errors.Split('\n'), line => line.StartsWith('[') && line.Contains(Shown, StringComparison.Ordinal));
    }

    [Fact]
    public void A_topic_is_text_in_bag_info()
    {
        var topic = new RecordedTopic($"/{Hostile}", MessageType.Of<Odometry>(), [Qos.Default]);
        string bag = new FieldDrive().Write(
            _folder["bag"], writer => writer.Add(topic, RosTime.FromSeconds(1_700_000_002), Cdr.Serialize(new Odometry())));
        AssertShown(SetsProgram.Run("bag", "info", bag).Succeeded());
    }

    [Fact]
    public void A_parameter_is_text_in_an_error_and_in_a_dump()
    {
        AssertShown(SetsProgram.Run("params", "tracked_vehicle", "-p", $"planner.method:=\"{Shown}\"").Errors);
        AssertShown(SetsProgram.Run("params", "tracked_vehicle", "-p", $"frames.plan:=\"{Shown}\"").Succeeded());
    }

    private static void AssertShown(string printed)
    {
        Assert.Contains(Shown, printed, StringComparison.Ordinal);
        Assert.DoesNotContain(printed, letter => (char.IsControl(letter) && letter != '\n') || letter == '\u202E');
    }
}
