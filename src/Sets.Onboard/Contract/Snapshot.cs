namespace Sets.Onboard;

/// <summary>
/// The world as the node last heard of it. A robot derives from it to carry more. Reports are made from snapshots alone, so a simulation,
/// a replay and the steps of one plan all look the same.
/// </summary>
public record Snapshot
{
    /// <param name="now">Gives the stamp, the frame, the hazards and the goal.</param>
    /// <param name="state">The measured state, in the model's coordinates.</param>
    public Snapshot(Moment now, double[] state)
    {
        Stamp = now.Stamp;
        Frame = now.Frame ?? "";
        Hazards = now.Hazards;
        Goal = now.Goal;
        State = state;
    }

    /// <summary>When the state was true.</summary>
    public RosTime Stamp { get; internal init; }

    /// <summary>The frame of the state, and so of the plan.</summary>
    public string Frame { get; }

    public double[] State { get; internal init; }

    public HazardMap Hazards { get; internal init; }

    public Pose? Goal { get; }

    /// <summary>For a robot with a <see cref="Robot.Driver"/>: whether they are in charge, and not a goal.</summary>
    public virtual bool IsDriven => true;

    /// <summary>Further figures for the status, such as a clearance.</summary>
    public virtual IEnumerable<(string Name, double Value)> Figures => [];

    /// <summary>Amends the predicted state that a plan will start from: its counters, or a speed that is only noise.</summary>
    /// <param name="start">The prediction.</param>
    /// <param name="expected">What the trajectory under way expects then, if there is one.</param>
    public virtual void Amend(Span<double> start, double[]? expected)
    {
    }

    /// <summary>The same world some seconds later, if things move in it.</summary>
    public virtual Snapshot After(double seconds) => this;

    /// <summary>The figures for a report, given the input that the planner asks for.</summary>
    public virtual IEnumerable<(string Name, double Value)> Explain(double[] command) => Figures;

    /// <summary>How a command overrides the driver, or null if it does not.</summary>
    public virtual string? Intervention(double[] command) => null;

    /// <summary>Draws what the robot knows of, from above. The hazards, the goal and its bodies are drawn for it.</summary>
    public virtual void Draw(Scene scene)
    {
    }
}
