using Sets.Robots.Aircraft;
using Sets.Ros;

namespace Sets.Nodes.Aircraft;

/// <summary>An aircraft's <c>world.*</c> parameters. Each list holds until a message on its topic replaces it.</summary>
internal sealed class AirspaceSettings
{
    /// <summary>The most targets, obstacles or columns. Each is looked at in every step of a search.</summary>
    public const int MostItems = 256;

    /// <summary>The fastest wind or obstacle, in m/s.</summary>
    public const double Fastest = 1000;

    private static readonly Interval Coordinates = new(-1e7, 1e7);

    /// <param name="p">The parameters.</param>
    /// <param name="mostTargets">How many targets the aircraft's model can keep count of.</param>
    public AirspaceSettings(ParameterSet p, int mostTargets)
    {
        double[][] Read(string name, string description, int size, int most = MostItems, int? radius = null)
        {
            double[][] items = [.. p.Reals(name, description, groupOf: size, range: Coordinates).Value.Chunk(size)];
            int flat = radius is { } place ? Array.FindIndex(items, item => item[place] <= 0) : -1;
            return items.Length > most ? throw new BadInputException($"{name} has {items.Length} entries, but the limit is {most}")
                : flat >= 0 ? throw new BadInputException($"{name}[{(flat * size) + radius}] is a radius, so it must be above 0")
                : items;
        }

        MostTargets = mostTargets;
        double[][] obstacles = Read("world.obstacles", "x, y, z and radius of each sphere.", 4, radius: 3);
        Given = new Airspace(
            [.. Read("world.targets", "x, y, z of each target.", 3, mostTargets).Select(at => Ned.FromEnu(at[0], at[1], at[2]))],
            [.. obstacles.Select(sphere => new Sphere(Ned.FromEnu(sphere[0], sphere[1], sphere[2]), sphere[3]))],
            [
                .. Read("world.wind_columns", "x, y, radius and upward speed of each column of air.", 4, radius: 2)
                    .Select(column => new AirColumn(column[1], column[0], column[2], column[3])),
            ]);
        ObstacleTimeout = p.Real("obstacles.timeout", "Seconds without obstacles before a stop; 0 is never.", new(0), 0).Value;
        WindTimeout = p.Real("wind.timeout", "Seconds without wind before a warning; 0 is never.", new(0), 0).Value;

        double[] velocities = p.Reals(
            "sim.obstacle_velocities",
            "x, y, z of each obstacle's velocity.",
            groupOf: 3,
            range: new(-Fastest, Fastest),
            fallback: [],
            readOnly: true).Value;
        if (velocities.Length > 0 && velocities.Length != 3 * obstacles.Length)
        {
            throw new BadInputException(
                $"sim.obstacle_velocities must be empty, or have 3 numbers for each of the {obstacles.Length} obstacles");
        }

        Simulated =
            velocities.Length == 0
                ? Given
                : Given with
                {
                    Obstacles =
                    [
                        .. Given.Obstacles.Zip(velocities.Chunk(3), (sphere, v) =>
                            sphere with
                            {
                                Velocity = Ned.FromEnu(v[0], v[1], v[2]),
                            }),
                    ],
                };
    }

    public int MostTargets { get; }

    /// <summary>What the node takes for true until it hears otherwise, in the frame of the plan.</summary>
    public Airspace Given { get; }

    /// <summary>What is true when a simulation begins.</summary>
    public Airspace Simulated { get; }

    public double ObstacleTimeout { get; }

    public double WindTimeout { get; }
}
