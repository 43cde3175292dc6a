using Sets.Ros.SetsMsgs;
using static Sets.Robots.Aircraft.AircraftState;

namespace Sets.Robots;

/// <summary><c>world.obstacles</c>, which holds until a message on <c>obstacles</c> replaces it, and how a simulation moves them.</summary>
internal sealed class ObstacleSettings
{
    private readonly Input<Obstacle[]> _obstacles;

    /// <param name="p">The parameters.</param>
    /// <param name="demo">What a simulation has while the list is unset.</param>
    public ObstacleSettings(Declarations p, Sphere[] demo)
    {
        Sphere[]? given = WorldLists.Read(
            p, "world.obstacles", "x, y, z and radius of each sphere.", 4, o => new Sphere(WorldLists.Place(o), o[3]), radius: 3);
        Given = given ?? [];
        Simulated = SetMoving(p, given ?? demo);
        Timeout = p.Real("obstacles.timeout", "Seconds without obstacles before a stop; 0 is never.", new(0), 0);
        _obstacles = p.Obstacles([.. Given.Select(ToMessage)], Timeout);
    }

    public Sphere[] Given { get; }

    /// <summary>Where they are when a simulation begins.</summary>
    public Sphere[] Simulated { get; }

    public double Timeout { get; }

    /// <summary>At the odometry's time and in its frame.</summary>
    public Sphere[] Read(Moment now) =>
        [.. now.Read(_obstacles).Select(one => new Sphere(ToNed(one.Position), one.Radius, ToNed(one.Velocity)))];

    private static Sphere[] SetMoving(Declarations p, Sphere[] obstacles)
    {
        double[] velocities = p.Reals(
            "sim.obstacle_velocities", "x, y, z of each obstacle's velocity.", groupOf: 3,
            range: new(-WorldLists.Fastest, WorldLists.Fastest), fallback: [], readOnly: true);
        return velocities.Length == 0 ? obstacles
            : velocities.Length == 3 * obstacles.Length
                ? [.. obstacles.Zip(velocities.Chunk(3), (sphere, velocity) => sphere with { Velocity = WorldLists.Place(velocity) })]
            : throw new BadInputException(
                $"sim.obstacle_velocities must be empty, or have 3 numbers for each of the {obstacles.Length} obstacles");
    }
}
