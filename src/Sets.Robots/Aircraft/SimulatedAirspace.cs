using Sets.Ros.SetsMsgs;
using static Sets.Robots.Aircraft.AircraftState;

namespace Sets.Robots.Aircraft;

/// <summary>The true targets, obstacles and wind of a simulation, which the planner hears of on their topics.</summary>
internal sealed class SimulatedAirspace(AirspaceSettings settings, SimWorld world)
{
    /// <summary>The longest between two reports, in seconds.</summary>
    private const double ReportPeriod = 1;

    private readonly Action<TargetArray> _sendTargets = world.Advertise<TargetArray>("targets", isLatched: true);
    private readonly Action<ObstacleArray> _sendObstacles = world.Advertise<ObstacleArray>("obstacles", isLatched: true);
    private readonly Action<WindColumnArray> _sendWind = world.Advertise<WindColumnArray>("wind", isLatched: true);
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
        _sendObstacles(new ObstacleArray(world.Header, [.. now.Obstacles.Select(ToMessage)]));
        _sendWind(new WindColumnArray(world.Header, [.. now.Columns.Select(ToMessage)]));

        // The targets come last, since they are what sets an aircraft off.
        _sendTargets(new TargetArray(world.Header, [.. now.Targets.Select(ToPoint)]));
        bool moves = Array.Exists(now.Obstacles, obstacle => obstacle.Velocity != default);
        double[] limits = [moves ? ReportPeriod / 10 : ReportPeriod, settings.ObstacleTimeout / 2, settings.WindTimeout / 2];
        _nextReport = world.Now + limits.Where(limit => limit > 0).Min();
    }

    /// <summary>Draws the columns and the obstacles as they are now, with the way that each obstacle has come.</summary>
    public void Draw(Scene scene)
    {
        scene.Add(True);
        foreach ((Sphere first, Sphere last) in settings.Simulated.Obstacles.Zip(True.Obstacles).Where(pair => pair.First != pair.Second))
        {
            scene.Line(
                ShapeRole.Unassisted, "obstacle's path", [(first.Centre.East, first.Centre.North), (last.Centre.East, last.Centre.North)]);
        }
    }
}
