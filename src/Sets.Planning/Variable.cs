namespace Sets.Planning;

/// <summary>One coordinate of a model's state or input. A state outside its limits is unsafe; an input is clipped to its limits.</summary>
/// <param name="Name">The name in messages, run files and reports.</param>
/// <param name="Min">The lower limit. An input's limits are finite; where they are equal it is held fixed.</param>
/// <param name="Max">The upper limit.</param>
public sealed record Variable(string Name, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity)
{
    /// <summary>
    /// The tree branches along the mode that most excites this state, in both directions. Mark the velocities of a second-order system.
    /// If no state is marked, all are used.
    /// </summary>
    public bool Branches { get; init; }

    /// <summary>
    /// A coordinate of where the robot is, in the same unit as the others. With up to three of them, the search finds the way round
    /// hazards to a goal.
    /// </summary>
    public bool IsPosition { get; init; }

    /// <summary>A state that repeats every 2π. One whose limits are closer than that is not taken to.</summary>
    public bool IsAngle { get; init; }

    /// <summary>A state that is carried along but not linearised, such as the time since a target was seen. Counters come last.</summary>
    public bool IsCounter { get; init; }

    /// <summary>
    /// The Riccati feedback's cost of a squared error in this state, or of a squared correction of this input in half ranges.
    /// </summary>
    public double FeedbackWeight { get; init; } = 1;
}
