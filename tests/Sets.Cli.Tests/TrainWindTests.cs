using System.Text.Json.Nodes;

namespace Sets.Cli.Tests;

/// <summary>From a logged flight to a wind model that a node flies with, as a user does it.</summary>
public sealed class TrainWindTests(TrainWindTests.Flight flight) : IClassFixture<TrainWindTests.Flight>, IDisposable
{
    private const string Targets = "0.9,-0.8,2.6,0.85,0.9,2.85,-0.9,0.85,2.55", Obstacles = "0,0,2.7,0.3";
    private const string Columns = "world.wind_columns:=[0.6,-0.6,0.6,8,-0.5,0.6,0.5,-5]";

    private readonly TempFolder _folder = new();

    [Fact]
    public void The_outside_judge_passes_the_run_file()
    {
        string judge = Checkout.Shared("check/verify.py");
        string verdict = Command.Run("python3", judge, "quadrotor", flight.Csv, Targets, Obstacles).Succeeded();
        Assert.InRange((double)JsonNode.Parse(verdict)!["all_seen_at"]!, 0.5, 12);
    }

    [Fact]
    public void A_bag_and_a_run_file_of_one_flight_give_the_same_residuals_and_a_model_that_flies()
    {
        JsonNode csv = SetsProgram.Json("train-wind", flight.Csv, "-p", Columns, "--out", _folder["csv.yaml"]);
        JsonNode bag = SetsProgram.Json("train-wind", flight.Bag, "--out", _folder["bag.yaml"]);
        Assert.Equal((double)csv["samples"]!, (double)bag["samples"]!, 2.0);
        Assert.Equal(1, (double)bag["force_error_without_model"]! / (double)csv["force_error_without_model"]!, 0.05);
        Assert.All(
            [csv, bag], fit => Assert.InRange((double)fit["held_out_force_error"]!, 0, (double)fit["force_error_without_model"]! / 3));
        Assert.True((bool)SetsProgram.Json("sim", "quadrotor", "-p", $"wind.model:={_folder["bag.yaml"]}", "-p", Columns)["finished"]!);
    }

    [Theory]
    [InlineData("BAG -r wrench:=motors", "it has /wrench: use -r wrench:=NAME")]
    [InlineData("BAG/metadata.yaml BAG/parameters.yaml", "not a ROS 2 bag")]
    [InlineData("SHORT", "too little to fit")]
    public void Bad_input_is_refused_and_the_old_model_stays(string arguments, string cause)
    {
        string model = _folder.Write("model.yaml", "old");
        string brief = _folder.Write("short.csv", string.Join('\n', File.ReadLines(flight.Csv).Take(100)));
        IEnumerable<string> logs = arguments.Split(' ').Select(word => word == "SHORT" ? brief : word.Replace("BAG", flight.Bag));
        Command run = SetsProgram.Run(["train-wind", "--out", model, .. logs]);
        Assert.Equal((2, "old"), (run.ExitCode, File.ReadAllText(model)));
        Assert.Contains(cause, run.Errors);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A quadrotor that soon forgets its targets, and so keeps touring them through two columns.</summary>
    public sealed class Flight : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Flight() => SetsProgram.Run(
            "sim", "quadrotor", "--csv", Csv, "--record", Bag, "-p", Columns, "-p", $"world.targets:=[{Targets}]",
            "-p", $"world.obstacles:=[{Obstacles}]", "-p", "mission.memory:=3", "-p", "sim.duration:=40",
            "-p", "planner.max_simulations:=2000").Succeeded();

        public string Csv => _folder["flight.csv"];

        public string Bag => _folder["flight"];

        public void Dispose() => _folder.Dispose();
    }
}
