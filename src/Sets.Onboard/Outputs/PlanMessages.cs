using Sets.Ros.StdMsgs;
using Sets.Ros.TrajectoryMsgs;
using Sets.Ros.VisualizationMsgs;
using PathMessage = Sets.Ros.NavMsgs.Path;
using PlanMessage = Sets.Ros.SetsMsgs.Plan;

namespace Sets.Onboard;

/// <summary>A trajectory as each of the messages that carry it, and back.</summary>
internal static class PlanMessages
{
    public static PlanMessage ToPlan(Trajectory trajectory, Header header, Model model, bool isSearched, ulong sequence) => new()
    {
        Header = header,
        Sequence = sequence,
        Source = isSearched ? PlanMessage.SOURCE_SEARCH
            : trajectory.PlannedSteps > 0 ? PlanMessage.SOURCE_LAST_PLAN
            : PlanMessage.SOURCE_STOP,
        Step = trajectory.TimeStep,
        StateNames = [.. model.States.Select(state => state.Name)],
        InputNames = [.. model.Inputs.Select(input => input.Name)],
        States = trajectory.States,
        Inputs = trajectory.Inputs,
        Value = trajectory.Value,
    };

    /// <summary>The trajectory in a message, or null if its sizes do not fit one another.</summary>
    public static Trajectory? FromPlan(PlanMessage plan)
    {
        int steps = plan.InputNames.Length == 0 ? 0 : plan.Inputs.Length / plan.InputNames.Length;
        bool fits = steps > 0 && plan.Step is > 1e-6 and < 1e6
            && plan.Inputs.Length == steps * plan.InputNames.Length && plan.States.Length == (steps + 1L) * plan.StateNames.Length;
        return fits ? new Trajectory(plan.Header.Stamp, plan.Step, steps, plan.States, plan.Inputs) { Value = plan.Value } : null;
    }

    public static MultiDOFJointTrajectory ToJointTrajectory(Trajectory trajectory, Header header, Robot robot)
    {
        MultiDOFJointTrajectoryPoint PointAt(int step)
        {
            BodyState[] bodies = Bodies(step);

            // Across both steps at the point. That of the next step alone is half a step early, and pulls a controller off the path.
            int from = Math.Max(step - 1, 0), to = Math.Min(step + 1, trajectory.Steps);
            double span = (to - from) * trajectory.TimeStep;
            Vector3 Rate(Vector3 a, Vector3 b) => new((b.X - a.X) / span, (b.Y - a.Y) / span, (b.Z - a.Z) / span);
            return new MultiDOFJointTrajectoryPoint(
                [.. bodies.Select(
                    body => new Transform(new(body.Pose.Position.X, body.Pose.Position.Y, body.Pose.Position.Z), body.Pose.Orientation))],
                [.. bodies.Select(body => new Twist(body.Velocity, body.AngularVelocity))],
                [.. Bodies(from)
                    .Zip(Bodies(to), (a, b) => new Twist(Rate(a.Velocity, b.Velocity), Rate(a.AngularVelocity, b.AngularVelocity)))],
                RosTime.ToDuration(step * trajectory.TimeStep));
        }

        BodyState[] Bodies(int step) => [.. robot.Bodies.Select((_, body) => robot.Describe(body, trajectory.State(step)))];

        return new MultiDOFJointTrajectory(header, [.. robot.Bodies], [.. ShownSteps(trajectory, robot).Select(PointAt)]);
    }

    public static PathMessage ToPath(Trajectory trajectory, Header header, Robot robot) => new(header,
    [
        .. ShownSteps(trajectory, robot).Select(step =>
            new PoseStamped(header with { Stamp = trajectory.TimeOf(step) }, robot.Describe(0, trajectory.State(step)).Pose)),
    ]);

    /// <summary>One line for each branch, the more opaque the more it was visited.</summary>
    public static MarkerArray ToMarkers(IReadOnlyList<TreeNode> tree, Header header, Robot robot)
    {
        Point[] ends = [.. tree.Select(node => robot.Describe(0, node.State).Pose.Position)];
        int[] branches = [.. Enumerable.Range(0, tree.Count).Skip(1)];
        double extent = ends.Max(end => Math.Abs(end.X - ends[0].X) + Math.Abs(end.Y - ends[0].Y));
        ColorRGBA Colour(int node) =>
            new(0.1f, 0.6f, 0.9f, (float)(0.2 + (0.8 * Math.Log(1 + tree[node].Visits) / Math.Log(2 + tree[0].Visits))));
        var lines = new Marker
        {
            Header = header,
            Ns = "tree",
            Type = Marker.LINE_LIST,
            Pose = Poses.From(default),
            Scale = new Vector3(Math.Max(0.003 * extent, 0.002), 0, 0),
            Color = Colour(0),
            Points = [.. branches.SelectMany(node => new[] { ends[tree[node].Parent], ends[node] })],
            Colors = [.. branches.SelectMany(node => Enumerable.Repeat(Colour(node), 2))],
        };
        return new MarkerArray([lines]);
    }

    private static IEnumerable<int> ShownSteps(Trajectory trajectory, Robot robot)
    {
        int stride = (int)Math.Max(1, Math.Round(robot.PointSeconds / trajectory.TimeStep));
        return Enumerable.Range(0, trajectory.Steps + 1).Where(step => step % stride == 0 || step == trajectory.Steps);
    }
}
