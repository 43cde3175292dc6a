using Sets.Nodes.Inputs;
using Sets.Nodes.Simulation;
using Sets.Planning;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes.Generic;

/// <summary>Any model as a robot: its state comes in as sets_msgs/State, and its plans go out on the common topics.</summary>
internal class ModelRobot : Robot
{
    private readonly Func<Model> _createModel;
    private readonly string[] _names;
    private readonly Lazy<ModelStop?> _stop;

    /// <param name="p">The parameters.</param>
    /// <param name="createModel">Makes a new model each time.</param>
    /// <param name="findStop">Gives the stop, or null for none, if <c>loop.stop_branch</c> names none.</param>
    /// <param name="plannerDefaults">What no file gives.</param>
    public ModelRobot(
        ParameterSet p, Func<Model> createModel, Func<ModelRobot, ModelStop?> findStop, PlannerOptions? plannerDefaults = null)
        : base(p, plannerDefaults)
    {
        Model model = createModel();
        (_createModel, _names) = (createModel, [.. model.States.Select(state => state.Name)]);
        int branch = p.Integer("loop.stop_branch", "The model's own branch that stops it; with -1 a stop is derived and checked.",
            new(-1, model.OwnBranchCount - 1), -1).Value;
        _stop = new(() => branch >= 0 ? ModelStop.Branch(branch) : findStop(this));
        double[] nearestZero = [.. model.States.Select(state => Math.Clamp(0, state.Min, state.Max))];
        Start = p.Reals("sim.start", $"{string.Join(", ", _names)}.", length: _names.Length, fallback: nearestZero, readOnly: true).Value;
        foreach ((Variable state, double value) in model.States.Zip(Start))
        {
            if (value < state.Min || value > state.Max)
            {
                throw new BadInputException($"sim.start: {state.Name} must be from {state.Min} to {state.Max}, but is {value}");
            }
        }

        TrajectoryStride = (int)Math.Max(1, Math.Round(0.1 / model.TimeStep));
    }

    public IReadOnlyList<double> Start { get; }

    /// <summary>About ten points a second.</summary>
    public override int TrajectoryStride { get; }

    /// <summary>Null if nothing brings the model to rest. It is then given its nominal input.</summary>
    public ModelStop? KnownStop => _stop.Value;

    public override Model CreateModel() => _createModel();

    public override RobotMapping Connect(NodeInputs inputs)
    {
        if (KnownStop is { } stop)
        {
            inputs.Node.Log.Information("the model is stopped by {Stop:l}", stop.Name);
        }

        return new ModelMapping(inputs, _names);
    }

    public override SimulatedRobot Simulate(SimWorld world) => new SimulatedModel(this, world);

    /// <summary>
    /// From the states named x, y, z, yaw, vx, vy and vz, or an aircraft's pn, pe and pd. One that the model lacks is zero.
    /// </summary>
    public override BodyState Describe(int body, ReadOnlySpan<double> state)
    {
        var position =
            new Point(Find(state, "x") + Find(state, "pe"), Find(state, "y") + Find(state, "pn"), Find(state, "z") - Find(state, "pd"));
        var velocity = new Vector3(Find(state, "vx"), Find(state, "vy"), Find(state, "vz"));
        return new BodyState(new Pose(position, Poses.Heading(Find(state, "yaw"))), velocity, new Vector3());
    }

    public override void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        (KnownStop ?? ModelStop.Nominal).Steer(model, state, time, input);

    /// <summary>The best of all that might stop the model, by trial.</summary>
    public ModelStop? TryStops()
    {
        Model model = CreateModel();
        return new StopTrials(model, [.. Start], Planner.Horizon).Best(ModelStop.Candidates(model));
    }

    private double Find(ReadOnlySpan<double> state, string name) => Array.IndexOf(_names, name) is var index and >= 0 ? state[index] : 0;
}
