namespace Sets.Onboard;

/// <summary>The <c>sim.*</c> parameters that every robot has.</summary>
internal sealed class SimSettings(Declarations p)
{
    public double Duration { get; } =
        p.Real("sim.duration", "The longest that a run lasts, in seconds.", new(0, 1e5, true), readOnly: true);

    public string Map { get; } = p.Parameters.Path("sim.map", "A map_server YAML file, published as the hazard map.").Value;

    public int Seed { get; } = p.Integer("sim.seed", "Seeds the plant's errors and the sensors' noise.", new(0), readOnly: true);

    public double Latency { get; } = p.Real("sim.latency", "Seconds that a message takes, each way.", new(0, 10), readOnly: true);

    public double Noise { get; } = p.Real("sim.noise", "Multiplies the sensors' noise.", new(0, 1000), readOnly: true);

    public double ParameterError { get; } =
        p.Real("sim.parameter_error", "How far the plant's constants are off.", new(0, 0.9), readOnly: true);

    public double TimeScale { get; } = p.Real("sim.time_scale", "Live: simulated seconds a second.", new(0.01, 1000), readOnly: true);

    public double DemoTimeScale { get; } =
        p.Real("sim.demo_time_scale", "What a demo uses in place of a sim.time_scale of 1.", new(0.01, 1000), readOnly: true);

    public string PlannerNode { get; } =
        p.Parameters.Text("sim.planner_node", "Live: the node to follow; empty is the robot's name.", readOnly: true).Value;

    /// <summary>The first state of the plant that a robot gets if it has no <c>sim.start</c>, and so no plant, of its own.</summary>
    public double[] Start { get; private set; } = [];

    /// <summary>
    /// Call it once the robot has declared its own parameters. A start may leave out the last states, which are then at rest.
    /// </summary>
    public void DeclareStart(Declarations declared, Model model)
    {
        if (declared.HasList("sim.start"))
        {
            return;
        }

        double[] rest = [.. model.States.Select(state => Math.Clamp(0, state.Min, state.Max))];
        string names = string.Join(", ", model.States.Select(state => state.Name));
        int? length = declared.HasTopic(StateInput.Topic) ? rest.Length : null;
        double[] given = declared.Reals("sim.start", $"{names}.", length, fallback: rest, readOnly: true);
        BadInputException.ThrowIf(given.Length > rest.Length, $"sim.start has {given.Length} values, but the states are {names}");
        Start = [.. given, .. rest[given.Length..]];
        foreach ((Variable state, double value) in model.States.Zip(Start))
        {
            BadInputException.ThrowIf(
                value < state.Min || value > state.Max, $"sim.start: {state.Name} must be from {state.Min} to {state.Max}, but is {value}");
        }
    }
}
