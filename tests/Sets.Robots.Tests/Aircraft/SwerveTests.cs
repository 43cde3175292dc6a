using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Robots.Quadrotor;
using Sets.Ros;
using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Testing.AircraftRig;

namespace Sets.Robots.Tests.Aircraft;

/// <summary>What an aircraft does when its plain stop is not clear. It has no targets, so it only ever stops.</summary>
public class SwerveTests
{
    private const string WideArena = "world.arena_max:=[9, 9, 9]";

    [Theory]
    [InlineData(0.75, 0.15)]
    [InlineData(1.0, 0.15)]
    public void A_quadrotor_gets_round_a_sphere_that_it_cannot_brake_for(double ahead, double radius)
    {
        using var rig = new AircraftRig(
            "quadrotor", _ => [0, 0, -2.7, 2, .. new double[8]], WideArena, $"world.obstacles:=[0, {ahead}, 2.7, {radius}]");
        rig.Run(0.1);
        Assert.InRange(Track(rig.Plans[0]).Min(at => (at - Ned.FromEnu(0, ahead, 2.7)).Length), radius, ahead);
        Assert.DoesNotContain("even the stop", rig.Status.Reason);
    }

    [Theory]
    [InlineData]
    [InlineData("robot.max_tilt_torque:=0.1")]
    [InlineData("robot.max_tilt_torque:=0.004")]
    [InlineData("robot.time_step:=0.01", "planner.horizon:=1000")]
    [InlineData("robot.mass:=2", "robot.max_thrust:=30", "robot.max_tilt:=0.5")]
    public void Every_swerve_of_a_quadrotor_ends_in_a_hover_and_none_moves_one_at_rest(params string[] parameters)
    {
        using NodeSetup setup = NodeRig.SetUp("quadrotor", parameters);
        Robot robot = setup.Robot;
        var model = (QuadrotorModel)robot.NewModel(isForGate: true);
        foreach ((double speed, int swerve) in
            from speed in (double[])[0, 0.3, 1.5, 3] from swerve in Enumerable.Range(0, robot.Swerves) select (speed, swerve))
        {
            double[] state = new double[model.States.Count], after = new double[state.Length], input = new double[4];
            (state[U], state[V], state[Psi]) = (0.8 * speed, 0.6 * speed, 1);
            model.Update(Airspace.Empty, HazardMap.Open, new QuadrotorDynamics(model.Settings.Airframe), state);
            for (int step = 0; step < robot.Planner.Horizon; step++)
            {
                robot.StopInput(model, state, step * model.TimeStep, input, swerve);
                model.Step(state, [.. input.Zip(model.Inputs, (u, of) => Math.Clamp(u, of.Min, of.Max))], step * model.TimeStep, after);
                after.CopyTo(state, 0);
                Assert.InRange(Math.Max(Math.Abs(state[Phi]), Math.Abs(state[Theta])), 0, model.States[Phi].Max);
                Assert.InRange(Robots.Quadrotor.Autopilot.VelocityOf(state).Length, 0, (1.5 * speed) + 1e-6);
            }

            Assert.InRange(Robots.Quadrotor.Autopilot.VelocityOf(state).Length, 0, 0.01);
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.3)]
    public void A_glider_turns_the_shorter_way_from_a_thin_wall_that_is_nearer_than_it_looks_ahead(double heading)
    {
        using var rig = new AircraftRig(
            "glider", robot => ((GliderRobot)robot).Start, $"sim.start:=[-50, 0, 400, {heading}]", "loop.watch_period:=0.05");
        var wall = Grids.Draw(new PlanarPose(-1100, -1100, 0), 2200, 2200, 10, (x, _) => x is > 0 and < 10);
        rig.Send("hazard_map", wall, Qos.Latched);
        rig.Run(0.2);
        Assert.InRange(Track(rig.Plans[0]).Max(at => at.East), -50, -1.45);
    }
}
