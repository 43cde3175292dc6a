using Sets.Nodes.Aircraft;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Ros;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Nodes.Glider;

/// <summary>A glider in a report, on the mission or the benchmark: its energy, and its camera's cone.</summary>
internal sealed class GliderViews(Robot robot, GliderSettings settings) : RobotViews(robot)
{
    public override IEnumerable<View> Charts =>
    [
        new("Energy", "J", "total_energy", "potential_energy", "kinetic_energy"),
        new("Distance to the nearest target", "m", "target_distance") { Levels = [("camera's range", settings.ConeLength)] },
    ];

    public override IEnumerable<(string Name, double Value)> Figures(Snapshot world, double[] command)
    {
        (string Name, double Value)[] figures = [.. FlightIn(world).Figures];
        return
        [
            .. figures,
            ("total_energy", figures.Where(figure => figure.Name is "potential_energy" or "kinetic_energy").Sum(part => part.Value)),
        ];
    }

    public override Snapshot Later(Snapshot world, RosTime time, double[] state) =>
        FlightIn(world) with { Stamp = time, State = state, Airspace = FlightIn(world).Airspace.After(time - world.Stamp) };

    public override void Draw(Scene scene, Snapshot world)
    {
        (IReadOnlyList<double> min, IReadOnlyList<double> max, Airspace airspace) = (
            settings.StateMin,
            settings.StateMax,
            FlightIn(world).Airspace);
        scene.Box(
            ShapeRole.Boundary,
            "arena",
            settings.Rules?.ArenaMin ?? new(min[0], min[1], 0),
            settings.Rules?.ArenaMax ?? new(max[0], max[1], 0));
        if (settings.Rules is null)
        {
            scene.Box(ShapeRole.Zone, "thermal", settings.ThermalMin, settings.ThermalMax);
        }

        scene.Add(airspace);
        Array.ForEach(airspace.Targets, target =>
            scene.Circle(ShapeRole.Target, "target, and the camera's range", target, settings.ConeLength));
        Ned at = Ned.PositionOf(world.State);
        IEnumerable<(double, double)> arc = Enumerable.Range(-3, 7)
            .Select(ray => Math.SinCos(world.State[Psi] + (settings.ConeAngle * ray / 3)))
            .Select(unit => (at.East + (settings.ConeLength * unit.Sin), at.North + (settings.ConeLength * unit.Cos)));
        scene.Polygon(ShapeRole.Robot, "camera", arc.Prepend((at.East, at.North)));
        base.Draw(scene, world);
    }

    /// <summary>The benchmark's node hears only its state: its world is in its settings.</summary>
    private GliderSnapshot FlightIn(Snapshot world) => world as GliderSnapshot
        ?? new GliderSnapshot(world.Stamp, world.Frame, world.State)
        {
            Airspace = settings.Airspace,
            Airframe = settings.Airframe,
            Ground = 0,
        };
}
