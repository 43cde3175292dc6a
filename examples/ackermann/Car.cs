using Sets.Onboard;
using Sets.Planning;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.World;

namespace Ackermann;

/// <summary>The car as a robot: its parameters, its topics and its stop. Its base frame is the middle of the rear axle.</summary>
internal sealed class Car : Robot<CarModel, Snapshot>
{
    private readonly double _wheelbase, _maxSpeed, _maxSteering;
    private readonly Input<Measurement> _odometry;
    private readonly Output<Twist> _command;

    public Car(Declarations declare)
        : base(declare)
    {
        Outline = declare.Footprint();
        OutlineMargin = declare.Real("robot.margin", "Metres kept clear round the footprint.", new(0, 10), 0.1);
        _wheelbase = declare.Real("robot.wheelbase", "Metres between the axles.", new(0.05, 10), 0.5);
        _maxSpeed = declare.Real("robot.max_speed", "In m/s. It reverses at half of that.", new(0.1, 20), 1.5);
        _maxSteering = declare.Real("robot.max_steering", "The front wheels' lock, in radians.", new(0.05, 1.2), 0.5);
        _odometry = declare.Odometry(Mobility.Ground);
        declare.Hazards(isRequired: false);
        declare.Goal();
        _command = declare.Output<Twist>("cmd_vel");
    }

    public override Polygon Outline { get; }

    public override double OutlineMargin { get; }

    public override CarModel CreateModel() => new(Outline, OutlineMargin, _wheelbase, _maxSpeed, _maxSteering);

    public override Snapshot Observe(Moment now)
    {
        BodyState body = now.Read(_odometry).Body;
        return new Snapshot(now, [body.Planar.X, body.Planar.Y, body.Planar.Yaw, body.BodyTwist.Linear.X]);
    }

    public override void Apply(CarModel model, Snapshot world, RosTime start, ReadOnlySpan<double> state) => model.Update(
        world.Hazards, CarModel.PoseOf(Scalar.Of(state), 0), world.Goal is { Position: var goal } ? (goal.X, goal.Y) : null);

    public override void Brake(CarModel model, ReadOnlySpan<double> state, double time, Span<double> input) => input.Clear();

    public override BodyState Describe(int body, ReadOnlySpan<double> state) =>
        BodyState.OnGround(CarModel.PoseOf(Scalar.Of(state), 0), new Twist(new(state[CarModel.V], 0, 0), new()));

    /// <summary>A speed and a turn rate, as ros2_control's steering controllers take them.</summary>
    public override void Command(Moment now, double[]? input) => now.Send(
        _command, input is [var speed, var steering] ? new(new(speed, 0, 0), new(0, 0, speed * Math.Tan(steering) / _wheelbase)) : new());
}
