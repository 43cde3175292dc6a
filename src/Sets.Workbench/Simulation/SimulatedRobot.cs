namespace Sets.Workbench;

/// <summary>A robot that has a plant of its own, and declares its own <c>sim.start</c>. Any other is simulated by its model.</summary>
public interface ISimulated
{
    SimulatedRobot Simulate(SimWorld world);
}

/// <summary>
/// A robot's stand-in: sensors, a controller that follows the published plan, and a plant that is not the planner's model.
/// Each step is <see cref="Sense"/>, <see cref="Control"/>, <see cref="Row"/>, <see cref="Advance"/>. The time is the
/// <see cref="SimWorld"/>'s.
/// </summary>
public abstract class SimulatedRobot
{
    /// <summary>Seconds from one row to the next. The input is held for this long.</summary>
    public abstract double Step { get; }

    /// <summary>The run file's columns, after <c>t</c>.</summary>
    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>What is unsafe about the true state, or null. Each unbroken stretch of it is one violation.</summary>
    public abstract string? Violation { get; }

    /// <summary>Whether the run ends here, before <c>sim.duration</c>.</summary>
    public abstract bool IsOver { get; }

    /// <summary>Whether the mission was carried out, asked at the end.</summary>
    public abstract bool HasSucceeded { get; }

    /// <summary>Publishes the sensors. Live, it is also called while the plant is held, waiting for the planner to start.</summary>
    public abstract void Sense();

    /// <summary>Chooses the input.</summary>
    /// <param name="plan">The published trajectory that holds now; null before the first.</param>
    public abstract void Control(Trajectory? plan);

    /// <summary>The true state and the chosen input, as <see cref="Columns"/>.</summary>
    public abstract double[] Row();

    public abstract void Advance();

    /// <summary>Adds the robot's own keys to the summary.</summary>
    public virtual void Summarize(JsonObject summary)
    {
    }

    /// <summary>Draws the run from above: its path, and whatever else the robot's world has. The hazard map is there already.</summary>
    public abstract void Draw(Scene scene, RunTable run);
}
