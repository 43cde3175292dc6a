using System.Text.Json.Nodes;

namespace Sets.Cli.Tests.Examples;

/// <summary>examples/dynobench, under a budget of simulations.</summary>
public sealed class DynobenchTests : IDisposable
{
    private const string Yard = """
        environment:
          min: [0, 0]
          max: [4, 3]
          obstacles:
            - {type: box, center: [2, 1], size: [0.2, 2]}
        robots:
          - {type: unicycle1_v0, start: [1, 0.5, 0], goal: [3, 0.5, 0]}
        """;

    private readonly TempFolder _folder = new();

    /// <summary>Each with the duration of iDb-A*'s published plan.</summary>
    [Theory]
    [InlineData("unicycle1_bugtrap", 20.7)]
    [InlineData("unicycle2_kink", 17.7)]
    [InlineData("trailer_park", 4.1)]
    [InlineData("acrobot_obstacle", 5.68)]
    [InlineData("rotor_bugtrap", 5.15)]
    public void The_independent_judge_passes_a_plan_that_is_as_short_as_the_published_one(string name, double published)
    {
        string problem = Checkout.Shared($"data/dynobench/{name}.yaml");
        Run(problem).Succeeded();
        string verdict = Command.Run("python3", Checkout.Shared("check/dynobench.py"), problem, _folder["plan.csv"]).Succeeded();
        Assert.InRange((double)JsonNode.Parse(verdict)!["duration"]!, 1, 1.05 * published);
    }

    [Fact]
    public void A_plan_goes_round_a_wall_and_one_that_cannot_arrive_says_why()
    {
        JsonNode solved = JsonNode.Parse(Run(_folder.Write("yard.yaml", Yard)).Succeeded())!;
        Assert.InRange((double)solved["duration"]!, 8, 14);
        Assert.StartsWith("t,x,y,yaw,v,omega", File.ReadAllText(_folder["plan.csv"]));

        Command walled = Run(_folder.Write("walled.yaml", Yard.Replace("[0.2, 2]", "[0.2, 6]")));
        JsonNode failed = JsonNode.Parse(walled.Output)!;
        Assert.Equal((1, null, "Unreachable"), (walled.ExitCode, failed["first_seconds"], (string?)failed["goal"]));
    }

    [Theory]
    [InlineData("unicycle1_v0", "boat", "'boat' is none of")]
    [InlineData("[1, 0.5, 0]", "[1, 0.5]", "need 3 values")]
    [InlineData("[4, 3]", "[4, wide]", "'wide' on line 3 is not a number")]
    [InlineData("type: box", "type: sphere", "not a box")]
    [InlineData("robots:", "rowboats:", "'robots' is missing")]
    [InlineData("[0, 0]", "[0, 0", "not YAML")]
    public void A_bad_problem_is_refused_with_its_cause(string right, string wrong, string cause)
    {
        Command refused = Run(_folder.Write("bad.yaml", Yard.Replace(right, wrong)));
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(cause, refused.Errors);
    }

    public void Dispose() => _folder.Dispose();

    private Command Run(string problem) => Command.Run(
        "dotnet", Checkout.File("artifacts/bin/Dynobench/release/Dynobench.dll"), problem, "--seconds", "0", "--simulations", "6000",
        "--seed", "1", "--csv", _folder["plan.csv"]);
}
