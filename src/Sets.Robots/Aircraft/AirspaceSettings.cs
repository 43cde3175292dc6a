using Sets.Ros.SetsMsgs;
using static Sets.Robots.Aircraft.AircraftState;

namespace Sets.Robots.Aircraft;

/// <summary>
/// An aircraft's <c>world.*</c> parameters and topics. Each list that is given holds until a message on its topic replaces it.
/// </summary>
internal sealed class AirspaceSettings
{
    private readonly Input<Point[]?> _targets;
    private readonly Input<WindColumn[]?> _wind;

    /// <param name="p">The parameters.</param>
    /// <param name="mostTargets">How many targets the aircraft's model can keep count of.</param>
    /// <param name="demo">What a simulation has in place of a list that is unset.</param>
    public AirspaceSettings(Declarations p, int mostTargets, Airspace demo)
    {
        Ned[]? targets = WorldLists.Read(p, "world.targets", "x, y, z of each target.", 3, WorldLists.Place, mostTargets);
        AirColumn[]? columns = WorldLists.Read(
            p, "world.wind_columns", "x, y, radius and upward speed of each column of air.", 4, c => new AirColumn(c[1], c[0], c[2], c[3]),
            radius: 2);
        WindTimeout = p.Real("wind.timeout", "Seconds without wind before a warning; 0 is never.", new(0), 0);
        _targets = p.Targets(targets?.Select(ToPoint).ToArray(), mostTargets);
        Obstacles = new ObstacleSettings(p, demo.Obstacles);
        _wind = p.Wind(columns?.Select(ToMessage).ToArray(), WindTimeout);
        Given = new Airspace(targets ?? [], Obstacles.Given, columns ?? []);
        Simulated = new Airspace(targets ?? demo.Targets, Obstacles.Simulated, columns ?? demo.Columns);
    }

    /// <summary>What the node takes for true until it hears otherwise, in the frame of the plan.</summary>
    public Airspace Given { get; }

    /// <summary>What is true when a simulation begins.</summary>
    public Airspace Simulated { get; }

    public ObstacleSettings Obstacles { get; }

    public double WindTimeout { get; }

    /// <summary>The airspace at the odometry's time and in its frame.</summary>
    public Airspace Read(Moment now) => new(
        [.. (now.Read(_targets) ?? []).Select(ToNed)],
        Obstacles.Read(now),
        [.. (now.Read(_wind) ?? []).Select(ToColumn)]);

    /// <summary>The topic on which targets are awaited; null once a parameter or a message has given a list, be it empty.</summary>
    public string? AwaitedTargets(Moment now) => now.Read(_targets) is null ? now.TopicOf(_targets) : null;

    /// <summary>The same of wind columns.</summary>
    public string? AwaitedWind(Moment now) => now.Read(_wind) is null ? now.TopicOf(_wind) : null;

    public string TargetsTopic(Moment now) => now.TopicOf(_targets);
}
