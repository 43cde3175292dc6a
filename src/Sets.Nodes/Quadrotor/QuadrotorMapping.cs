using Sets.Nodes.Aircraft;
using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Robots.Aircraft;
using Sets.Robots.Hazards;
using Sets.Robots.Quadrotor;
using Sets.Robots.Quadrotor.Wind;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes.Quadrotor;

/// <summary>The quadrotor's topics: odometry, the map, adaptation, targets, obstacles and wind.</summary>
internal sealed class QuadrotorMapping : RobotMapping
{
    public const string WrenchTopic = "wrench";

    private const double LargestBias = 1e4;

    private readonly NodeInputs _inputs;
    private readonly OdometryInput _odometry;
    private readonly HazardInput _hazards;
    private readonly AdaptationInput _adaptation;
    private readonly AirspaceInput _airspace;
    private readonly WindModel _wind;
    private Sightings _sightings = new();

    public QuadrotorMapping(NodeInputs inputs)
    {
        _inputs = inputs;
        _wind = Robot.WindPath.Length == 0 ? WindFile.Shipped : WindFile.Load(Robot.WindPath);
        _odometry = new OdometryInput(inputs);
        _hazards = new HazardInput(inputs, isRequired: false);
        _adaptation = new AdaptationInput(
            inputs,
            [
                new("thrust_effectiveness", 1, 0, 2),
                .. "xyz".Select(axis => new Adaptable($"force_bias_{axis}", 0, -LargestBias, LargestBias)),
            ]);
        _airspace = new AirspaceInput(inputs, () => Robot.World);

        // The loop has no use for the applied input. It is heard so that a recording holds all that train-wind needs.
        inputs.Node.Subscribe<WrenchStamped>(WrenchTopic, Qos.SensorData, _ => { });
    }

    private QuadrotorRobot Robot => (QuadrotorRobot)_inputs.Robot;

    /// <summary>An input along ROS's body axes: forward, left and up.</summary>
    public static Wrench ToWrench(double[] input) => new(new Vector3(0, 0, input[0]), new Vector3(input[1], -input[2], -input[3]));

    public static double[] ToInput(Wrench wrench) => [wrench.Force.Z, wrench.Torque.X, -wrench.Torque.Y, -wrench.Torque.Z];

    public override Snapshot? Observe(RosTime now, Faults faults)
    {
        Measurement? odometry = _odometry.Read(now, faults);
        HazardMap? map = _hazards.Read(now, faults, odometry?.Frame);
        Airspace? airspace = _airspace.Read(now, faults, odometry);
        IReadOnlyList<double> trim = _adaptation.Read(now, faults);
        if (odometry is null || map is null || airspace is null)
        {
            return null;
        }

        QuadrotorRobot robot = Robot;
        double[] body = AircraftState.From(odometry.Body);
        double[] counters = _sightings.Update(robot.Settings, airspace.Targets, Ned.PositionOf(body), odometry.Time);
        var world = new QuadrotorSnapshot(odometry.Time, odometry.Frame, [.. body, .. counters])
        {
            Robot = robot,
            Hazards = map,
            Airspace = airspace,
            Trim = new Trim(trim[0], Ned.FromEnu(trim[1], trim[2], trim[3])),
            Wind = robot.UsesWind ? _wind : null,
        };

        if (!_airspace.HasTargets)
        {
            faults.Stop($"waiting for targets, on {_airspace.TargetsName} or in world.targets");
        }
        else if (airspace.Targets.Length == 0 && !QuadrotorSafety.IsAloftInArena(robot.Settings, Ned.PositionOf(body)))
        {
            faults.Stop($"waiting for a target, on {_airspace.TargetsName} or in world.targets, before it takes off or enters the arena");
        }
        else
        {
            // Half of the margin is there to be used by the tracking error.
            faults.CheckClearance(world.Clearance, robot.Settings.Margin / 2);
        }

        if (world.Wind?.FanRange is var (min, max) && Array.Exists(airspace.Columns, column => column.Speed < min || column.Speed > max))
        {
            faults.Warn($"the wind model knows fan speeds from {min} to {max} m/s: faster air is avoided");
        }

        return world;
    }

    public override void Reset() => _sightings = new Sightings();
}
