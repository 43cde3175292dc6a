using System.Text.Json.Nodes;
using Sets.Cli.Reports.Pages;
using Sets.Nodes;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Robots.Hazards;

namespace Sets.Cli.Reports.Runs;

/// <summary>What the view from above shows as the slider moves: the hazard map, the robot, the rest of its world, and its plan.</summary>
internal sealed class MapTracks(Robot robot)
{
    private const int MostCellsASide = 1000, MostPointsAPlan = 600, MostPointsALine = 3000, MostShapes = 500;

    private readonly Track _maps = new(700_000), _plans = new(300_000), _positions = new(150_000);

    /// <summary>A track a role, so that what stands still is written once.</summary>
    private readonly Dictionary<ShapeRole, Track> _shapes = [];
    private HazardMap? _map;
    private Trajectory? _plan;

    public void Add(double time, Snapshot world, Trajectory? plan, bool pin)
    {
        if (world.Hazards is { } map && map != HazardMap.Open && !LooksTheSame(map, _map) && _maps.Offer(time, () => Describe(map)))
        {
            _map = map;
        }

        if (plan is not null && (pin || plan != _plan) && _plans.Offer(time, () => Describe(plan), pin))
        {
            _plan = plan;
        }

        _positions.Offer(time, () => ForEachBody(body => [robot.Views.Place(body, world.State)]), pin);
        var scene = new Scene();
        robot.Views.Draw(scene, world);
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
        (run["maps"], run["plans"], run["positions"]) = (_maps.ToJson(), _plans.ToJson(), _positions.ToJson());
        run["shapes"] = Json.List(_shapes.Values, track => track.ToJson());
    }

    /// <summary>A map seen through a drifting transform has a new origin at every beat.</summary>
    private static bool LooksTheSame(HazardMap map, HazardMap? other) => other is not null
        && map.Resolution == other.Resolution
        && double.Hypot(map.Origin.X - other.Origin.X, map.Origin.Y - other.Origin.Y) < map.Resolution / 2
        && Math.Abs(map.Origin.Yaw - other.Origin.Yaw) * Math.Max(map.Cells.Width, map.Cells.Height) < 0.5
        && (map.Cells == other.Cells || map.Cells.HasSameCells(other.Cells));

    /// <summary>A bit a cell, row by row. A large map is drawn in blocks of cells, each blocked if any of its cells is.</summary>
    private static JsonObject Describe(HazardMap map)
    {
        CellMask cells = map.Cells;
        int block = ((Math.Max(cells.Width, cells.Height) - 1) / MostCellsASide) + 1;
        int width = ((cells.Width - 1) / block) + 1, height = ((cells.Height - 1) / block) + 1;
        var bits = new byte[((width * height) + 7) / 8];
        for (int row = 0; row < cells.Height; row++)
        {
            for (int left = 0, bit = row / block * width; left < cells.Width; left += block, bit++)
            {
                bits[bit / 8] |= (byte)(cells.AnyInRow(row, left, Math.Min(left + block, cells.Width) - 1) ? 1 << (bit % 8) : 0);
            }
        }

        return new JsonObject
        {
            ["x"] = map.Origin.X,
            ["y"] = map.Origin.Y,
            ["yaw"] = map.Origin.Yaw,
            ["cell"] = map.Resolution * block,
            ["width"] = width,
            ["height"] = height,

            // The JSON writer would spend six characters on each plus sign.
            ["bits"] = Convert.ToBase64String(bits).Replace('+', '-'),
        };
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
                    .Select(step => robot.Views.Place(body, plan.State(step))),
            ]);

    private JsonArray ForEachBody(Func<int, (double X, double Y)[]> line) =>
        Json.List(Enumerable.Range(0, robot.Bodies.Count), body => Json.Line(line(body), MostPointsALine));
}
