using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Sets.Cli.Tests;

/// <summary>The NuGet packages, installed and used as a user would, in a folder that knows nothing of the checkout.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void The_tool_installs_and_runs_a_simulation()
    {
        Pack("Sets.Cli");
        Run("dotnet", "tool", "install", "Sets.Cli", "--source", _folder["feed"], "--tool-path", _folder["tools"]);

        JsonNode summary =
            JsonNode.Parse(Run(_folder["tools/sets"], "sim", "tracked_vehicle", "--json", "-p", "planner.max_simulations:=200"))!;
        Assert.True((bool)summary["finished"]!);
        Assert.Equal(0, (int)summary["violations"]!);
    }

    [Fact]
    public void The_library_plans_for_a_model_in_another_project()
    {
        Pack("Sets.Planning");
        _folder.Write("app/app.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestoreSources>../feed</RestoreSources>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Sets.Planning" Version="*" />
              </ItemGroup>
            </Project>
            """);
        _folder.Write("app/Program.cs", """
            using Sets.Planning;

            var cart = new Cart();
            using var planner = new Planner(cart, new PlannerOptions { Horizon = 60, BranchLength = 5, MaxSimulations = 500 });
            var plan = new Plan(cart, 60);
            planner.Search([0, 0], plan);
            Console.WriteLine(plan.State(60)[0]);

            sealed class Cart() : Model(0.1, [new("x"), new("v") { Branches = true }], [new("a", -1, 1)])
            {
                public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after) =>
                    (after[0], after[1]) = (state[0] + (state[1] * 0.1), state[1] + (input[0] * 0.1));

                public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) =>
                    (T)1 / (((state[0] - 2) * (state[0] - 2)) + 1);
            }
            """);

        Assert.Equal(2, (double)JsonNode.Parse(Run("dotnet", "run", "--project", "app"))!, tolerance: 0.3);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Packs what was built for these tests, since a build here would replace files that other tests are using.</summary>
    private void Pack(string project) => Command.Run(
        "dotnet", "pack", Checkout.File($"src/{project}"), "--no-build", "--output", _folder["feed"],
        $"-p:PublishDir={_folder["publish"]}/").Succeeded();

    /// <summary>A cache of its own keeps NuGet from using an earlier build of the same version.</summary>
    private string Run(string program, params string[] arguments) => Command.Run(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = _folder.Root,
        Environment = { ["NUGET_PACKAGES"] = _folder["cache"] },
    }).Succeeded();
}
