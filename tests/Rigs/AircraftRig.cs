using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Robots.Quadrotor;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Testing;

/// <summary>An aircraft's node alone, with an aircraft that is exactly on its last plan.</summary>
internal class AircraftRig : NodeRig
{
    /// <param name="robot">Its name.</param>
    /// <param name="start">Its state until there is a plan.</param>
    /// <param name="parameters">Each as <c>name:=value</c>.</param>
    public AircraftRig(string robot, Func<Robot, double[]> start, params string[] parameters)
        : base(robot, parameters)
    {
        using NodeSetup setup = SetUp(robot, parameters);
        State = start(setup.Robot);
        Publisher<Odometry> odometry = Peer.Advertise<Odometry>("odom", Qos.SensorData);
        Feed = () =>
        {
            State = Plans.FindLast(plan => plan.Header.Stamp <= Now) is { } plan ? PlanMessages.FromPlan(plan)!.StateAt(Now) : State;
            BodyState body = AircraftState.Describe([.. State.Select((value, i) => value + Error.ElementAtOrDefault(i))]);
            odometry.Publish(
                new Odometry { Header = Header(), Pose = new() { Pose = body.Pose }, Twist = new() { Twist = body.BodyTwist } });
        };
    }

    public double[] State { get; private set; }

    /// <summary>Added to the first states in the odometry, to put the aircraft off its plan.</summary>
    public double[] Error { get; set; } = [];

    /// <summary>What the node flew among in its last cycle.</summary>
    public Airspace Known => AirspaceOf(Cycles[^1].World!);

    public static Airspace AirspaceOf(Snapshot world) =>
        world is GliderSnapshot glider ? glider.Airspace : ((QuadrotorSnapshot)world).Airspace;

    public static IEnumerable<Ned> Track(Plan plan) => plan.States.Chunk(plan.StateNames.Length).Select(state => Ned.PositionOf(state));
}
