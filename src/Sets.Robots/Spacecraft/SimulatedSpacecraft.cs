using System.Text.Json.Nodes;
using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>Two craft that follow the plans, their tether, and a target that only contact can move.</summary>
internal sealed class SimulatedSpacecraft : SimulatedRobot
{
    private const double SecondsBetweenDrawings = 8;

    private readonly SpacecraftRobot _robot;
    private readonly SimWorld _world;
    private readonly SpacecraftPlant _plant;
    private readonly SpacecraftSafety _safety;
    private readonly Action<BodyState>[] _sendOdometry;
    private double[] _measured = [], _thrust = [];
    private double _held;

    public SimulatedSpacecraft(SpacecraftRobot robot, SimWorld world)
    {
        _robot = robot;
        _world = world;
        _safety = new SpacecraftSafety(robot.Pair, world.Hazards);
        bool isTorn = Distance(robot.Start, Craft0, Craft1) > Segments * robot.Pair.Segment.Length * 1.01;
        bool isCaught = Chain.ToArray().Any(body => Distance(robot.Start, body, Target) < robot.Pair.TargetRadius);
        string? problem = _safety.Violation(robot.Start)
            ?? (isTorn ? "the tether does not reach between the craft" : isCaught ? "the target is on the net" : null);
        BadInputException.ThrowIf(problem is not null, $"sim.start and sim.craft cannot be meant: {problem}");
        _plant = new SpacecraftPlant(robot.Pair, robot.Start, world.Noise);
        _sendOdometry = [.. Measured.Select(body => world.AdvertiseOdometry(SpacecraftRobot.TopicOf(body), BodyNames[body]))];
    }

    public override double Step => 0.02;

    public override IReadOnlyList<string> Columns => StateNames;

    public override string? Violation => _safety.Violation(_plant.State);

    public override bool IsOver => HasSucceeded || Violation is not null;

    public override bool HasSucceeded => _held > _robot.Mission.HoldTime;

    public override void Sense()
    {
        _measured = _plant.Measure();
        foreach ((int body, Action<BodyState> send) in Measured.Zip(_sendOdometry))
        {
            send(_robot.Describe(body, _measured));
        }
    }

    public override void Control(Trajectory? plan) => _thrust = plan is not null && _world.Now < plan.End
        ? ThrustController.Follow(_robot.Pair, plan.StateAt(_world.Now), plan.InputAt(_world.Now), _measured)
        : ThrustController.Brake(_robot.Pair, _measured);

    public override double[] Row() => [.. _plant.State];

    public override void Advance()
    {
        _plant.Advance(_thrust, Step);
        _held = _robot.Mission.Held(_plant.State, _held, Step);
    }

    public override void Summarize(JsonObject summary)
    {
        (double speed, double degrees) = SpacecraftSnapshot.Course(_plant.State);
        summary["target_speed"] = speed;
        summary["direction_error"] = Math.Abs(Math.IEEERemainder(degrees - double.RadiansToDegrees(_robot.Mission.Direction), 360));
    }

    public override void Draw(Scene scene, RunTable run)
    {
        (double min, double max) = _robot.Pair.Arena;
        scene.Box(ShapeRole.Boundary, "arena", (min, min), (max, max));
        int stride = (int)Math.Round(SecondsBetweenDrawings / Step);
        foreach (double[] row in run.Rows.Where((_, k) => k % stride == 0 || k == run.Rows.Count - 1))
        {
            scene.Circle(ShapeRole.Target, "target", At(row, Target).X, At(row, Target).Y, _robot.Pair.TargetRadius);
            scene.Line(ShapeRole.Robot, $"tether, every {SecondsBetweenDrawings} s", Chain.ToArray().Select(body => At(row, body)));
        }

        (double x, double y) = At(run.Rows[^1], Target);
        (double sin, double cos) = Math.SinCos(_robot.Mission.Direction);
        scene.Line(ShapeRole.Route, "mission.direction", [(x, y), (x + cos, y + sin)]);
        scene.Line(ShapeRole.Target, "target's path", run.Rows.Select(row => At(row, Target)));
        scene.Line(ShapeRole.Path, "craft", run.Rows.Select(row => At(row, Craft0)));
        scene.Line(ShapeRole.Path, "craft", run.Rows.Select(row => At(row, Craft1)));
    }

    private static (double X, double Y) At(double[] row, int body) => (row[1 + (body * BodySize) + X], row[1 + (body * BodySize) + Y]);
}
