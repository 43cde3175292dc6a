using Sets.Robots.Aircraft;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Nodes.Aircraft;

/// <summary>Between the aircraft models' north-east-down and forward-right-down, and ROS's east-north-up and forward-left-up.</summary>
internal static class AircraftState
{
    public static Ned ToNed(Point point) => Ned.FromEnu(point.X, point.Y, point.Z);

    public static Ned ToNed(Vector3 vector) => Ned.FromEnu(vector.X, vector.Y, vector.Z);

    public static Point ToPoint(Ned point) => new(point.East, point.North, -point.Down);

    public static Vector3 ToVector(Ned vector) => new(vector.East, vector.North, -vector.Down);

    /// <summary>The twelve states of the <see cref="RigidBody"/>. The heading is from −π to π, so compare headings modulo a turn.</summary>
    public static double[] From(BodyState body)
    {
        (Ned at, Quaternion q, Twist twist) = (ToNed(body.Pose.Position), body.Pose.Orientation, body.BodyTwist);
        double roll = Math.Atan2(2 * ((q.W * q.X) + (q.Y * q.Z)), 1 - (2 * ((q.X * q.X) + (q.Y * q.Y))));
        double noseDown = Math.Asin(Math.Clamp(2 * ((q.W * q.Y) - (q.Z * q.X)), -1, 1));
        return
        [
            at.North, at.East, at.Down,
            twist.Linear.X, -twist.Linear.Y, -twist.Linear.Z,
            roll, -noseDown, Math.IEEERemainder((Math.PI / 2) - Poses.YawOf(q), Math.Tau),
            twist.Angular.X, -twist.Angular.Y, -twist.Angular.Z,
        ];
    }

    public static BodyState Describe(ReadOnlySpan<double> state)
    {
        (double roll, double noseDown, double yaw) = (state[Phi] / 2, -state[Theta] / 2, ((Math.PI / 2) - state[Psi]) / 2);
        RigidTransform attitude = new RigidTransform(0, 0, 0, 0, 0, Math.Sin(yaw), Math.Cos(yaw))
            * new RigidTransform(0, 0, 0, 0, Math.Sin(noseDown), 0, Math.Cos(noseDown))
            * new RigidTransform(0, 0, 0, Math.Sin(roll), 0, 0, Math.Cos(roll));
        return BodyState.FromBodyTwist(
            new Pose(ToPoint(Ned.PositionOf(state)), new Quaternion(attitude.Qx, attitude.Qy, attitude.Qz, attitude.Qw)),
            new Twist(new Vector3(state[U], -state[V], -state[W]), new Vector3(state[P], -state[Q], -state[R])));
    }
}
