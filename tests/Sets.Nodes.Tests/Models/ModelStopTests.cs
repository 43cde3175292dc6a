using Serilog.Core;
using Sets.Planning;
using Sets.Ros;
using Sets.Ros.SetsMsgs;
using Plan = Sets.Ros.SetsMsgs.Plan;

namespace Sets.Nodes.Tests.Models;

/// <summary>What an outside model's node publishes when its state stops arriving.</summary>
public class ModelStopTests
{
    [Theory]
    [InlineData("double integrator", new[] { 0, 0, 1, -0.5 }, 0.56)]
    [InlineData("unicycle", new[] { 0, 0, 1.0 }, 0)]
    [InlineData("unicycle with inertia", new[] { 0, 0, 0, 1, 1.5 }, 1.05)]
    [InlineData("car", new[] { 0, 0, 0, 2.0 }, 1.11)]
    [InlineData("car", new[] { 1e3, -1e3, 2, -1 }, 0.31)]
    [InlineData("car with no reverse", new[] { 70, 0, 0.3, 1.93 }, 1.11)]
    [InlineData("lagging lift", new[] { 0, -2, 9.81 }, 0.6)]
    [InlineData("cart-pole", new[] { 0, 0.1, 1, 0 }, 2)]
    [InlineData("planar quadrotor", new[] { 0, 0, 0.2, 2, -1, 0 }, 4)]
    [InlineData("quadrotor", new[] { 0, 0, 0, 0.1, 0.2, 1, 2, -1, 0.5, 0, 0, 0.3 }, 4)]
    public void A_derived_stop_comes_to_rest_within_the_limits(string name, double[] state, double mostTravel)
    {
        (Plan stop, Status status) = StopOf(() => OutsideModels.Named(name), state);
        double[][] states = [.. stop.States.Chunk(state.Length)];
        Assert.Equal(states[^2], states[^1], (a, b) => Math.Abs(a - b) < 0.01 * stop.Step);
        Assert.InRange(Math.Abs(states[^1][0] - states[0][0]), 0, mostTravel);
        Assert.DoesNotMatch("no stop|not clear", status.Reason);
    }

    [Fact]
    public void A_model_that_cannot_rest_says_so_and_keeps_its_nominal_input()
    {
        (Plan stop, Status status) = StopOf(() => OutsideModels.Named("car that cannot slow down"), [0, 0, 0, 1]);
        Assert.Contains("the model has no stop", status.Reason);
        Assert.All(stop.Inputs, input => Assert.Equal(0, input));
    }

    [Fact]
    public void The_glider_benchmark_says_from_the_start_that_it_has_no_stop()
    {
        using var rig = new NodeRig("glider_benchmark", "planner.horizon:=5000");
        rig.Run(2);
        Assert.Contains("the model has no stop", rig.Statuses[0].Reason);
    }

    [Fact]
    public void A_branch_that_is_named_is_the_stop_whatever_it_does()
    {
        (Plan stop, Status status) = StopOf(() => OutsideModels.Car(-1, _ => [0, 0.5]), [0, 0, 0, 1], "-p", "loop.stop_branch:=0");
        Assert.All(stop.Inputs.Chunk(2), input => Assert.Equal([0, 0.5], input));
        Assert.DoesNotContain("no stop", status.Reason);
    }

    [Fact]
    public void A_branch_that_brakes_is_found_and_one_that_drives_off_to_park_is_not_taken_for_a_stop()
    {
        static ModelStop? Best(Model model, int count) =>
            new StopTrials(model, [0, 0, 0, 0], 50).Best(ModelStop.Candidates(model).Take(count));
        Assert.Equal("its own branch 0", Best(OutsideModels.Car(-1, x => [-x[3] / 0.1, 0]), int.MaxValue)?.Name);
        Assert.Null(Best(OutsideModels.Car(-2, x => [2 - x[0] - (2 * x[3]), 0]), 2));
    }

    /// <summary>The first stop, from a state that is sent once while no search can end.</summary>
    private static (Plan Stop, Status Status) StopOf(Func<Model> create, double[] state, params string[] arguments)
    {
        Model model = create();
        var options =
            new PlannerOptions { Horizon = (int)(6 / model.TimeStep), BranchLength = (int)(2 / model.TimeStep), MaxSimulations = 1 };
        using var setup = new NodeSetup(
            ModelNode.KindOf("own", create, options), RosArguments.Parse(["--ros-args", "--disable-stdout-logs", .. arguments]));
        var bus = new MemoryBus();
        bus.Clock.Set(LockStep.Origin);
        using var node = new PlannerNode(setup, bus.Connect, realTime: false);
        using var peer = new RosNode(new ParameterSet(new NodeName("peer")), [], bus.Connect(), Logger.None);
        List<Plan> plans = [];
        List<Status> statuses = [];
        peer.Subscribe<Plan>("own/plan", Qos.Default, plans.Add);
        peer.Subscribe<Status>("own/status", Qos.Default, statuses.Add);
        peer.Advertise<State>("state", Qos.Default).Publish(new(new(bus.Clock.Now, "map"), [.. model.States.Select(s => s.Name)], state));
        LockStep.RunUntil(bus.Clock.Now + 1, node, bus);
        Assert.Equal((Plan.SOURCE_STOP, Status.STATE_STOPPING), (plans[0].Source, statuses[^1].State));
        return (plans[0], statuses[^1]);
    }
}
