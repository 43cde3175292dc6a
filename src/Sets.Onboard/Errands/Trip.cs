using Sets.Planning;

namespace Sets.Onboard;

/// <summary>One request that has passed its first checks: where it leads, and the way there.</summary>
internal sealed class Trip
{
    /// <summary>The most poses of a path.</summary>
    public const int MostPoses = 100_000;

    private readonly Sample<Framed<Pose[]>> _poses;
    private Navigator? _navigator;
    private double? _height;

    /// <param name="request">As it came.</param>
    /// <param name="poses">Its own, <see cref="Checked"/>.</param>
    /// <param name="now">When the loop took it up.</param>
    public Trip(Request request, Framed<Pose[]> poses, RosTime now)
    {
        Request = request;
        Began = now;
        _poses = new(poses, now);
    }

    public Request Request { get; }

    public RosTime Began { get; }

    public int Recoveries => _navigator?.Recoveries ?? 0;

    public GoalStatus Status => _navigator?.Status ?? GoalStatus.UnderWay;

    /// <summary>The same frame for all, and numbers that can be meant. Only the last pose's orientation matters.</summary>
    /// <exception cref="BadInputException">It names the field.</exception>
    public static Framed<Pose[]> Checked(Request request)
    {
        PoseStamped[] given = request.Poses;
        BadInputException.ThrowIf(given.Length is 0 or > MostPoses, $"it has {given.Length} poses, but must have from 1 to {MostPoses}");
        string[] frames = [.. given.Select(pose => pose.Header.FrameId).Where(frame => frame.Length > 0).Distinct()];
        BadInputException.ThrowIf(frames.Length > 1, "its poses are not all in one frame");
        return new(frames.FirstOrDefault(""), [.. given.Select((one, i) => Poses.Checked(
            i + 1 < given.Length ? one.Pose with { Orientation = Poses.Heading(0) } : one.Pose, request.IsPath ? $"poses[{i}]" : "pose"))]);
    }

    /// <summary>What takes its poses into the frame of the plan. Null, with a stop in the faults, if nothing does.</summary>
    public RigidTransform? Place(NodeInputs inputs, Moment now, Faults faults) => inputs.Frames.Place(now.Frame!, _poses, now.Time, faults);

    /// <summary>RViz's tool gives no height, so a flying robot keeps the one that it had.</summary>
    public Pose GoalIn(RigidTransform frame, Pose robot, GoalSettings settings)
    {
        Pose given = _poses.Value.Value[^1], goal = frame.Apply(given);
        return settings.IsInSpace && given.Position.Z == 0
            ? goal with { Position = goal.Position with { Z = _height ??= robot.Position.Z } }
            : goal;
    }

    /// <summary>A goal that is sent again and again must not have its route forgotten each time.</summary>
    public void CarryOn(Trip earlier, double tolerance)
    {
        Framed<Pose[]> own = _poses.Value, other = earlier._poses.Value;
        if (!Request.IsPath && !earlier.Request.IsPath && own.Frame == other.Frame
            && own.Value[^1].Position.DistanceTo(other.Value[^1].Position) < tolerance)
        {
            (_navigator, _height) = (earlier._navigator, earlier._height);
        }
    }

    public void Pause() => _navigator?.Pause();

    /// <summary>Null while there is no route.</summary>
    public (Way Way, double Remaining)? Lead(Traveller robot, Moment now, RigidTransform frame, Point goal)
    {
        _navigator ??= new Navigator(
            Request.IsPath ? new Route([.. _poses.Value.Value.Select(pose => (pose.Position.X, pose.Position.Y))], robot.Cell) : null);
        Pose origin = frame.Apply(Poses.From(default));
        PlanarPose here = now.Base!.Body.Planar, flat = new(origin.Position.X, origin.Position.Y, Poses.YawOf(origin.Orientation));
        return _navigator.Update(now.Time.Seconds, robot, (here.X, here.Y), (goal.X, goal.Y), flat, now.Survey) is { } way
            ? (way, _navigator.Remaining!.Value)
            : null;
    }
}
