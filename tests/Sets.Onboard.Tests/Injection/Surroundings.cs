using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Onboard.Tests.Injection;

/// <summary>The true hazards of a run, which only ever grow in number, and the sensors that report them five times a second.</summary>
internal sealed class Surroundings
{
    private const double ReportPeriod = 0.2;

    private readonly Scenario _scenario;
    private readonly Random _random;
    private readonly Publisher<OccupancyGrid>? _map;
    private readonly Publisher<ObstacleArray>? _obstacles;
    private readonly Publisher<TFMessage>? _tf;
    private readonly PlanarPose _site;
    private RosTime _nextReport;

    public Surroundings(Scenario scenario, RosNode node, Random random)
    {
        _scenario = scenario;
        _random = random;
        _obstacles = scenario.ObstacleSpeed is null ? null : node.Advertise<ObstacleArray>("obstacles", Qos.Latched);
        if (scenario.Area is var (least, side, _))
        {
            _map = node.Advertise<OccupancyGrid>("hazard_map", Qos.Latched);
            double middle = least + (side / 2), before = least - (side / 2), after = least + (1.5 * side);
            (double, double)[] beyond = [(before, middle), (after, middle), (middle, before), (middle, after)];
            Boxes.AddRange(beyond.Select(centre => (default(RosTime), new Box(centre.Item1, centre.Item2, side / 2, side / 2))));

            // In a third of the runs the map has a frame of its own, so that faults reach it through /tf too.
            _tf = random.Next(3) == 0 ? node.Advertise<TFMessage>("/tf", Qos.Default) : null;
            _site = _tf is null ? default : new PlanarPose(Spread(side), Spread(side), Spread(Math.PI));
        }
    }

    /// <summary>Each with the true time at which it appeared. The first four are the ground off the map.</summary>
    public List<(RosTime Since, Box Box)> Boxes { get; } = [];

    public List<Ball> Balls { get; } = [];

    /// <summary>Scatters the first hazards.</summary>
    public void Scatter(RosTime now, Place[] robot)
    {
        for (int i = 0; i < _scenario.Hazards.Count && _scenario.Area is var (least, side, _); i++)
        {
            Add(robot[0] with { X = least + (side / 2) + Spread(side / 3), Y = least + (side / 2) + Spread(side / 3) }, now, robot);
        }
    }

    /// <summary>Puts a hazard at a place, unless that is too near the robot.</summary>
    public bool Add(Place at, RosTime now, Place[] robot)
    {
        if (_scenario.Area is not var (least, _, cell))
        {
            return false;
        }

        // Boxes are made of whole cells, and are often only one thick.
        double size = _scenario.Hazards.Size, speed = _scenario.ObstacleSpeed ?? 0;
        (double Centre, double Half) Extent(double centre)
        {
            double half = cell / 2 * (_random.Next(3) == 0 ? 1 : 1 + _random.Next((int)(2 * size / cell)));
            return (least + (cell * Math.Round((centre - half - least) / cell)) + half, half);
        }

        var x = Extent(at.X);
        var y = Extent(at.Y);
        Hazard hazard = _obstacles is not null && _random.Next(2) == 0
            ? new Ball(at, size * (0.3 + (0.7 * _random.NextDouble())), now, Spread(speed), Spread(speed))
            : new Box(x.Centre, y.Centre, x.Half, y.Half);
        if (Array.Exists(robot, body => hazard.Gap(default, body, now) < _scenario.Hazards.Berth))
        {
            return false;
        }

        Balls.AddRange(hazard is Ball ball ? [ball] : []);
        Boxes.AddRange(hazard is Box box ? [(now, box)] : []);
        _nextReport = now;
        return true;
    }

    public void Sense(RosTime now)
    {
        if (now < _nextReport)
        {
            return;
        }

        _nextReport = now + ReportPeriod;
        var header = new Header(now, "map");
        _tf?.Publish(new TFMessage([new(header, "site", new Transform(new(_site.X, _site.Y, 0), Poses.Heading(_site.Yaw)))]));
        _map?.Publish(Draw() with { Header = header with { FrameId = _tf is null ? "map" : "site" } });
        _obstacles?.Publish(new ObstacleArray(
            header, [.. Balls.Select(b => new Obstacle(new(b.At(now).X, b.At(now).Y, b.Centre.Z), new(b.Vx, b.Vy, 0), b.Radius))]));
    }

    private double Spread(double most) => most * ((2 * _random.NextDouble()) - 1);

    private OccupancyGrid Draw()
    {
        (double least, double side, double cell) = _scenario.Area!.Value;
        int width = (int)Math.Round(side / cell);
        int Index(double edge) => Math.Clamp((int)Math.Round((edge - least) / cell), 0, width);
        var cells = new sbyte[width * width];
        foreach ((_, Box box) in Boxes)
        {
            for (int row = Index(box.Y - box.HalfY); row < Index(box.Y + box.HalfY); row++)
            {
                cells.AsSpan(row * width, width)[Index(box.X - box.HalfX)..Index(box.X + box.HalfX)].Fill(100);
            }
        }

        PlanarPose origin = new PlanarPose(0, 0, -_site.Yaw).Compose(new(least - _site.X, least - _site.Y, 0));
        return Grids.Create(width, cells, cell, origin);
    }
}
