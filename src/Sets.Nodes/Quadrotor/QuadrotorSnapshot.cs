using Sets.Nodes.Loop;
using Sets.Planning;
using Sets.Robots.Aircraft;
using Sets.Robots.Hazards;
using Sets.Robots.Quadrotor;
using Sets.Robots.Quadrotor.Wind;
using Sets.Ros;

namespace Sets.Nodes.Quadrotor;

/// <summary>The quadrotor's world.</summary>
internal sealed record QuadrotorSnapshot(RosTime Stamp, string Frame, double[] State) : Snapshot(Stamp, Frame, State)
{
    /// <summary>A change of more than this, in m/s of wind or m/s² of trim, is worth a new plan at once.</summary>
    private const double NotableWind = 0.5, NotableTrim = 0.3;

    public required QuadrotorRobot Robot { get; init; }

    /// <summary>At the stamp.</summary>
    public required Airspace Airspace { get; init; }

    public required Trim Trim { get; init; }

    public required WindModel? Wind { get; init; }

    public double Clearance => QuadrotorSafety.Clearance(Robot.Settings, Airspace, Hazards ?? HazardMap.Open, Ned.PositionOf(State));

    public override IEnumerable<(string Name, double Value)> Figures =>
    [
        ("clearance", Clearance),
        ("targets_seen", State.Skip(RigidBody.StateCount).Count(since => since < Robot.Settings.Memory)),
        .. Airspace.Targets.Select((target, i) => ($"target{i}_distance", (target - Ned.PositionOf(State)).Length)),
    ];

    public override void Apply(Model model, RosTime start, ReadOnlySpan<double> state)
    {
        var quadrotor = (QuadrotorModel)model;
        var dynamics = new QuadrotorDynamics(quadrotor.Settings.Airframe, Trim, Wind, new FanArray(Airspace.Columns));
        quadrotor.Update(Airspace.After(start - Stamp), Hazards ?? HazardMap.Open, dynamics, state);
    }

    /// <summary>
    /// What was seen is taken from the odometry, not from the last plan, which may have missed a target or had other targets. Only a
    /// sighting still to come before the new plan starts is taken on trust.
    /// </summary>
    public override void Amend(Span<double> start)
    {
        double ahead = Robot.Loop.LeadTime + Robot.Loop.Latency + Robot.Loop.Beat,
            speed = Math.Max(Robot.Settings.CruiseSpeed, Autopilot.VelocityOf(start).Length);
        for (int i = 0, counter = RigidBody.StateCount; counter < start.Length; i++, counter++)
        {
            bool isToCome = i < Airspace.Targets.Length && start[counter] <= ahead
                && (Airspace.Targets[i] - Ned.PositionOf(start)).Length <= Robot.Settings.SensingRadius + (start[counter] * speed);
            start[counter] = isToCome ? start[counter] : State[counter];
        }
    }

    public override bool Outdates(Snapshot plannedIn) => plannedIn is QuadrotorSnapshot old
        && (Airspace.DiffersFrom(old.Airspace.After(Stamp - old.Stamp), Robot.Settings.Margin + 0.01, NotableWind)
            || Math.Abs(Trim.ThrustEffectiveness - old.Trim.ThrustEffectiveness) * Airframe.Gravity > NotableTrim
            || (Trim.ForceBias - old.Trim.ForceBias).Length / Robot.Settings.Airframe.Mass > NotableTrim);
}
