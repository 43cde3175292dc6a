using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Serilog.Core;
using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Cli.Tests;

/// <summary>
/// The example of docs/bare-model.md, built from the page's own text outside the checkout, where only the public API is seen.
/// </summary>
public sealed class BareModelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void The_car_of_the_docs_builds_reaches_its_goal_and_answers_over_DDS()
    {
        string project = Listing("xml"), program = Listing("csharp");
        Assert.InRange((project + program).Count('\n'), 1, 99);
        Car.Build(_folder, project, program);

        // The reward is 0.12 at the start, and at most 0.5 short of the pillar's far side.
        JsonNode summary = JsonNode.Parse(Command.Run(Car.Start(_folder, "--sim")).Succeeded())!;
        Assert.Equal(0, (int)summary["violations"]!);
        Assert.InRange((double)summary["mean_reward"]!, 0.7, 1);

        Plan plan = PlanOverDds();
        Assert.Equal(["acceleration", "curvature"], plan.InputNames);
        Assert.Equal(-3, plan.States[1], 0.5);
    }

    public void Dispose() => _folder.Dispose();

    private static string Listing(string language) =>
        File.ReadAllText(Checkout.File("docs/bare-model.md")).Split($"```{language}\n")[1].Split("```")[0];

    private Plan PlanOverDds()
    {
        var name = new NodeName("peer", $"/t{Guid.NewGuid():N}");
        ProcessStartInfo start = Car.Start(_folder, "-r", $"__ns:={name.Namespace}", "-p", "odometry.timeout:=60");
        int domain = int.Parse(start.Environment["ROS_DOMAIN_ID"]!, CultureInfo.InvariantCulture);
        using var peer =
            new RosNode(new ParameterSet(name), [], new DdsTransport(name, Logger.None, loopbackOnly: true, domain), Logger.None);
        ConcurrentQueue<Plan> plans = new();
        peer.Subscribe<Plan>("car/plan", Qos.Default, plans.Enqueue);
        Publisher<State> state = peer.Advertise<State>("state", Qos.Default);
        using var node = new Background(start);
        Wait.Until(() =>
        {
            node.AssertRunning();
            state.Publish(new State(new(peer.Clock.Now, "map"), ["x", "y", "yaw", "v"], [0, -3, 0, 0]));
            return plans.Any(plan => plan.Source == Plan.SOURCE_SEARCH);
        });
        return plans.First(plan => plan.Source == Plan.SOURCE_SEARCH);
    }
}
