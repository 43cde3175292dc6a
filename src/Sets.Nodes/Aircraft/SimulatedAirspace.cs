using Sets.Nodes.Simulation;
using Sets.Robots.Aircraft;
using Sets.Ros;
using Sets.Ros.SetsMsgs;
using static Sets.Nodes.Aircraft.AircraftState;

namespace Sets.Nodes.Aircraft;

/// <summary>The true targets, obstacles and wind of a simulation, which the planner hears of on their topics.</summary>
internal sealed class SimulatedAirspace(AirspaceSettings settings, SimWorld world)
{
    /// <summary>The longest between two reports, in seconds.</summary>
    private const double ReportPeriod = 1;

    private readonly Action<TargetArray> _sendTargets = world.Advertise<TargetArray>(AirspaceInput.TargetsTopic, Qos.Latched);
    private readonly Action<ObstacleArray> _sendObstacles = world.Advertise<ObstacleArray>(AirspaceInput.ObstaclesTopic, Qos.Latched);
    private readonly Action<WindColumnArray> _sendWind = world.Advertise<WindColumnArray>(AirspaceInput.WindTopic, Qos.Latched);
    private RosTime _nextReport;

    /// <summary>The airspace now.</summary>
    public Airspace True => settings.Simulated.After(world.Elapsed);

    /// <summary>Publishes the three topics, if that is due. Call it at every step.</summary>
    public void Sense()
    {
        if (world.Now < _nextReport)
        {
            return;
        }

        Airspace now = True;
        _sendObstacles(
            new ObstacleArray(world.Header, [.. now.Obstacles.Select(o => new Obstacle(ToPoint(o.Centre), ToVector(o.Velocity), o.Radius))])
        );
        _sendWind(new WindColumnArray(world.Header, [.. now.Columns.Select(c => new WindColumn(c.East, c.North, c.Radius, c.Speed))]));

        // The targets come last, since they are what sets an aircraft off.
        _sendTargets(new TargetArray(world.Header, [.. now.Targets.Select(ToPoint)]));
        bool moves = Array.Exists(now.Obstacles, obstacle => obstacle.Velocity != default);
        double[] limits = [moves ? ReportPeriod / 10 : ReportPeriod, settings.ObstacleTimeout / 2, settings.WindTimeout / 2];
        _nextReport = world.Now + limits.Where(limit => limit > 0).Min();
    }

    /// <summary>Draws the columns and the obstacles as they are now, with the way that each obstacle has come.</summary>
    public void Draw(Scene scene)
    {
        foreach (AirColumn column in settings.Simulated.Columns)
        {
            scene.Circle(ShapeRole.Zone, "wind column", column.East, column.North, column.Radius);
        }

        foreach ((Sphere first, Sphere last) in settings.Simulated.Obstacles.Zip(True.Obstacles))
        {
            scene.Circle(ShapeRole.Hazard, "obstacle", last.Centre.East, last.Centre.North, last.Radius);
            if (first != last)
            {
                scene.Line(
                    ShapeRole.Unassisted,
                    "obstacle's path",
                    [(first.Centre.East, first.Centre.North), (last.Centre.East, last.Centre.North)]);
            }
        }
    }
}
