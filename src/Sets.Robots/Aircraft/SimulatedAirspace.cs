using Sets.Ros.SetsMsgs;
using static Sets.Robots.Aircraft.AircraftState;

namespace Sets.Robots.Aircraft;

/// <summary>The true targets, obstacles and wind of a simulation, which the planner hears of on their topics.</summary>
internal sealed class SimulatedAirspace(AirspaceSettings settings, SimWorld world)
{
    private readonly Action<TargetArray> _sendTargets = world.Advertise<TargetArray>("targets", isLatched: true);
    private readonly SimulatedObstacles _obstacles = new(settings.Obstacles, world);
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
        _obstacles.Report();
        _sendWind(new WindColumnArray(world.Header, [.. now.Columns.Select(ToMessage)]));

        // The targets come last, since they are what sets an aircraft off.
        _sendTargets(new TargetArray(world.Header, [.. now.Targets.Select(ToPoint)]));
        _nextReport = world.Now + Math.Min(_obstacles.Period, settings.WindTimeout > 0 ? settings.WindTimeout / 2 : double.MaxValue);
    }

    /// <summary>Draws the columns and the obstacles as they are now, with the way that each obstacle has come.</summary>
    public void Draw(Scene scene)
    {
        scene.Add(True);
        _obstacles.DrawPaths(scene);
    }
}
