using System.Diagnostics;
using Sets.Ros.RosgraphMsgs;

namespace Sets.Workbench;

/// <summary>Paces a simulated robot against the wall clock, for a planner in another process.</summary>
internal static class LiveRun
{
    /// <summary>
    /// Holds the robot where it starts until the planner has answered, and then runs it to its end.
    /// With <c>use_sim_time</c> the simulator is the source of <c>/clock</c>.
    /// </summary>
    public static void Run(Simulator simulator, NodeSetup setup, Action? afterStep, CancellationToken stopping)
    {
        double scale = setup.Robot.Sim.TimeScale, step = simulator.Robot.Step;
        BadInputException.ThrowIf(
            scale != 1 && !setup.UsesSimTime, "sim.time_scale other than 1 needs use_sim_time, here and in the planner node");
        RosNode node = simulator.World.Node;
        Publisher<Clock>? clock = setup.UsesSimTime ? node.Advertise<Clock>("/clock", Qos.Default) : null;

        // Steps fall on the planner's beats, as in lock step.
        RosTime origin = setup.UsesSimTime ? LockStep.Origin : setup.Robot.Loop.BeatBefore(node.Clock.Now + setup.Robot.Loop.Beat);
        double delay = setup.UsesSimTime ? 0 : origin - node.Clock.Now;
        var wall = Stopwatch.StartNew();
        for (long count = 0; !simulator.IsOver; count++)
        {
            double wait = delay + (count * step / scale) - wall.Elapsed.TotalSeconds;
            if (stopping.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Max(wait, 0))))
            {
                return;
            }

            RosTime now = origin + (count * step);
            simulator.Sense(now);
            clock?.Publish(new Clock(now));
            if (simulator.HasHeardPlan)
            {
                simulator.Act();
            }

            afterStep?.Invoke();
        }
    }
}
