using Sets.Planning;

namespace Sets.Nodes.Loop;

/// <summary>What the receding-horizon loop needs to know of a robot. <see cref="Robot"/> has the usual answers.</summary>
internal interface ILoopRobot
{
    LoopSettings Loop { get; }

    PlannerOptions Planner { get; }

    /// <summary>
    /// For a robot that has a driver, the model's own branch that does as the driver asks. It is tried at every beat with the newest
    /// command, and while it is safe it passes, whatever the search is doing.
    /// </summary>
    int? ObeyBranch => null;

    /// <summary>How many ways <see cref="Swerve"/> offers.</summary>
    int Swerves => 0;

    /// <summary>A new model. The search and the watchdog have one each, so neither waits for the other.</summary>
    Model CreateModel();

    /// <summary>
    /// The watchdog's model. With smaller margins than the search's, noise in a hazard does not void a plan that grazes one.
    /// </summary>
    Model CreateWatchModel() => CreateModel();

    /// <summary>The input that brakes, hovers or glides level, asked anew at each step.</summary>
    void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input);

    /// <summary>Another way to stop, tried in the order of its index when neither the stop nor any part of the plan is safe.</summary>
    void Swerve(Model model, int index, ReadOnlySpan<double> state, double time, Span<double> input) => Stop(model, state, time, input);

    /// <summary>
    /// Whether the robot is near enough to its plan for the next to carry on from the plan's state, with no jump. Otherwise the next
    /// starts from the measured state, carried forward by the inputs already published.
    /// </summary>
    bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned);

    /// <summary>Carries a state forward under one input, for at most one of the model's steps.</summary>
    void Predict(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds);
}
