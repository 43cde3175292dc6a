namespace Sets.Workbench;

/// <summary><c>sim.goal</c>: it is sent once, latched, and arriving there ends a run.</summary>
public sealed class SimulatedGoal
{
    private readonly GoalSettings _settings;
    private readonly SimWorld _world;
    private readonly Action<PoseStamped> _send;
    private Pose? _sent;

    internal SimulatedGoal(GoalSettings settings, SimWorld world)
    {
        _settings = settings;
        _world = world;
        _send = world.Advertise<PoseStamped>(ErrandInput.Topic, isLatched: true);
    }

    /// <summary>From above.</summary>
    public PlanarPose Place => new(_settings.Simulated[0], _settings.Simulated[1], HasHeading ? _settings.Simulated[2] : 0);

    /// <summary>Whether the robot was there when it was last sensed. With a heading to take up, it must be at rest too.</summary>
    public bool IsReached { get; private set; }

    private bool HasHeading => !_settings.IsInSpace && _settings.Simulated.Length == 3;

    /// <summary>Takes the true state, at every step. A goal with no heading is sent with that of the straight line to it.</summary>
    internal void Sense(BodyState body)
    {
        const double AtRest = 0.02;
        if (_sent is null)
        {
            (PlanarPose goal, PlanarPose start) = (Place, body.Planar);
            _sent = new Pose(
                new Point(goal.X, goal.Y, _settings.IsInSpace ? _settings.Simulated[2] : 0),
                Poses.Heading(HasHeading ? goal.Yaw : Math.Atan2(goal.Y - start.Y, goal.X - start.X)));
            _send(new PoseStamped(_world.Header, _sent));
        }

        (double distance, double turn) = _settings.Offset(body.Pose, _sent);
        IsReached = distance <= _settings.SimulatedTolerance
            && (!HasHeading || (turn <= _settings.HeadingTolerance && body.Velocity.Length + body.AngularVelocity.Length < AtRest));
    }
}
