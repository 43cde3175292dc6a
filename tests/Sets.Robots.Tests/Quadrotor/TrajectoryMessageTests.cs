using Sets.Robots.Aircraft;
using Sets.Ros;
using Sets.Ros.StdMsgs;
using Sets.Ros.TrajectoryMsgs;

namespace Sets.Robots.Tests.Quadrotor;

public class TrajectoryMessageTests
{
    private const double Step = 0.05;
    private const int Steps = 10;

    [Fact]
    public void The_accelerations_at_a_point_are_those_of_its_own_time()
    {
        // It climbs at t² m/s and turns left at 3t² rad/s.
        static double[] StateAt(double time)
        {
            double[] state = new double[RigidBody.StateCount];
            (state[RigidBody.W], state[RigidBody.R]) = (-time * time, -3 * time * time);
            return state;
        }

        using NodeSetup setup = NodeRig.SetUp("quadrotor");
        double[] states = [.. Enumerable.Range(0, Steps + 1).SelectMany(step => StateAt(step * Step))];
        var climb = new Trajectory(default, Step, Steps, states, new double[4 * Steps]);

        MultiDOFJointTrajectoryPoint[] points = PlanMessages.ToJointTrajectory(climb, new Header(default(RosTime), ""), setup.Robot).Points;

        Assert.Equal(Steps + 1, points.Length);
        for (int step = 0; step <= Steps; step++)
        {
            // Each end has only one step beside it.
            double time = Math.Clamp(step, 0.5, Steps - 0.5) * Step;
            Assert.Equal(2 * time, points[step].Accelerations[0].Linear.Z, 1e-9);
            Assert.Equal(6 * time, points[step].Accelerations[0].Angular.Z, 1e-9);
        }
    }
}
