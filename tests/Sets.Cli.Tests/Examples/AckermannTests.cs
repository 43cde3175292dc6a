using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Sets.Cli.Tests.Examples;

/// <summary>
/// examples/ackermann gets every command from the public API alone. Here a wall stands squarely between the car and its goal.
/// </summary>
public sealed class AckermannTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string[] _scene;

    public AckermannTests()
    {
        IEnumerable<string> cells =
            Enumerable.Range(0, 120 * 100).Select(i => i % 120 is 60 or 61 && i / 120 is >= 30 and < 70 ? "0" : "254");
        _folder.Write("wall.pgm", $"P2 120 100 255\n{string.Join('\n', cells)}\n");
        _folder.Write("wall.yaml", "{image: wall.pgm, resolution: 0.1, origin: [-2, -5, 0], occupied_thresh: 0.65, free_thresh: 0.196}");
        _scene =
            ["-p", $"sim.map:={_folder["wall.yaml"]}", "-p", "sim.start:=[0, 0, 0]", "-p", "sim.goal:=[8, 0]", "-p", "sim.duration:=40"];
    }

    [Fact]
    public void It_is_at_most_200_lines() =>
        Assert.InRange(Directory.GetFiles(Checkout.File("examples/ackermann"), "*.cs").Sum(file => File.ReadLines(file).Count()), 1, 200);

    [Fact]
    public void It_drives_round_the_wall_and_is_recorded_replayed_and_reported_on()
    {
        JsonNode run = Car(["sim", .. _scene, "--csv", _folder["run.csv"], "--record", _folder["bag"], "--report", _folder["run.html"]]);
        Assert.Equal((true, 0), ((bool)run["finished"]!, (int)run["violations"]!));
        string[] rows = File.ReadAllLines(_folder["run.csv"]);
        Assert.StartsWith("t,x,y,yaw,v,", rows[0]);
        Assert.True(rows.Skip(1).Max(row => Math.Abs(double.Parse(row.Split(',')[2], CultureInfo.InvariantCulture))) > 2.2);
        Assert.All(["footprint", "goal"], label => Assert.Contains($"\"{label}\"", File.ReadAllText(_folder["run.html"])));

        JsonNode replay = Car("replay", _folder["bag"], "--expect", _folder["bag"]);
        Assert.True((int)replay["matched_plans"]! >= (int)run["plans"]!);
        Assert.Contains("/cmd_vel", Car("bag", "info", _folder["bag"]).ToJsonString());
    }

    [Fact]
    public void It_is_planned_for_tuned_and_compared()
    {
        string[] brief = [.. _scene, "-p", "planner.max_simulations:=100", "-p", "sim.duration:=4"];
        Assert.True((bool)Car(["plan", .. brief])["complete"]!);
        Assert.Equal(7, Car(["bench", .. brief, "--seconds", "0", "--seeds", "1"])["rows"]!.AsArray().Count);
        Car(["tune", .. brief, "--range", "planner.exploration:=0.1..2", "--trials", "2", "--seeds", "1"]);
        string tuned = Command.Run(Start(Program, "params", "--params-file", _folder["car_tuned.yaml"])).Succeeded();
        Assert.Contains("wheelbase", tuned);
    }

    [Fact]
    public void With_no_goal_it_stays_and_a_lidar_will_do_for_its_map()
    {
        Assert.Equal(0, (int)Car("sim", "-p", "sim.goal:=[]", "-p", "sim.duration:=2")["plans"]!);
        Assert.True((int)Car(["sim", .. _scene, "-p", "hazards.sources:=[scan]", "-p", "sim.goal:=[3, 1]"])["plans"]! > 0);
    }

    [Fact]
    public void A_copy_outside_the_checkout_builds_against_the_packages()
    {
        foreach (string project in (string[])["Planning", "World", "Ros", "Onboard", "Workbench", "Nodes"])
        {
            Command.Run("dotnet", "pack", Checkout.File($"src/Sets.{project}"), "--no-build", "--output", _folder["feed"]).Succeeded();
        }

        foreach (string file in Directory.GetFiles(Checkout.File("examples/ackermann")))
        {
            _folder.Write($"a/b/car/{Path.GetFileName(file)}", File.ReadAllText(file));
        }

        // A cache of its own keeps NuGet from using an earlier build of the same version. What we depend on is in the usual one.
        string usual = Command.Run("dotnet", "nuget", "locals", "global-packages", "--list").Succeeded().Split(": ")[1].Trim();
        ProcessStartInfo start = Start("sh", ["a/b/car/run", "sim", .. _scene, "--json"]);
        start.Environment["NUGET_PACKAGES"] = _folder["cache"];
        start.Environment["RestoreAdditionalProjectSources"] = _folder["feed"];
        start.Environment["RestoreAdditionalProjectFallbackFolders"] = usual;
        start.Environment["NuGetAudit"] = "false";
        Assert.True((bool)JsonNode.Parse(Command.Run(start).Succeeded())!["finished"]!);
    }

    public void Dispose() => _folder.Dispose();

    private static string Program => Checkout.File("artifacts/bin/Ackermann/release/Ackermann");

    private JsonNode Car(params string[] arguments) => JsonNode.Parse(Command.Run(Start(Program, [.. arguments, "--json"])).Succeeded())!;

    private ProcessStartInfo Start(string program, params string[] arguments)
    {
        ProcessStartInfo start = SetsProgram.Start(arguments);
        start.FileName = program;
        start.WorkingDirectory = _folder.Root;
        return start;
    }
}
