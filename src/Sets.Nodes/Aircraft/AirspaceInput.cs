using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Robots.Aircraft;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Nodes.Aircraft.AircraftState;

namespace Sets.Nodes.Aircraft;

/// <summary>The <c>targets</c>, <c>obstacles</c> and <c>wind</c> topics.</summary>
internal sealed class AirspaceInput
{
    public const string TargetsTopic = "targets", ObstaclesTopic = "obstacles", WindTopic = "wind";

    /// <summary>A stamp further than this, in seconds, from its message's arrival is on another clock, and the arrival is used.</summary>
    private const double SameClock = 60;

    /// <summary>An obstacle that reaches out of a newer one by less than this share of its radius is an earlier report of it.</summary>
    private const double SameObstacle = 0.05;

    private readonly NodeInputs _inputs;
    private readonly Func<AirspaceSettings> _settings;
    private readonly Input<Framed<Point[]>> _targets;
    private readonly ReportedList<Obstacle> _obstacles;
    private readonly ReportedList<WindColumn> _wind;

    /// <param name="inputs">The node's inputs.</param>
    /// <param name="settings">The settings in force.</param>
    public AirspaceInput(NodeInputs inputs, Func<AirspaceSettings> settings)
    {
        _inputs = inputs;
        _settings = settings;
        _targets = inputs.Lasting<TargetArray, Framed<Point[]>>(TargetsTopic, message => message.Header.Stamp, (list, _) => Check(list));
        _obstacles = ReportedList<Obstacle>.Subscribe<ObstacleArray>(inputs, ObstaclesTopic, message => message.Header.Stamp, Check);
        _wind = ReportedList<WindColumn>.Subscribe<WindColumnArray>(inputs, WindTopic, message => message.Header.Stamp, Check);
    }

    /// <summary>Whether a parameter or a message has given a list of targets, be it empty.</summary>
    public bool HasTargets => _settings().HasTargets || _targets.Last is not null;

    /// <summary>The same of wind columns.</summary>
    public bool HasWind => _settings().HasWind || _wind.HasArrived;

    /// <summary>The topic, as remapped.</summary>
    public string TargetsName => _targets.Topic;

    public string WindName => _wind.Topic;

    /// <summary>
    /// The airspace at the odometry's time and in its frame. Null, with a reason in the faults, if a part cannot be placed.
    /// </summary>
    public Airspace? Read(RosTime now, Faults faults, Measurement? odometry)
    {
        AirspaceSettings settings = _settings();
        Ned at = odometry is null ? default : ToNed(odometry.Body.Pose.Position);
        Sample<Framed<Point[]>>? targets = _targets.Optional(now, faults, 0);
        Sphere[]? spheres = _obstacles.Read<Sphere>(now, faults, odometry, new(
            settings.Given.Obstacles, settings.ObstacleTimeout, StopsWhenStale: true, ToSphere, sphere => sphere.Clearance(at), Replaces));
        AirColumn[]? columns = _wind.Read<AirColumn>(now, faults, odometry, new(
            settings.Given.Columns, settings.WindTimeout, StopsWhenStale: false, (column, frame, _) => ToColumn(column, frame),
            column => double.Hypot(column.North - at.North, column.East - at.East) - column.Radius, Replaces));
        if (odometry is null)
        {
            return null;
        }

        Ned[]? points = targets is null ? settings.Given.Targets
            : _inputs.Frames.Place(odometry.Frame, targets, now, faults) is { } placed
                ? [.. targets.Value.Value.Select(point => ToNed(placed.Apply(point)))]
            : null;
        return points is null || spheres is null || columns is null ? null : new Airspace(points, spheres, columns);
    }

    public static AirColumn ToColumn(WindColumn column, RigidTransform frame)
    {
        Ned axis = ToNed(frame.Apply(new Point(column.X, column.Y, 0)));
        return new AirColumn(axis.North, axis.East, column.Radius, column.Speed);
    }

    public static Report<WindColumn> Check(WindColumnArray message) =>
        Report<WindColumn>.Of(message.Header.FrameId, "columns", message.Columns, AirspaceSettings.MostItems, (field, column) =>
        {
            NodeInputs.RequireFinite(field, column.X, column.Y, column.Radius, column.Speed);
            Require(column.Radius > 0, $"{field}.radius must be above 0");
            Require(Math.Abs(column.Speed) <= AirspaceSettings.Fastest, $"{field}.speed is absurdly large");
        });

    private static Sphere ToSphere(Obstacle obstacle, RigidTransform frame, double seconds) =>
        new Sphere(ToNed(frame.Apply(obstacle.Position)), obstacle.Radius, ToNed(frame.Rotate(obstacle.Velocity))).After(seconds);

    private static bool Replaces(Sphere newer, Sphere older) =>
        newer.Clearance(older.Centre) + older.Radius <= SameObstacle * older.Radius
        && (newer.Velocity - older.Velocity).Length <= SameObstacle * (older.Velocity.Length + older.Radius);

    /// <summary>Speeds add where columns overlap, so one that has shifted or changed must not be kept twice.</summary>
    private static bool Replaces(AirColumn newer, AirColumn older) =>
        double.Hypot(newer.North - older.North, newer.East - older.East) + Math.Abs(newer.Radius - older.Radius) <= older.Radius / 2;

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new BadInputException(problem);
        }
    }

    private Framed<Point[]> Check(TargetArray message) =>
        Report<Point>.Of(message.Header.FrameId, "positions", message.Positions, _settings().MostTargets, (field, at) =>
            NodeInputs.RequireFinite(field, at.X, at.Y, at.Z)).Whole();

    /// <summary>The obstacles as they are on arrival, which is the time that a lasting input keeps.</summary>
    private Report<Obstacle> Check(ObstacleArray message)
    {
        var report = Report<Obstacle>.Of(message.Header.FrameId, "obstacles", message.Obstacles, AirspaceSettings.MostItems, (field, o) =>
        {
            NodeInputs.RequireFinite($"{field}.position", o.Position.X, o.Position.Y, o.Position.Z);
            NodeInputs.RequireFinite($"{field}.radius", o.Radius);
            Require(o.Radius > 0, $"{field}.radius must be above 0");
            Require(ToNed(o.Velocity).Length <= AirspaceSettings.Fastest, $"{field}.velocity is not finite, or is absurdly large");
        });
        RosTime stamp = message.Header.Stamp;
        double age = _inputs.Node.Clock.Now - stamp;
        age = stamp != default && _inputs.Robot.Inputs.UsesStamps && Math.Abs(age) <= SameClock ? age : 0;
        Obstacle OnArrival(Obstacle o) => o with { Position = ToPoint(ToNed(o.Position) + (ToNed(o.Velocity) * age)) };
        return report with { Good = report.Good with { Value = [.. report.Good.Value.Select(OnArrival)] } };
    }
}
