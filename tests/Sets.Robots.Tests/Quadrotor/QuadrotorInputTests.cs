using Sets.Robots.Aircraft;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.TrajectoryMsgs;
using static Sets.Testing.AircraftRig;
using static Sets.Testing.NodeRig;

namespace Sets.Robots.Tests.Quadrotor;

/// <summary>The node alone. The quadrotor starts at (−1, 0, 2.7), in still air, two metres from one target.</summary>
public class QuadrotorInputTests
{
    /// <summary>Seconds until a search that begins at the next beat has been published.</summary>
    private const double Lead = 0.7;

    private static readonly Ned Target = Ned.FromEnu(1, 0, 2.7), Midway = Ned.FromEnu(0, 0, 2.7);

    [Fact]
    public void Odometry_targets_obstacles_and_the_map_each_change_where_it_goes()
    {
        Plan usual = FirstPlan(_ => { });
        Assert.Equal(usual.Inputs, FirstPlan(_ => { }).Inputs);
        Assert.InRange(Nearest(usual, Target), 0.3, 0.5);
        Assert.InRange(Nearest(usual, Midway), 0, 0.45);
        Assert.Equal(0.5, Track(FirstPlan(rig => rig.State[RigidBody.North] = 0.5)).First().North, 0.02);

        Plan elsewhere = FirstPlan(rig => rig.Send("targets", new TargetArray(rig.Header(), [new Point(-1, 1.1, 2.5)])));
        Assert.InRange(Nearest(elsewhere, Ned.FromEnu(-1, 1.1, 2.5)), 0.3, 0.5);
        Assert.InRange(Nearest(elsewhere, Target), 1, 9);

        Plan round = FirstPlan(rig => rig.SendObstacle(Midway, 0.5));
        Plan mapped = FirstPlan(
            rig => rig.Send("hazard_map", QuadrotorMissionTests.Ground((x, y) => double.Hypot(x, y) < 0.4), Qos.Latched));
        Assert.All([round, mapped], plan => Assert.InRange(Nearest(plan, Midway), 0.5, 9));
        Assert.All([round, mapped], plan => Assert.InRange(Nearest(plan, Target), 0.3, 0.5));
    }

    [Fact]
    public void A_short_search_skirts_a_sphere_that_hides_the_target()
    {
        using var rig = new Rig("planner.max_simulations:=300", "world.obstacles:=[0, 0.05, 2.7, 0.45]");
        rig.Run(Lead);
        Assert.InRange(Nearest(Assert.Single(rig.Searched), Target), 0.3, 0.5);
    }

    [Fact]
    public void Wind_and_each_adapted_value_change_the_hover_that_a_plan_ends_in()
    {
        static double Thrust(Action<Rig> change) => FirstPlan(change).Inputs[^4];
        double usual = Thrust(_ => { });
        Assert.Equal(0.6 * 9.81, usual, 0.2);
        Assert.Equal(usual / 0.8, Thrust(rig => rig.Adapt("thrust_effectiveness", 0.8)), 0.2);
        Assert.Equal(usual - 1, Thrust(rig => rig.Adapt("force_bias_z", 1)), 0.2);
        Assert.InRange(Thrust(rig => rig.Send("wind", new WindColumnArray(rig.Header(), [new(0, 0, 3, 8)]))), 3, usual - 1.5);

        // It faces north, so it leans to the left against a push to the east.
        Assert.Equal(-Math.Atan(0.5 / usual), Column(FirstPlan(rig => rig.Adapt("force_bias_x", 0.5)), "phi").Last(), 0.03);
    }

    [Fact]
    public void Ten_second_plans_come_every_five_and_join_without_a_jump()
    {
        using var rig = new Rig("mission.memory:=2", "world.targets:=[1, 0, 2.7, -1, 1, 2.7]");
        List<MultiDOFJointTrajectory> published = rig.Listen<MultiDOFJointTrajectory>("quadrotor/trajectory");
        rig.Run(10 + Lead);
        Trajectory[] plans = [.. rig.Searched.Select(plan => PlanMessages.FromPlan(plan)!)];
        Assert.Equal([0, 5, 10], plans.Select(plan => Math.Round(plan.Start - plans[0].Start, 6)));
        Assert.All(plans, plan => Assert.Equal(10, plan.End - plan.Start, 1e-6));
        Assert.All(plans.Zip(plans.Skip(1)), pair => Assert.Equal(pair.First.StateAt(pair.Second.Start)[..12], pair.Second.States[..12]));
        Assert.True(Math.Abs(plans[1].States[RigidBody.U]) + Math.Abs(plans[1].States[RigidBody.V]) > 0.05, "The join was at rest");
        Assert.Equal(Track(rig.Plans[^1]).Select(at => -at.Down), published[^1].Points.Select(point => point.Transforms[0].Translation.Z));
    }

    [Fact]
    public void An_obstacle_on_the_plan_is_avoided_within_a_beat_and_a_new_plan_follows_early()
    {
        using var rig = new Rig();
        rig.Run(Lead);
        Ned ahead = Track(rig.Plans[^1]).First(at => at.East > 0);
        int before = rig.Plans.Count;
        rig.SendObstacle(ahead, 0.2);
        rig.Run(0.12);
        Assert.Contains("a new hazard", rig.Status.Reason);
        rig.Run(Lead);
        Assert.Equal((2UL, Plan.SOURCE_SEARCH), (rig.Status.Plans, rig.Plans[^1].Source));
        Assert.All(rig.Plans.Skip(before), plan => Assert.InRange(Nearest(plan, ahead), 0.2, 9));
        Assert.InRange(Nearest(rig.Plans[^1], Target), 0.3, 0.5);
    }

    [Theory]
    [InlineData("nothing", 1)]
    [InlineData("target", 2)]
    [InlineData("wind", 2)]
    [InlineData("adaptation", 2)]
    [InlineData("position", 2)]
    public void A_change_that_leaves_the_plan_safe_still_brings_the_next_one_early(string change, int plans)
    {
        using var rig = new Rig();
        rig.Run(Lead);
        rig.Send("targets", new TargetArray(rig.Header(), [new Point(1, change == "target" ? 1 : 0, 2.7)]));
        rig.Send("wind", new WindColumnArray(rig.Header(), change == "wind" ? [new(0, 1, 0.3, 5)] : []));
        rig.Adapt("thrust_effectiveness", change == "adaptation" ? 0.9 : 1);
        rig.Error = [change == "position" ? 0.2 : 0.02];
        rig.Run(Lead + 0.1);
        Assert.Equal(plans, rig.Searched.Count());
    }

    [Fact]
    public void A_moving_obstacle_is_kept_from_where_it_will_be()
    {
        using var rig = new Rig("world.targets:=[]");
        RosTime sent = rig.Now;
        Ned from = Ned.FromEnu(2, 0, 2.7);
        Ned velocity = Ned.FromEnu(-0.8, 0, 0);
        rig.SendObstacle(from, 0.4, velocity);
        rig.Run(Lead);
        Plan plan = Assert.Single(rig.Searched);
        double Gap(Ned at, int step) => (at - from - (velocity * (plan.Header.Stamp - sent + (step * plan.Step)))).Length;
        Assert.InRange(Track(plan).Select(Gap).Min(), 0.44, 9);
    }

    [Fact]
    public void When_odometry_stops_it_brakes_to_a_hover_and_says_so()
    {
        using var rig = new Rig();
        rig.Run(Lead + 0.2);
        rig.Feed = null;
        rig.Run(0.7);
        Assert.Contains("odom is stale", rig.Status.Reason);
        Assert.InRange(Math.Abs(Column(rig.Plans[^1], "v").First()), 0.3, 6);
        Assert.All(["u", "v", "w", "phi", "theta"], name => Assert.Equal(0, Column(rig.Plans[^1], name).Last(), 0.03));
        rig.Run(2);
        Assert.Equal(Status.STATE_STOPPING, rig.Status.State);
    }

    [Fact]
    public void With_no_thrust_there_is_no_safe_plan_and_no_NaN()
    {
        using var rig = new Rig();
        rig.Adapt("thrust_effectiveness", 0);
        rig.Run(Lead);
        Assert.Empty(rig.Searched);
        Assert.Equal(Status.STATE_STOPPING, rig.Status.State);
        Assert.Contains("no safe plan", rig.Status.Reason);
        Assert.All(rig.Plans[^1].States.Concat(rig.Plans[^1].Inputs), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void From_inside_an_obstacle_it_moves_out_and_never_deeper()
    {
        using var rig = new Rig();
        Ned centre = Ned.FromEnu(-1, 0.25, 2.7);
        rig.SendObstacle(centre, 0.3);
        rig.Run(Lead);
        Assert.Equal(Status.STATE_ESCAPING, rig.Status.State);
        Assert.InRange(Nearest(rig.Plans[^1], centre), 0.23, 0.26);
        Assert.InRange((Track(rig.Plans[^1]).Last() - centre).Length, 0.35, 9);
    }

    [Fact]
    public void Air_faster_than_the_wind_model_knows_is_avoided_with_a_warning()
    {
        using var rig = new Rig("world.wind_columns:=[0, 0, 0.5, 30]");
        rig.Run(Lead);
        Assert.Contains("faster air is avoided", rig.Status.Reason);
        Assert.InRange(Track(rig.Plans[^1]).Min(at => double.Hypot(at.North, at.East)), 0.5, 9);
        Assert.InRange(Nearest(rig.Plans[^1], Target), 0.3, 0.5);
    }

    [Theory]
    [InlineData(double.NaN, 0.3, "obstacles[0].position")]
    [InlineData(0, -1, "obstacles[0].radius")]
    public void A_bad_obstacle_is_named_and_the_last_good_one_stays(double east, double radius, string field)
    {
        using var rig = new Rig();
        rig.SendObstacle(Midway, 0.5);
        rig.Run(0.04);
        rig.SendObstacle(Midway with { East = east }, radius);
        rig.Run(Lead);
        Assert.Contains(field, rig.Status.Reason);
        Assert.Equal(1UL, rig.Status.DroppedMessages);
        Assert.InRange(Nearest(Assert.Single(rig.Searched), Midway), 0.5, 9);
    }

    private static double Nearest(Plan plan, Ned point) => Track(plan).Min(at => (at - point).Length);

    private static Plan FirstPlan(Action<Rig> change)
    {
        using var rig = new Rig();
        change(rig);
        rig.Run(Lead);
        return Assert.Single(rig.Searched);
    }

    private sealed class Rig(params string[] parameters) : AircraftRig(
        "quadrotor",
        _ => [0, -1, -2.7, .. new double[9]],
        ["planner.max_simulations:=3000", "world.targets:=[1, 0, 2.7]", "world.obstacles:=[]", "world.wind_columns:=[]", .. parameters])
    {
        public IEnumerable<Plan> Searched => Plans.Where(plan => plan.Source == Plan.SOURCE_SEARCH);

        public void SendObstacle(Ned at, double radius, Ned velocity = default) => Send(
            "obstacles", new ObstacleArray(Header(), [new(AircraftState.ToPoint(at), AircraftState.ToVector(velocity), radius)]));
    }
}
