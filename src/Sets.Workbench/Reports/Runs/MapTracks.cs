namespace Sets.Workbench;

/// <summary>What the view from above shows as the slider moves: the robot, the rest of its world, and its plan.</summary>
internal sealed class MapTracks(Robot robot)
{
    private const int MostPointsAPlan = 600, MostPointsALine = 3000, MostShapes = 500;

    private readonly Track _plans = new(300_000), _positions = new(150_000);

    /// <summary>A track a role, so that what stands still is written once.</summary>
    private readonly Dictionary<ShapeRole, Track> _shapes = [];
    private Trajectory? _plan;

    public void Add(double time, Snapshot world, Trajectory? plan, bool pin)
    {
        if (plan is not null && (pin || plan != _plan) && _plans.Offer(time, () => Describe(plan), pin))
        {
            _plan = plan;
        }

        _positions.Offer(time, () => ForEachBody(body => [robot.Place(body, world.State)]), pin);
        var scene = new Scene();
        world.Draw(scene);
        robot.Draw(scene, world.State, world.Goal is { } goal ? new(goal.Position.X, goal.Position.Y, 0) : null);
        foreach (Shape shape in scene.Shapes)
        {
            _shapes.TryAdd(shape.Role, new Track(200_000));
        }

        foreach ((ShapeRole role, Track track) in _shapes)
        {
            track.Offer(time, () => Describe(scene.Shapes.Where(shape => shape.Role == role)), pin && role == ShapeRole.Robot);
        }
    }

    /// <param name="run">Receives the tracks.</param>
    /// <param name="truth">The whole run, as a simulator drew it. Its paths are kept, and the things that have tracks are not.</param>
    public void WriteTo(JsonObject run, Scene truth)
    {
        bool IsTracked(Shape shape) =>
            _shapes.ContainsKey(shape.Role) && (shape.IsFilled || shape.Role is ShapeRole.Robot or ShapeRole.Boundary);
        run["scene"] = Describe(truth.Shapes.Where(shape => !IsTracked(shape)));
        run["plans"] = _plans.ToJson();
        run["positions"] = _positions.ToJson();
        run["shapes"] = Json.List(_shapes.Values, track => track.ToJson());
    }

    private static JsonArray Describe(IEnumerable<Shape> shapes) => Json.List(shapes.Take(MostShapes), shape => new JsonObject
    {
        ["role"] = shape.Role.ToString().ToLowerInvariant(),
        ["label"] = shape.Label,
        ["filled"] = shape.IsFilled,
        ["points"] = Json.Line(shape.Points, MostPointsALine),
    });

    private JsonArray Describe(Trajectory plan) =>
        ForEachBody(body =>
            [
                .. Json.Spaced(plan.Steps + 1, Math.Clamp(plan.Steps / 8, 40, MostPointsAPlan))
                    .Select(step => robot.Place(body, plan.State(step))),
            ]);

    private JsonArray ForEachBody(Func<int, (double X, double Y)[]> line) =>
        Json.List(Enumerable.Range(0, robot.Bodies.Count), body => Json.Line(line(body), MostPointsALine));
}
