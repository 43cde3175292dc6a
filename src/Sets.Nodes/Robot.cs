using System.Runtime.InteropServices;
using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Planning;
using Sets.Planning.Lanes;
using Sets.Robots.Hazards;
using Sets.Ros;

namespace Sets.Nodes;

/// <summary>
/// One robot under one set of parameters. Its constructor declares and reads them, and throws <see cref="BadInputException"/> for any
/// that cannot be meant; it runs again for every change, so it opens no file. An instance never changes, and any thread may use it.
/// </summary>
internal abstract class Robot : ILoopRobot
{
    protected Robot(ParameterSet parameters, PlannerOptions? plannerDefaults = null)
    {
        PlannerOptions planner = PlannerParameters.Read(parameters, plannerDefaults ?? new PlannerOptions());
        (Planner, Loop) = (planner, PlannerParameters.ReadLoop(parameters, planner));
        Inputs = new InputSettings(parameters);
        Sources = new HazardSources(parameters);
        Sim = new SimSettings(parameters);
    }

    public virtual PlannerOptions Planner { get; }

    public virtual LoopSettings Loop { get; }

    public InputSettings Inputs { get; }

    public HazardSources Sources { get; }

    public SimSettings Sim { get; }

    /// <summary>The joints of <c>~/trajectory</c>. <c>~/path</c> and <c>~/tree</c> show the first.</summary>
    public virtual IReadOnlyList<string> Bodies => ["base_link"];

    /// <summary>The model's steps from one point of <c>~/trajectory</c> to the next.</summary>
    public virtual int TrajectoryStride => 1;

    /// <summary>What a report shows of it.</summary>
    public virtual RobotViews Views => new(this);

    /// <summary>Its outline on the ground, about <c>frames.base</c>; null if it is taken to be round.</summary>
    public virtual Polygon? Outline => null;

    /// <summary>Metres from its base frame within which a hazard can matter to a plan and the stop after it; 0 if it cannot say.</summary>
    public virtual double StoppingReach => 0;

    /// <summary>Metres that it keeps clear round its <see cref="Outline"/>, at rest.</summary>
    public virtual double OutlineMargin => 0;

    public virtual int? ObeyBranch => null;

    public virtual int Swerves => 0;

    public abstract Model CreateModel();

    public virtual Model CreateWatchModel() => CreateModel();

    /// <summary>Subscribes to the robot's topics. It is called once, however often the parameters change.</summary>
    public abstract RobotMapping Connect(NodeInputs inputs);

    public abstract SimulatedRobot Simulate(SimWorld world);

    /// <summary>One of the <see cref="Bodies"/> in a state of the model, in ROS's conventions.</summary>
    public abstract BodyState Describe(int body, ReadOnlySpan<double> state);

    public abstract void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input);

    public virtual void Swerve(Model model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        Stop(model, state, time, input);

    public virtual bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned) => false;

    /// <summary>Part of a step is that share of the whole step's change.</summary>
    public virtual void Predict(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds)
    {
        Span<double> after = stackalloc double[state.Length];
        model.TryStep(state, input, time, after);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = double.Lerp(state[i], after[i], seconds / model.TimeStep);
        }
    }

    /// <summary>The input of one of a model's own branches, which is how most robots stop.</summary>
    protected static void Steer(Model model, int branch, ReadOnlySpan<double> state, double time, Span<double> input) =>
        model.Steer(branch, Model.AsLanes(state), time, AsLanes(input));

    protected static Span<Scalar> AsLanes(Span<double> values) => MemoryMarshal.Cast<double, Scalar>(values);
}
