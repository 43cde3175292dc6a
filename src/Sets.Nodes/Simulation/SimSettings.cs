using Sets.Ros;

namespace Sets.Nodes.Simulation;

/// <summary>The <c>sim.*</c> parameters that every robot has.</summary>
internal sealed class SimSettings(ParameterSet p)
{
    public double Duration { get; } =
        p.Real("sim.duration", "The longest that a run lasts, in seconds.", new(0, 1e5, true), readOnly: true).Value;

    public string Map { get; } = p.Path("sim.map", "A map_server YAML file, published as the hazard map.").Value;

    public int Seed { get; } = p.Integer("sim.seed", "Seeds the plant's errors and the sensors' noise.", new(0), readOnly: true).Value;

    public double Latency { get; } = p.Real("sim.latency", "Seconds that a message takes, each way.", new(0, 10), readOnly: true).Value;

    public double Noise { get; } = p.Real("sim.noise", "Multiplies the sensors' noise.", new(0, 1000), readOnly: true).Value;

    public double ParameterError { get; } =
        p.Real("sim.parameter_error", "How far the plant's constants are off.", new(0, 0.9), readOnly: true).Value;

    public double TimeScale { get; } = p.Real("sim.time_scale", "Live: simulated seconds a second.", new(0.01, 1000), readOnly: true).Value;

    public double DemoTimeScale { get; } =
        p.Real("sim.demo_time_scale", "What a demo uses in place of a sim.time_scale of 1.", new(0.01, 1000), readOnly: true).Value;

    public string PlannerNode { get; } =
        p.Text("sim.planner_node", "Live: the node to follow; empty is the robot's name.", readOnly: true).Value;
}
