using Sets.Planning;
using Sets.Planning.Lanes;
using Sets.Ros;

namespace Sets.Nodes.Loop;

/// <summary>
/// The watchdog's half of the work, in scalar doubles on a model of its own: it checks plans, and makes stops. It never searches.
/// </summary>
internal sealed class PlanChecker(ILoopRobot robot)
{
    public Model Model { get; } = robot.CreateWatchModel();

    /// <summary>The robot's stop, held within the input limits and free of NaN whatever the state.</summary>
    public static void StopInput(ILoopRobot robot, Model model, ReadOnlySpan<double> state, double time, Span<double> input)
    {
        robot.Stop(model, state, time, input);
        for (int j = 0; j < input.Length; j++)
        {
            input[j] = Math.Clamp(double.IsNaN(input[j]) ? 0 : input[j], model.Inputs[j].Min, model.Inputs[j].Max);
        }
    }

    /// <summary>Whether what is left of a trajectory at a time is safe in a world that may be newer than it.</summary>
    public bool IsSafe(Trajectory trajectory, RosTime time, Snapshot world)
    {
        int first = trajectory.StepAt(time);
        world.Apply(Model, trajectory.TimeOf(first), trajectory.State(first));
        for (int step = first; step < trajectory.Steps; step++)
        {
            if (!IsSafe(trajectory.State(step), trajectory.State(step + 1), (step - first + 1) * trajectory.TimeStep))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether the robot could still stop at the end of a trajectory. Call it after <see cref="IsSafe(Trajectory, long, Snapshot)"/>.
    /// </summary>
    public bool CanEnd(Trajectory trajectory) => CanEnd(trajectory.State(trajectory.Steps), trajectory.Steps);

    /// <summary>Some of the last plan and then a stop, if that is safe; failing that, the stop at once, safe or not.</summary>
    /// <param name="start">Where it starts.</param>
    /// <param name="last">The trajectory under way.</param>
    /// <param name="world">What it is checked against.</param>
    /// <param name="isUrgent">Whether to keep as little of the plan as leaves a safe stop, and not as much.</param>
    public (Trajectory Trajectory, bool IsSafe) Fallback(Forecast start, Trajectory? last, Snapshot? world, bool isUrgent)
    {
        world?.Apply(Model, start.Time, start.State);
        int skip = last?.NearestStep(start.Time) ?? 0;
        int left = last is null || last.TimeStep != Model.TimeStep ? 0 : Math.Min(last.PlannedSteps - skip, robot.Planner.Horizon);
        List<int> lengths = [0];
        for (; left > 0; left /= 2)
        {
            lengths.Insert(1, left);
        }

        foreach (int kept in isUrgent ? lengths : Enumerable.Reverse(lengths))
        {
            if (Extend(start, last, skip, kept) is (var trajectory, true))
            {
                return (trajectory, true);
            }
        }

        return Extend(start, null, 0, 0);
    }

    private (Trajectory Trajectory, bool IsSafe) Extend(Forecast start, Trajectory? last, int skip, int kept)
    {
        int steps = robot.Planner.Horizon, n = Model.States.Count, m = Model.Inputs.Count;
        double[] states = new double[(steps + 1) * n], inputs = new double[steps * m];
        start.State.CopyTo(states, 0);
        bool isSafe = true;
        for (int step = 0; step < steps; step++)
        {
            Span<double> state = states.AsSpan(step * n, n), after = states.AsSpan((step + 1) * n, n), input = inputs.AsSpan(step * m, m);
            double time = step * Model.TimeStep;
            if (step < kept)
            {
                last!.Input(skip + step).CopyTo(input);
                isSafe &= IsWithinLimits(input);
            }
            else
            {
                StopInput(robot, Model, state, time, input);
            }

            // A robot that tracks its plan stays on it. Rolling an unstable one out again, open loop, would only add drift.
            if (step < kept && start.IsJoined)
            {
                last!.State(skip + step + 1).CopyTo(after);
                isSafe &= IsSafe(state, after, time + Model.TimeStep);
            }
            else
            {
                isSafe &= Model.TryStep(state, input, time, after);
            }

            if (!IsFinite(after))
            {
                state.CopyTo(after);
            }
        }

        var trajectory = new Trajectory(start.Time, Model.TimeStep, steps, states, inputs) { PlannedSteps = kept };
        return (trajectory, isSafe && CanEnd(trajectory));
    }

    private bool IsWithinLimits(ReadOnlySpan<double> input)
    {
        for (int j = 0; j < input.Length; j++)
        {
            if (input[j] < Model.Inputs[j].Min || input[j] > Model.Inputs[j].Max)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsSafe(ReadOnlySpan<double> state, ReadOnlySpan<double> after, double time) =>
        IsFinite(after) && Lane.Any(Model.IsSafe<Scalar>(Model.AsLanes(state), Model.AsLanes(after), time));

    private bool CanEnd(ReadOnlySpan<double> state, int steps) =>
        Lane.Any(Model.CanEnd<Scalar>(Model.AsLanes(state), steps * Model.TimeStep));

    internal static bool IsFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }
}
