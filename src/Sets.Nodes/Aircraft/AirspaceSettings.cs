using Sets.Robots.Aircraft;
using Sets.Ros;

namespace Sets.Nodes.Aircraft;

/// <summary>An aircraft's <c>world.*</c> parameters. Each list that is given holds until a message on its topic replaces it.</summary>
internal sealed class AirspaceSettings
{
    /// <summary>The most targets, obstacles or columns. Each is looked at in every step of a search.</summary>
    public const int MostItems = 256;

    /// <summary>The fastest wind or obstacle, in m/s.</summary>
    public const double Fastest = 1000;

    private static readonly Interval Coordinates = new(-1e7, 1e7);

    /// <param name="p">The parameters.</param>
    /// <param name="mostTargets">How many targets the aircraft's model can keep count of.</param>
    /// <param name="demo">What a simulation has in place of a list that is unset.</param>
    public AirspaceSettings(ParameterSet p, int mostTargets, Airspace demo)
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
        MostTargets = mostTargets;
        HasTargets = targets is not null;
        HasWind = columns is not null;
        Given = new Airspace(targets ?? [], obstacles ?? [], columns ?? []);
        Simulated = new Airspace(targets ?? demo.Targets, SetMoving(p, obstacles ?? demo.Obstacles), columns ?? demo.Columns);
        ObstacleTimeout = p.Real("obstacles.timeout", "Seconds without obstacles before a stop; 0 is never.", new(0), 0).Value;
        WindTimeout = p.Real("wind.timeout", "Seconds without wind before a warning; 0 is never.", new(0), 0).Value;
    }

    public int MostTargets { get; }

    /// <summary>Whether <c>world.targets</c> is given, be it empty.</summary>
    public bool HasTargets { get; }

    /// <summary>Whether <c>world.wind_columns</c> is given, be it empty.</summary>
    public bool HasWind { get; }

    /// <summary>What the node takes for true until it hears otherwise, in the frame of the plan.</summary>
    public Airspace Given { get; }

    /// <summary>What is true when a simulation begins.</summary>
    public Airspace Simulated { get; }

    public double ObstacleTimeout { get; }

    public double WindTimeout { get; }

    private static Ned Place(double[] numbers) => Ned.FromEnu(numbers[0], numbers[1], numbers[2]);

    private static Sphere[] SetMoving(ParameterSet p, Sphere[] obstacles)
    {
        double[] velocities = p.Reals(
            "sim.obstacle_velocities", "x, y, z of each obstacle's velocity.", groupOf: 3, range: new(-Fastest, Fastest), fallback: [],
            readOnly: true).Value;
        return velocities.Length == 0 ? obstacles
            : velocities.Length == 3 * obstacles.Length
                ? [.. obstacles.Zip(velocities.Chunk(3), (sphere, velocity) => sphere with { Velocity = Place(velocity) })]
            : throw new BadInputException(
                $"sim.obstacle_velocities must be empty, or have 3 numbers for each of the {obstacles.Length} obstacles");
    }
}
