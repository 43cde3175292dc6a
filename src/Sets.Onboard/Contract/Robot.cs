namespace Sets.Onboard;

/// <summary>
/// One robot under one set of parameters. Derive from <see cref="Robot{TModel, TWorld}"/>. Its constructor declares parameters and topics,
/// and throws <see cref="BadInputException"/> for values that cannot be meant. It runs again for every change of a parameter, so it
/// opens no file. An instance never changes, and any thread may use it.
/// </summary>
public abstract class Robot
{
    private readonly PlannerOptions _planner;
    private readonly LoopSettings _loop;

    private protected Robot(Declarations declare)
    {
        Declared = declare;
        _planner = PlannerParameters.Read(declare, declare.PlannerDefaults);
        _loop = PlannerParameters.ReadLoop(declare, _planner);
        Inputs = new InputSettings(declare);
        Sources = new HazardSources(declare);
        Sim = new SimSettings(declare);
    }

    /// <summary>The seconds that a plan covers.</summary>
    public double PlanSeconds => Planner.Horizon * Layout.TimeStep;

    /// <summary>The most seconds from a measurement to the start of a plan that was made from it.</summary>
    public double ReactionSeconds => Loop.LeadTime + Loop.Latency + Loop.Beat;

    /// <summary>The joints of <c>~/trajectory</c>. <c>~/path</c> and <c>~/tree</c> show the first.</summary>
    public virtual IReadOnlyList<string> Bodies => ["base_link"];

    /// <summary>About how many seconds lie between two points of <c>~/trajectory</c>; 0 is one step.</summary>
    public virtual double PointSeconds => 0;

    /// <summary>Its shape on the ground, about <c>frames.base</c>. A robot that has one can take its hazards from sensors.</summary>
    public virtual Polygon? Outline => null;

    /// <summary>Metres that it keeps clear round its <see cref="Outline"/>, at rest.</summary>
    public virtual double OutlineMargin => 0;

    /// <summary>That of a ball round one that flies. A robot that has one gets clouds as <see cref="Moment.Solids"/>.</summary>
    public virtual double BodyRadius => 0;

    /// <summary>Metres from its base frame within which a hazard can matter to a plan and the stop after it; 0 if it cannot say.</summary>
    public virtual double StoppingReach => 0;

    /// <summary>The seconds that its longest stop takes. The horizon is lengthened to cover them.</summary>
    public virtual double StoppingSeconds => 0;

    /// <summary>How many other ways to stop it has.</summary>
    public virtual int Swerves => 0;

    /// <summary>The person who shares its control, if there is one.</summary>
    public virtual Driver? Driver => null;

    /// <summary>For reports. A figure of the snapshot that none of these names gets a chart of its own.</summary>
    public virtual IEnumerable<Chart> Charts => [];

    internal Declarations Declared { get; }

    internal PlannerOptions Planner => field ??=
        _planner with
        {
            Horizon = Math.Max(_planner.Horizon, (int)Math.Ceiling((StoppingSeconds / Layout.TimeStep) - 1e-9)),
            StopBranch = Declared.StopBranch,
        };

    /// <summary>A driven robot's command changes only on a beat, so there is one for each step of a plan.</summary>
    internal virtual LoopSettings Loop => field ??=
        Driver is null ? _loop : _loop with { WatchPeriod = Math.Min(_loop.WatchPeriod, Layout.TimeStep) };

    internal InputSettings Inputs { get; }

    internal HazardSources Sources { get; }

    internal SimSettings Sim { get; }

    /// <summary>A model for its names, limits and time step. No world is applied to it.</summary>
    internal Model Layout => field ??= NewModel(isForGate: true);

    /// <summary>
    /// One of the <see cref="Bodies"/> in a state of the model, in ROS's conventions. By default it is read from the states named x, y, z,
    /// yaw, vx, vy and vz, or an aircraft's pn, pe and pd. One that the model lacks is zero.
    /// </summary>
    public virtual BodyState Describe(int body, ReadOnlySpan<double> state)
    {
        Dictionary<string, double> named = [];
        for (int i = Layout.States.Count - 1; i >= 0; i--)
        {
            named[Layout.States[i].Name] = state[i];
        }

        double Of(string name) => named.GetValueOrDefault(name);
        var position = new Point(Of("x") + Of("pe"), Of("y") + Of("pn"), Of("z") - Of("pd"));
        return new BodyState(new Pose(position, Poses.Heading(Of("yaw"))), new Vector3(Of("vx"), Of("vy"), Of("vz")), new Vector3());
    }

    /// <summary>
    /// Whether the robot is near enough to its plan for the next to carry on from the plan's state, with no jump. Otherwise the next
    /// starts from the measured state, carried forward by the inputs already published.
    /// </summary>
    public virtual bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned) => false;

    /// <summary>Sends its own outputs. It is called at every beat of an active node.</summary>
    /// <param name="now">Has the time, the memory and the way to send, but no inputs.</param>
    /// <param name="input">The model's input to apply from now; null while there is no trajectory.</param>
    public virtual void Command(Moment now, double[]? input)
    {
    }

    /// <summary>What <c>sets controller</c> runs, if the <see cref="RobotKind.ControllerName"/> says that there is one.</summary>
    /// <param name="declare">For the controller's own topics.</param>
    public virtual Controller? CreateController(Declarations declare) => null;

    internal abstract Model NewModel(bool isForGate = false);

    internal abstract Snapshot? NewSnapshot(Moment now);

    internal abstract void Prepare(Model model, Snapshot world, RosTime start, ReadOnlySpan<double> state);

    internal abstract bool IsOutdated(Snapshot plannedIn, Snapshot world);

    /// <summary>The input of its stop, or of a swerve. Whatever the state, it is finite and within the limits.</summary>
    internal abstract void StopInput(Model model, ReadOnlySpan<double> state, double time, Span<double> input, int? swerve = null);

    internal abstract void Carry(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds);
}
