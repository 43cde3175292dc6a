using Sets.Ros.SetsMsgs;

namespace Sets.Onboard;

/// <summary>The <c>obstacles</c> and <c>wind</c> topics: how their entries are checked, placed and told apart.</summary>
internal static class SpaceLists
{
    /// <summary>The fastest wind or obstacle, in m/s.</summary>
    private const double Fastest = 1000;

    /// <summary>A stamp further than this, in seconds, from its message's arrival is on another clock, and the arrival is used.</summary>
    private const double SameClock = 60;

    /// <summary>An obstacle that reaches out of a newer one by less than this share of its radius is an earlier report of it.</summary>
    private const double SameObstacle = 0.05;

    public static ReportedList<Obstacle> Obstacles(NodeInputs inputs) => ReportedList<Obstacle>.Subscribe<ObstacleArray>(
        inputs,
        "obstacles",
        message => Check(inputs, message),
        new(StopsWhenStale: true,
            (one, frame, seconds) => After(new(frame.Apply(one.Position), frame.Rotate(one.Velocity), one.Radius), seconds),
            Clearance,
            (newer, older) => Clearance(newer, older.Position) + older.Radius <= SameObstacle * older.Radius
                && newer.Velocity.Plus(older.Velocity.Times(-1)).Length <= SameObstacle * (older.Velocity.Length + older.Radius)));

    /// <summary>Speeds add where columns overlap, so one that has shifted or changed must not be kept twice.</summary>
    public static ReportedList<WindColumn> Wind(NodeInputs inputs) => ReportedList<WindColumn>.Subscribe<WindColumnArray>(
        inputs,
        "wind",
        Check,
        new(StopsWhenStale: false,
            (column, frame, _) =>
                frame.Apply(new Point(column.X, column.Y, 0)) is var axis ? column with { X = axis.X, Y = axis.Y } : column,
            (column, at) => double.Hypot(column.X - at.X, column.Y - at.Y) - column.Radius,
            (newer, older) =>
                double.Hypot(newer.X - older.X, newer.Y - older.Y) + Math.Abs(newer.Radius - older.Radius) <= older.Radius / 2));

    public static Report<WindColumn> Check(WindColumnArray message) =>
        Report<WindColumn>.Of(message.Header.FrameId, "columns", message.Columns, InputLimits.ListEntries, (field, column) =>
        {
            BadInputException.ThrowIfNotFinite(field, column.X, column.Y, column.Radius, column.Speed);
            BadInputException.ThrowIf(column.Radius <= 0, $"{field}.radius must be above 0");
            BadInputException.ThrowIf(Math.Abs(column.Speed) > Fastest, $"{field}.speed is absurdly large");
        });

    /// <summary>The obstacles as they are on arrival, which is the time that a lasting input keeps.</summary>
    private static Report<Obstacle> Check(NodeInputs inputs, ObstacleArray message)
    {
        var report = Report<Obstacle>.Of(message.Header.FrameId, "obstacles", message.Obstacles, InputLimits.ListEntries, (field, one) =>
        {
            BadInputException.ThrowIfNotFinite($"{field}.position", one.Position.X, one.Position.Y, one.Position.Z);
            BadInputException.ThrowIfNotFinite($"{field}.radius", one.Radius);
            BadInputException.ThrowIf(one.Radius <= 0, $"{field}.radius must be above 0");
            BadInputException.ThrowIf(!(one.Velocity.Length <= Fastest), $"{field}.velocity is not finite, or is absurdly large");
        });
        RosTime stamp = message.Header.Stamp;
        double age = inputs.Node.Clock.Now - stamp;
        age = stamp != default && inputs.Robot.Inputs.UsesStamps && Math.Abs(age) <= SameClock ? age : 0;
        return report with { Good = report.Good with { Value = [.. report.Good.Value.Select(one => After(one, age))] } };
    }

    private static Obstacle After(Obstacle one, double seconds) => one.Velocity.Times(seconds) is var way
        ? one with { Position = new(one.Position.X + way.X, one.Position.Y + way.Y, one.Position.Z + way.Z) }
        : one;

    private static double Clearance(Obstacle one, Point at) => at.DistanceTo(one.Position) - one.Radius;
}
