using Sets.Ros.SetsMsgs;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Aircraft;

/// <summary>Between the aircraft models' north-east-down and forward-right-down, and ROS's east-north-up and forward-left-up.</summary>
internal static class AircraftState
{
    public static Ned ToNed(Point point) => Ned.FromEnu(point.X, point.Y, point.Z);

    public static Ned ToNed(Vector3 vector) => Ned.FromEnu(vector.X, vector.Y, vector.Z);

    public static Point ToPoint(Ned point) => new(point.East, point.North, -point.Down);

    public static Vector3 ToVector(Ned vector) => new(vector.East, vector.North, -vector.Down);

    public static AirColumn ToColumn(WindColumn column) => new(column.Y, column.X, column.Radius, column.Speed);

    public static WindColumn ToMessage(AirColumn column) => new(column.East, column.North, column.Radius, column.Speed);

    public static Obstacle ToMessage(Sphere sphere) => new(ToPoint(sphere.Centre), ToVector(sphere.Velocity), sphere.Radius);

    /// <summary>The twelve states of the <see cref="RigidBody"/>. The heading is from −π to π, so compare headings modulo a turn.</summary>
    public static double[] From(BodyState body)
    {
        Ned at = ToNed(body.Pose.Position);
        Quaternion q = body.Pose.Orientation;
        Twist twist = body.BodyTwist;
        double roll = Math.Atan2(2 * ((q.W * q.X) + (q.Y * q.Z)), 1 - (2 * ((q.X * q.X) + (q.Y * q.Y))));
        double noseDown = Math.Asin(Math.Clamp(2 * ((q.W * q.Y) - (q.Z * q.X)), -1, 1));
        return
        [
            at.North, at.East, at.Down,
            twist.Linear.X, -twist.Linear.Y, -twist.Linear.Z,
            roll, -noseDown, Math.IEEERemainder((Math.PI / 2) - body.Planar.Yaw, Math.Tau),
            twist.Angular.X, -twist.Angular.Y, -twist.Angular.Z,
        ];
    }

    public static BodyState Describe(ReadOnlySpan<double> state) => BodyState.FromAngles(
        ToPoint(Ned.PositionOf(state)),
        new Vector3(state[Phi], -state[Theta], (Math.PI / 2) - state[Psi]),
        new Twist(new Vector3(state[U], -state[V], -state[W]), new Vector3(state[P], -state[Q], -state[R])));
}
