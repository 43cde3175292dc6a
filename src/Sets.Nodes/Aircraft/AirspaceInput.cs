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

    private readonly NodeInputs _inputs;
    private readonly Func<AirspaceSettings> _settings;
    private readonly Input<Framed<Point[]>> _targets;
    private readonly Input<Framed<Obstacle[]>> _obstacles;
    private readonly Input<Framed<WindColumn[]>> _wind;

    /// <param name="inputs">The node's inputs.</param>
    /// <param name="settings">The settings in force.</param>
    public AirspaceInput(NodeInputs inputs, Func<AirspaceSettings> settings)
    {
        (_inputs, _settings) = (inputs, settings);
        _targets = inputs.Lasting<TargetArray, Framed<Point[]>>(
            TargetsTopic,
            message => message.Header.Stamp,
            (message, _) => Checked(message));
        _obstacles = inputs.Lasting<ObstacleArray, Framed<Obstacle[]>>(
            ObstaclesTopic,
            message => message.Header.Stamp,
            (message, _) => Checked(message));
        _wind = inputs.Lasting<WindColumnArray, Framed<WindColumn[]>>(
            WindTopic,
            message => message.Header.Stamp,
            (message, _) => Checked(message));
    }

    /// <summary>
    /// The airspace at the odometry's time and in its frame. Null, with a reason in the faults, if a part cannot be placed.
    /// </summary>
    public Airspace? Read(RosTime now, Faults faults, Measurement? odometry)
    {
        AirspaceSettings settings = _settings();
        Sample<Framed<Point[]>>? targets = _targets.Optional(now, faults, 0);
        Sample<Framed<Obstacle[]>>? obstacles = _obstacles.Optional(now, faults, settings.ObstacleTimeout);
        Sample<Framed<WindColumn[]>>? wind = _wind.Optional(now, faults, settings.WindTimeout, stopsWhenStale: false);
        if (odometry is null)
        {
            return null;
        }

        TPlaced[]? Place<T, TPlaced>(Sample<Framed<T[]>>? sample, TPlaced[] given, Func<T, RigidTransform, TPlaced> place) =>
            sample is null ? given
            : _inputs.Frames.Place(odometry.Frame, sample, now, faults) is { } frame
                ? [.. sample.Value.Value.Select(item => place(item, frame))]
            : null;

        Ned[]? points = Place(targets, settings.Given.Targets, (point, frame) => ToNed(frame.Apply(point)));
        Sphere[]? spheres = Place(obstacles, settings.Given.Obstacles, (obstacle, frame) =>
            new Sphere(ToNed(frame.Apply(obstacle.Position)), obstacle.Radius, ToNed(frame.Rotate(obstacle.Velocity))).After(
                odometry.Time - obstacles!.Time));
        AirColumn[]? columns = Place(wind, settings.Given.Columns, (column, frame) => ToColumn(column, frame));
        return points is null || spheres is null || columns is null ? null : new Airspace(points, spheres, columns);
    }

    public static AirColumn ToColumn(WindColumn column, RigidTransform frame)
    {
        Ned axis = ToNed(frame.Apply(new Point(column.X, column.Y, 0)));
        return new AirColumn(axis.North, axis.East, column.Radius, column.Speed);
    }

    private static void CheckEach<T>(string field, T[] items, int most, Action<string, T> check)
    {
        Require(items.Length <= most, $"{field} has {items.Length} entries, but the limit is {most}");
        for (int i = 0; i < items.Length; i++)
        {
            check($"{field}[{i}]", items[i]);
        }
    }

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new BadInputException(problem);
        }
    }

    public static Framed<WindColumn[]> Checked(WindColumnArray message)
    {
        CheckEach("columns", message.Columns, AirspaceSettings.MostItems, (field, column) =>
        {
            NodeInputs.RequireFinite(field, column.X, column.Y, column.Radius, column.Speed);
            Require(column.Radius > 0, $"{field}.radius must be above 0");
            Require(Math.Abs(column.Speed) <= AirspaceSettings.Fastest, $"{field}.speed is absurdly large");
        });
        return new(message.Header.FrameId, message.Columns);
    }

    private Framed<Point[]> Checked(TargetArray message)
    {
        CheckEach("positions", message.Positions, _settings().MostTargets, (field, at) =>
            NodeInputs.RequireFinite(field, at.X, at.Y, at.Z));
        return new(message.Header.FrameId, message.Positions);
    }

    /// <summary>The obstacles as they are on arrival, which is the time that a lasting input keeps.</summary>
    private Framed<Obstacle[]> Checked(ObstacleArray message)
    {
        CheckEach("obstacles", message.Obstacles, AirspaceSettings.MostItems, (field, obstacle) =>
        {
            NodeInputs.RequireFinite($"{field}.position", obstacle.Position.X, obstacle.Position.Y, obstacle.Position.Z);
            NodeInputs.RequireFinite($"{field}.radius", obstacle.Radius);
            Require(obstacle.Radius > 0, $"{field}.radius must be above 0");
            Require(ToNed(obstacle.Velocity).Length <= AirspaceSettings.Fastest, $"{field}.velocity is not finite, or is absurdly large");
        });
        RosTime stamp = message.Header.Stamp;
        double age = _inputs.Node.Clock.Now - stamp;
        age = stamp != default && _inputs.Robot.Inputs.UsesStamps && Math.Abs(age) <= SameClock ? age : 0;
        Obstacle OnArrival(Obstacle obstacle) =>
            obstacle with
            {
                Position = ToPoint(ToNed(obstacle.Position) + (ToNed(obstacle.Velocity) * age)),
            };
        return new(message.Header.FrameId, [.. message.Obstacles.Select(OnArrival)]);
    }
}
