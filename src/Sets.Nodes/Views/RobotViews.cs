using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Robots.Hazards;
using Sets.Ros;

namespace Sets.Nodes.Views;

/// <summary>A chart of some figures over time.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Unit">What the figures are measured in.</param>
/// <param name="Figures">Their names. A <c>*</c> stands for any text.</param>
internal sealed record View(string Title, string Unit, params IReadOnlyList<string> Figures)
{
    /// <summary>Levels to compare them with.</summary>
    public IReadOnlyList<(string Name, double Value)> Levels { get; init; } = [];
}

/// <summary>
/// What a report shows of one kind of robot. It works from the node's snapshots alone, so a simulation, a replay and the steps of one
/// plan all look the same. With nothing overridden, each body is a dot and each of the snapshot's figures has a chart.
/// </summary>
internal class RobotViews(Robot robot)
{
    /// <summary>A figure that none of these names gets a chart of its own.</summary>
    public virtual IEnumerable<View> Charts => [];

    /// <summary>The topic of a person's commands, before remapping; null if the robot has none.</summary>
    public virtual string? DriverTopic => null;

    /// <summary>Whether a message of the <see cref="DriverTopic"/> asks for motion, and whether an input passes it on unchanged.</summary>
    /// <param name="asked">The message.</param>
    /// <param name="command">The input that the planner asks for next; null if it has none.</param>
    public virtual (bool AsksMotion, bool IsObeyed) Answer(IMessage asked, double[]? command) => default;

    /// <param name="world">The world at one instant.</param>
    /// <param name="command">The input that the planner asks for then.</param>
    public virtual IEnumerable<(string Name, double Value)> Figures(Snapshot world, double[] command) => world.Figures;

    /// <summary>How the command overrides a person, or null if it does not.</summary>
    public virtual string? Intervention(Snapshot world, double[] command) => null;

    /// <summary>The world as a plan expects it to be, at one of its later steps.</summary>
    public virtual Snapshot Later(Snapshot world, RosTime time, double[] state) => world with { Stamp = time, State = state };

    /// <summary>Draws the robot and what it knows of, from above. The hazard map is drawn already.</summary>
    public virtual void Draw(Scene scene, Snapshot world)
    {
        foreach (int body in Enumerable.Range(0, robot.Bodies.Count))
        {
            scene.Line(ShapeRole.Robot, "robot", [Place(body, world.State)]);
        }
    }

    /// <summary>Whether a body, as it is drawn and with no margin, is on a hazard.</summary>
    public virtual bool Touches(HazardMap map, int body, ReadOnlySpan<double> state) =>
        Place(body, state) is var (x, y) && map.TouchesDisc(x, y, 0);

    /// <summary>Where a body is, from above.</summary>
    public (double X, double Y) Place(int body, ReadOnlySpan<double> state) =>
        robot.Describe(body, state).Pose.Position is var at ? (at.X, at.Y) : default;
}
