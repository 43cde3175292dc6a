using Sets.Nodes.Aircraft;
using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Robots.Hazards;
using Sets.Ros;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Nodes.Glider;

/// <summary>The glider's topics: odometry, the map, adaptation and the airspace. It keeps count of when each target was seen.</summary>
internal sealed class GliderMapping(NodeInputs inputs) : RobotMapping
{
    private readonly OdometryInput _odometry = new(inputs);
    private readonly HazardInput _hazards = new(inputs, isRequired: false);
    private readonly AirspaceInput _airspace = new(inputs, () => ((GliderRobot)inputs.Robot).World);

    private readonly AdaptationInput _adaptation = new(
        inputs,
        new("drag_factor", 1, 0.1, 10),
        new("lift_factor", 1, 0.5, 2),
        new("elevator_effectiveness", 1, 0, 2),
        new("aileron_effectiveness", 1, 0, 2),
        new("rudder_effectiveness", 1, 0, 2));

    private GliderSnapshot? _last;

    public override Snapshot? Observe(RosTime now, Faults faults)
    {
        var robot = (GliderRobot)inputs.Robot;
        Measurement? odometry = _odometry.Read(now, faults);
        HazardMap? map = _hazards.Read(now, faults, odometry?.Frame);
        Airspace? airspace = _airspace.Read(now, faults, odometry);
        IReadOnlyList<double> a = _adaptation.Read(now, faults);
        if (odometry is null || map is null || airspace is null)
        {
            return null;
        }

        // The heading is kept continuous, as it is in a plan, so that the last plan can guide the next.
        double[] body = AircraftState.From(odometry.Body);
        body[Psi] = _last is null ? body[Psi] : _last.State[Psi] + Math.IEEERemainder(body[Psi] - _last.State[Psi], Math.Tau);
        double height = robot.Rules.Ground - body[Down];
        faults.CheckClearance(new GliderSafety(robot.Rules, airspace.Obstacles, map).Clearance(Ned.PositionOf(body)), robot.Rules.Margin);
        bool waits = !_airspace.HasTargets && !_airspace.HasWind;
        if (waits)
        {
            faults.Stop(
                $"waiting for targets or thermals, on {_airspace.TargetsName} or {_airspace.WindName}, "
                + "or in world.targets or world.wind_columns");
        }

        if (height <= 0)
        {
            faults.Stop("the glider is on the ground");
        }
        else if (!Array.Exists(airspace.Columns, column => column.Speed > 0))
        {
            faults.Warn("no thermal is known, so the glider will have to land");
        }

        double[] counters =
        [
            .. Enumerable.Range(0, robot.Settings.MostTargets).Select(i => SinceSeen(i, airspace, body, odometry.Time, robot.Settings)),
        ];
        return _last = new GliderSnapshot(odometry.Time, odometry.Frame, [.. body, .. counters, height])
        {
            Hazards = map,
            Airspace = airspace,
            Airframe = robot.Settings.Airframe with { DragFactor = a[0], LiftFactor = a[1], Effectiveness = (a[2], a[3], a[4]) },
            Ground = robot.Rules.Ground,
            Waits = waits,
        };
    }

    public override void Reset() => _last = null;

    /// <summary>In steps. A target is known by where it is, not by its place in the list: one that jumps is a new one.</summary>
    private double SinceSeen(int index, Airspace airspace, double[] body, RosTime time, GliderSettings settings)
    {
        if (index >= airspace.Targets.Length)
        {
            return GliderModel.NeverSeen;
        }

        Ned target = airspace.Targets[index];
        int known = _last is null ? -1 : Array.FindIndex(_last.Airspace.Targets, old => (old - target).Length < settings.ConeLength / 10);
        return new Camera(settings.ConeLength, settings.ConeAngle).Sees(body, target) ? 0
            : known < 0 ? GliderModel.NeverSeen
            : _last!.State[GliderModel.SinceSeen + known] + (Math.Max(time - _last.Stamp, 0) / settings.TimeStep);
    }
}
