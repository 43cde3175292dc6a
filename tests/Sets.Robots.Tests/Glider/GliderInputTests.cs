using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Testing.NodeRig;

namespace Sets.Robots.Tests.Glider;

/// <summary>The node alone, with a glider that is exactly on its last plan.</summary>
public class GliderInputTests
{
    /// <summary>Seconds until the first search has been published.</summary>
    private const double Lead = 4.6;

    [Fact]
    public void Odometry_adaptation_targets_and_wind_each_change_the_plan()
    {
        Plan usual = FirstPlan(_ => { });
        Assert.Equal(usual.Inputs, FirstPlan(_ => { }).Inputs);
        Assert.NotEqual(usual.Inputs, FirstPlan(rig => rig.State[RigidBody.East] = 300).Inputs);
        Assert.NotEqual(usual.Inputs, FirstPlan(rig => rig.Send("wind", new WindColumnArray(rig.Header(), [new(300, 0, 200, 6)]))).Inputs);
        Plan dragged = FirstPlan(rig => rig.Adapt("drag_factor", 1.5));
        Assert.NotEqual(usual.Inputs, dragged.Inputs);
        Assert.True(Column(dragged, "pd").First() > Column(usual, "pd").First() + 1);
        Plan elsewhere = FirstPlan(rig => rig.Send("targets", new TargetArray(rig.Header(), [new Point(-300, 500, 300)])));
        Assert.InRange(Track(elsewhere).Min(at => double.Hypot(at.X + 300, at.Y - 500)), 0, 100);
        Assert.InRange(Track(usual).Min(at => double.Hypot(at.X + 300, at.Y - 500)), 200, 2000);
    }

    [Fact]
    public void A_new_hazard_on_the_plan_is_avoided_at_once_and_a_new_plan_follows()
    {
        using var rig = new Rig();
        rig.Run(Lead);
        (double x, double y) = Track(rig.Plans[^1]).ElementAt(600);
        int before = rig.Plans.Count;
        rig.Send("hazard_map", GliderMissionTests.Ground((cellX, cellY) => double.Hypot(cellX - x, cellY - y) < 30), Qos.Latched);
        rig.Run(0.6);
        Assert.Contains("a new hazard", rig.Status.Reason);
        rig.Run(Lead);
        Assert.Equal(Plan.SOURCE_SEARCH, rig.Plans[^1].Source);
        Assert.All(rig.Plans.Skip(before), plan => Assert.InRange(Track(plan).Min(at => double.Hypot(at.X - x, at.Y - y)), 45, 2000));
    }

    [Fact]
    public void Plans_join_without_a_jump_however_far_the_heading_has_wound()
    {
        using var rig = new Rig("loop.period:=10", "world.targets:=[]", "sim.start:=[-400, -300, 100, 0]");
        rig.Run(40 + Lead);
        Trajectory[] plans = [.. rig.Plans.Select(plan => PlanMessages.FromPlan(plan)!)];
        Assert.Equal(5UL, rig.Status.Plans);
        Assert.True(Math.Abs(rig.State[RigidBody.Psi]) > Math.PI);
        Assert.All(plans.Zip(plans.Skip(1)), pair => Assert.Equal(pair.First.StateAt(pair.Second.Start)[..12], pair.Second.States[..12]));
    }

    [Fact]
    public void When_odometry_stops_it_glides_level_and_stays_in_the_arena()
    {
        using var rig = new Rig();
        rig.Run(Lead + 3);
        rig.Feed = null;
        rig.Run(1.5);
        Assert.Equal((Status.STATE_STOPPING, Plan.SOURCE_STOP), (rig.Status.State, rig.Plans[^1].Source));
        Assert.Contains("odom is stale", rig.Status.Reason);
        Assert.Equal(0, Column(rig.Plans[^1], "phi").ElementAt(240), 0.02);
        Assert.All(Track(rig.Plans[^1]), at => Assert.InRange(Math.Max(Math.Abs(at.X), Math.Abs(at.Y)), 0, 970));
    }

    [Theory]
    [InlineData("robot.max_deflections:=[0.5, 0.5, 0]", 1)]
    [InlineData("robot.max_deflections:=[0.5, 0.5, 0.5]", 0)]
    public void With_no_rudder_it_plans_with_what_is_left(string limits, double effectiveness)
    {
        Plan plan = FirstPlan(rig => rig.Adapt("rudder_effectiveness", effectiveness), limits);
        Assert.All(plan.States.Concat(plan.Inputs), value => Assert.True(double.IsFinite(value)));
        Assert.Contains(Column(plan, "phi"), bank => Math.Abs(bank) > 0.3);
    }

    private static IEnumerable<(double X, double Y)> Track(Plan plan) => Column(plan, "pe").Zip(Column(plan, "pn"));

    private static Plan FirstPlan(Action<Rig> change, params string[] parameters)
    {
        using var rig = new Rig(parameters);
        change(rig);
        rig.Run(Lead);
        return Assert.Single(rig.Plans, plan => plan.Source == Plan.SOURCE_SEARCH);
    }

    private sealed class Rig(params string[] parameters)
        : AircraftRig(
            "glider",
            robot => ((GliderRobot)robot).Start,
            ["planner.max_simulations:=60", "world.targets:=[400, 400, 250]", "world.wind_columns:=[-400, -400, 200, 6]", .. parameters]);
}
