using Sets.Ros.SetsMsgs;
using static Sets.Robots.Aircraft.AircraftState;

namespace Sets.Robots.Aircraft;

/// <summary>
/// An aircraft's <c>world.*</c> parameters and topics. Each list that is given holds until a message on its topic replaces it.
/// </summary>
internal sealed class AirspaceSettings
{
    /// <summary>The most targets, obstacles or columns. Each is looked at in every step of a search.</summary>
    public const int MostItems = 256;

    /// <summary>The fastest wind or obstacle, in m/s.</summary>
    public const double Fastest = 1000;

    public static readonly Interval Coordinates = new(-1e7, 1e7);

    private readonly Input<Point[]?> _targets;
    private readonly Input<Obstacle[]> _obstacles;
    private readonly Input<WindColumn[]?> _wind;

    /// <param name="p">The parameters.</param>
    /// <param name="mostTargets">How many targets the aircraft's model can keep count of.</param>
    /// <param name="demo">What a simulation has in place of a list that is unset.</param>
    public AirspaceSettings(Declarations p, int mostTargets, Airspace demo)
    {
        T[]? Read<T>(string name, string description, int size, Func<double[], T> convert, int most = MostItems, int? radius = null)
        {
            if (p.RealsIfGiven(name, description, size, Coordinates)?.Chunk(size).ToArray() is not { } items)
            {
                return null;
            }

            int flat = radius is { } place ? Array.FindIndex(items, item => item[place] <= 0) : -1;
            return items.Length > most ? throw new BadInputException($"{name} has {items.Length} entries, but the limit is {most}")
                : flat >= 0 ? throw new BadInputException($"{name}[{(flat * size) + radius}] is a radius, so it must be above 0")
                : [.. items.Select(convert)];
        }

        Sphere[]? obstacles = Read("world.obstacles", "x, y, z and radius of each sphere.", 4, o => new Sphere(Place(o), o[3]), radius: 3);
        Ned[]? targets = Read("world.targets", "x, y, z of each target.", 3, Place, mostTargets);
        AirColumn[]? columns = Read(
            "world.wind_columns", "x, y, radius and upward speed of each column of air.", 4, c => new AirColumn(c[1], c[0], c[2], c[3]),
            radius: 2);
        Given = new Airspace(targets ?? [], obstacles ?? [], columns ?? []);
        Simulated = new Airspace(targets ?? demo.Targets, SetMoving(p, obstacles ?? demo.Obstacles), columns ?? demo.Columns);
        ObstacleTimeout = p.Real("obstacles.timeout", "Seconds without obstacles before a stop; 0 is never.", new(0), 0);
        WindTimeout = p.Real("wind.timeout", "Seconds without wind before a warning; 0 is never.", new(0), 0);
        _targets = p.Targets(targets?.Select(ToPoint).ToArray(), mostTargets);
        _obstacles = p.Obstacles([.. Given.Obstacles.Select(ToMessage)], ObstacleTimeout);
        _wind = p.Wind(columns?.Select(ToMessage).ToArray(), WindTimeout);
    }

    /// <summary>What the node takes for true until it hears otherwise, in the frame of the plan.</summary>
    public Airspace Given { get; }

    /// <summary>What is true when a simulation begins.</summary>
    public Airspace Simulated { get; }

    public double ObstacleTimeout { get; }

    public double WindTimeout { get; }

    /// <summary>The airspace at the odometry's time and in its frame.</summary>
    public Airspace Read(Moment now) => new(
        [.. (now.Read(_targets) ?? []).Select(ToNed)],
        [.. now.Read(_obstacles).Select(one => new Sphere(ToNed(one.Position), one.Radius, ToNed(one.Velocity)))],
        [.. (now.Read(_wind) ?? []).Select(ToColumn)]);

    /// <summary>The topic on which targets are awaited; null once a parameter or a message has given a list, be it empty.</summary>
    public string? AwaitedTargets(Moment now) => now.Read(_targets) is null ? now.TopicOf(_targets) : null;

    /// <summary>The same of wind columns.</summary>
    public string? AwaitedWind(Moment now) => now.Read(_wind) is null ? now.TopicOf(_wind) : null;

    public string TargetsTopic(Moment now) => now.TopicOf(_targets);

    private static Ned Place(double[] numbers) => Ned.FromEnu(numbers[0], numbers[1], numbers[2]);

    private static Sphere[] SetMoving(Declarations p, Sphere[] obstacles)
    {
        double[] velocities = p.Reals(
            "sim.obstacle_velocities", "x, y, z of each obstacle's velocity.", groupOf: 3, range: new(-Fastest, Fastest), fallback: [],
            readOnly: true);
        return velocities.Length == 0 ? obstacles
            : velocities.Length == 3 * obstacles.Length
                ? [.. obstacles.Zip(velocities.Chunk(3), (sphere, velocity) => sphere with { Velocity = Place(velocity) })]
            : throw new BadInputException(
                $"sim.obstacle_velocities must be empty, or have 3 numbers for each of the {obstacles.Length} obstacles");
    }
}
