using Sets.Planning;
using Sets.Robots.DoubleIntegrator;
using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Nodes.Tests.Models;

public class ModelNodeTests
{
    [Fact]
    public void A_model_alone_gets_a_node_that_reaches_its_goal()
    {
        RobotKind kind =
            ModelNode.KindOf("puck", () => new DoubleIntegratorModel(new()), new PlannerOptions { Horizon = 40, BranchLength = 4 });
        using var setup = new NodeSetup(kind, RosArguments.Parse("--log-level", "error", "-p", "sim.start:=[-2, -1, 0, 0]"));
        using var run = new LockStep(setup);
        run.Run();
        Assert.True(run.Simulator.HasSucceeded);
        Assert.InRange(double.Hypot(run.Simulator.Run["x"].Last() - 2, run.Simulator.Run["y"].Last() - 1), 0, 0.3);
    }

    [Fact]
    public void States_are_taken_by_name_and_a_missing_one_is_named()
    {
        using var rig = new NodeRig("double_integrator", "planner.max_simulations:=50");
        rig.Send("state", new State(rig.Header(), ["x", "y", "vx"], [1, 2, 0]));
        rig.Run(0.3);
        Assert.Contains("'vy' is missing", rig.Status.Reason);
        rig.Send("state", new State(rig.Header(), ["vy", "vx", "y", "x"], [0, 0, 2, 1]));
        rig.Run(0.3);
        Assert.Equal([1, 2, 0, 0], rig.Plans[^1].States[..4]);
    }
}
