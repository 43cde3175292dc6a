using System.Runtime.InteropServices;
using Sets.Planning;
using Sets.Planning.Lanes;
using Sets.Ros;

namespace Sets.Nodes.Loop;

/// <summary>What the watchdog can propose to the gate, and in which order. It never searches.</summary>
internal sealed class Recourse(ILoopRobot robot)
{
    public Gate Gate { get; } = new(robot);

    private Model Model => Gate.Model;

    private int Horizon => robot.Planner.Horizon;

    /// <summary>The driver's own command for the whole horizon, if the robot has a driver and that is safe.</summary>
    public Trajectory? Obey(Forecast start, Snapshot world) => robot.ObeyBranch is { } branch
        ? IfSafe(
            new Proposal(Horizon, Horizon, (step, state, input) =>
                Model.Steer<Scalar>(branch, Model.AsLanes(state), step * Model.TimeStep, MemoryMarshal.Cast<double, Scalar>(input))),
            start,
            world)
        : null;

    /// <summary>A search's plan, if it is safe. Its states have been rolled out already, unless the gate may change its inputs.</summary>
    public Trajectory? Adopt(Trajectory plan, Forecast start, Snapshot world) => IfSafe(
        new Proposal(plan.Steps, plan.Steps, (step, _, input) => plan.Input(step).CopyTo(input))
        {
            Tracks = Model is IGovernor ? null : (plan, 0),
            IsPartial = plan.IsPartial,
        },
        start,
        world);

    /// <summary>Some of a plan and then the stop, or else a swerve, if that is safe; failing that, the least unsafe way to stop.</summary>
    /// <param name="start">Where it starts.</param>
    /// <param name="plans">Those that it may keep some of, the best first.</param>
    /// <param name="world">What it is checked against.</param>
    /// <param name="isUrgent">Whether to keep as little of a plan as leaves a safe stop, and not as much.</param>
    public (Trajectory Trajectory, bool IsSafe) Fallback(Forecast start, IEnumerable<Trajectory> plans, Snapshot? world, bool isUrgent)
    {
        Proposal[] parts = [.. plans.Where(plan => plan.TimeStep == Model.TimeStep).SelectMany(plan => Parts(plan, start))];
        var stop = new Proposal(Horizon, 0, Stop);
        IEnumerable<Proposal> ordinary = isUrgent ? parts.OrderBy(part => part.PlannedSteps).Prepend(stop) : parts.Append(stop);
        IEnumerable<Proposal> swerves = Enumerable.Range(0, world is null ? 0 : robot.Swerves).Select(index =>
            new Proposal(Horizon, 0, (step, state, input) => robot.Swerve(Model, index, state, step * Model.TimeStep, input)));
        List<Trajectory> unsafeStops = [];
        foreach (Proposal proposal in ordinary.Concat(swerves))
        {
            (Trajectory trajectory, bool isSafe) = Gate.Pass(proposal, start, world);
            if (isSafe)
            {
                return (trajectory, true);
            }

            unsafeStops.AddRange(proposal.PlannedSteps == 0 ? [trajectory] : []);
        }

        return (unsafeStops is [var only] ? only : unsafeStops.MinBy(Intrusion)!, false);
    }

    /// <summary>How far it comes within the margins. A stop that is unsafe for another reason has 0, and is not swapped.</summary>
    public double Intrusion(Trajectory trajectory) => Intrusion(trajectory, 0);

    /// <summary>The same for what is left of it at a time, in a world that may be newer than it.</summary>
    public double Intrusion(Trajectory trajectory, RosTime time, Snapshot world)
    {
        int first = trajectory.StepAt(time);
        world.Apply(Model, trajectory.TimeOf(first), trajectory.State(first));
        return Intrusion(trajectory, first);
    }

    private double Intrusion(Trajectory trajectory, int first)
    {
        var clearances = new Scalar[Model.ClearanceCount];
        double deepest = 0;
        for (int step = first + 1; step <= trajectory.Steps; step++)
        {
            Model.Clearances(Model.AsLanes(trajectory.State(step)), (step - first) * Model.TimeStep, clearances.AsSpan());
            deepest = clearances.Aggregate(deepest, (most, clearance) => double.MaxNumber(most, -clearance.Value));
        }

        return deepest;
    }

    /// <summary>What is left of a plan, half of that, and so on, each followed by the stop.</summary>
    private IEnumerable<Proposal> Parts(Trajectory plan, Forecast start)
    {
        int skip = plan.NearestStep(start.Time);
        for (int left = Math.Min(plan.PlannedSteps - skip, Horizon); left > 0; left /= 2)
        {
            int kept = left;
            yield return new Proposal(Horizon, kept, Keep) { Tracks = start.IsJoined && Model is not IGovernor ? (plan, skip) : null };

            void Keep(int step, ReadOnlySpan<double> state, Span<double> input)
            {
                if (step < kept)
                {
                    plan.Input(skip + step).CopyTo(input);
                }
                else
                {
                    Stop(step, state, input);
                }
            }
        }
    }

    private void Stop(int step, ReadOnlySpan<double> state, Span<double> input) => robot.Stop(Model, state, step * Model.TimeStep, input);

    private Trajectory? IfSafe(Proposal proposal, Forecast start, Snapshot? world) =>
        Gate.Pass(proposal, start, world) is (var trajectory, true) ? trajectory : null;
}
