namespace Sets.Workbench;

/// <summary>What the view from above shows as the slider moves: the robot, the rest of its world, and its plan.</summary>
internal sealed class MapTracks(Robot robot)
{
    private const int MostPointsAPlan = 600, MostPointsALine = 3000, MostShapes = 500;

    private readonly Track _plans = new(300_000), _positions = new(150_000);

    /// <summary>A track a role, so that what stands still is written once.</summary>
    private readonly Dictionary<ShapeRole, Track> _shapes = [];

    /// <summary>Whether its state says which way it faces. A point mass is taken to head where it moves.</summary>
    private readonly bool _hasYaw = robot.Describe(0, [.. robot.Layout.States.Select(_ => 0.5)]).Planar.Yaw != 0;
    private BodyState[] _lastBodies = [];
    private Trajectory? _plan;

    public void Add(double time, Snapshot world, Trajectory? plan, bool pin)
    {
        if (plan is not null && (pin || plan != _plan) && _plans.Offer(time, () => Describe(plan), pin))
        {
            _plan = plan;
        }

        var scene = new Scene();
        world.Draw(scene);
        robot.Draw(scene, world.State, world.Goal is { } goal ? new(goal.Position.X, goal.Position.Y, 0) : null);
        foreach (Shape shape in scene.Shapes.Where(shape => shape.Role != ShapeRole.Robot))
        {
            _shapes.TryAdd(shape.Role, new Track(200_000));
        }

        foreach ((ShapeRole role, Track track) in _shapes.Where(track => track.Key != ShapeRole.Robot))
        {
            track.Offer(time, () => Describe(scene.Shapes.Where(shape => shape.Role == role)));
        }

        AddBodies(time, scene, [.. robot.Bodies.Select((_, body) => robot.Describe(body, world.State))], pin);
    }

    /// <summary>The robot alone, at an instant for which the node has its odometry and no whole world.</summary>
    public void Add(double time, BodyState body, bool pin)
    {
        var scene = new Scene();
        robot.DrawBody(scene, body.Planar);
        AddBodies(time, scene, [body], pin);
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

    private void AddBodies(double time, Scene scene, BodyState[] bodies, bool pin)
    {
        double[] headings = [.. bodies.Select((body, index) => HeadingOf(body, _lastBodies.ElementAtOrDefault(index) ?? body))];
        _lastBodies = bodies;
        _positions.Offer(time, () => Json.List(bodies, PlaceOf), pin);
        _shapes.TryAdd(ShapeRole.Robot, new Track(250_000));
        _shapes[ShapeRole.Robot].Offer(time, () =>
        {
            JsonArray shapes = Describe(scene.Shapes.Where(shape => shape.Role == ShapeRole.Robot));
            foreach ((BodyState body, double yaw) in bodies.Zip(headings).Where(one => !double.IsNaN(one.Second)))
            {
                shapes.Add(new JsonObject
                {
                    ["role"] = "heading",
                    ["label"] = _hasYaw ? "heading" : "direction of travel",
                    ["points"] = PlaceOf(body),
                    ["yaw"] = Json.Thousandths(yaw),
                });
            }

            return shapes;
        }, pin);

        static JsonArray PlaceOf(BodyState body) => Json.Line([(body.Pose.Position.X, body.Pose.Position.Y)], 1);
    }

    /// <summary>NaN for a point mass at rest. Not every robot describes its velocity, so its last move can stand in for that.</summary>
    private double HeadingOf(BodyState body, BodyState before)
    {
        (double x, double y) = body.Velocity is { X: 0, Y: 0 }
            ? (body.Planar.X - before.Planar.X, body.Planar.Y - before.Planar.Y)
            : (body.Velocity.X, body.Velocity.Y);
        return _hasYaw ? body.Planar.Yaw : double.Hypot(x, y) > 1e-6 ? Math.Atan2(y, x) : double.NaN;
    }

    private JsonArray Describe(Trajectory plan) =>
        ForEachBody(body =>
            [
                .. Json.Spaced(plan.Steps + 1, Math.Clamp(plan.Steps / 8, 40, MostPointsAPlan))
                    .Select(step => robot.Place(body, plan.State(step))),
            ]);

    private JsonArray ForEachBody(Func<int, (double X, double Y)[]> line) =>
        Json.List(Enumerable.Range(0, robot.Bodies.Count), body => Json.Line(line(body), MostPointsALine));
}
