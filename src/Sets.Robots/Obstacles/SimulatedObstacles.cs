using Sets.Ros.SetsMsgs;

namespace Sets.Robots;

/// <summary>The true obstacles of a simulation, which the planner hears of on their topic.</summary>
internal sealed class SimulatedObstacles(ObstacleSettings settings, SimWorld world)
{
    private readonly Action<ObstacleArray> _send = world.Advertise<ObstacleArray>("obstacles", isLatched: true);

    public Sphere[] True => [.. settings.Simulated.Select(obstacle => obstacle.After(world.Elapsed))];

    /// <summary>The longest between two reports, in seconds.</summary>
    public double Period { get; } = Math.Min(
        Array.Exists(settings.Simulated, obstacle => obstacle.Velocity != default) ? 0.1 : 1,
        settings.Timeout > 0 ? settings.Timeout / 2 : 1);

    public void Report() => _send(new ObstacleArray(world.Header, [.. True.Select(AircraftState.ToMessage)]));

    /// <summary>Draws the way that each has come.</summary>
    public void DrawPaths(Scene scene)
    {
        foreach ((Sphere first, Sphere last) in settings.Simulated.Zip(True).Where(pair => pair.First != pair.Second))
        {
            scene.Line(
                ShapeRole.Unassisted, "obstacle's path", [(first.Centre.East, first.Centre.North), (last.Centre.East, last.Centre.North)]);
        }
    }
}
