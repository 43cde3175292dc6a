using Sets.Planning;

namespace Sets.Onboard;

/// <summary>
/// The goal in force, from <c>goal_pose</c> or an action. It holds until it is reached, replaced, cancelled or given up. A request that is
/// refused leaves the one in force alone. Any thread may submit one, and all else is the loop's.
/// </summary>
internal sealed class ErrandInput
{
    public const string Topic = "goal_pose";

    /// <summary>Seconds for which a failure stays in the status of a robot that has other things to do.</summary>
    private const double Notice = 5;

    private readonly NodeInputs _inputs;
    private readonly Feed<Request> _feed;
    private readonly GoalRecord? _record;
    private volatile Submission? _submitted;
    private volatile string? _malformed;
    private Trip? _current, _next;
    private Headway _headway = new();
    private (Ending How, string Words, RosTime Time)? _ended, _failed;
    private RosTime _now, _reported;
    private bool _hasForgotten;
    private int _breaks;

    public ErrandInput(NodeInputs inputs, bool servesActions)
    {
        _inputs = inputs;
        inputs.Errands = this;
        _feed = inputs.Lasting<PoseStamped, Request>(Topic, (message, _) =>
        {
            var request = new Request([message]);
            Trip.Checked(request);
            return request;
        });
        _feed.Accepting = (sample, _) => Submit(sample.Value);
        if (servesActions)
        {
            _record = new GoalRecord(inputs, Submit);
            Nav2Actions.Serve(inputs.Node, Submit);
        }
    }

    /// <summary>Whether a route may be wanted of what the sensors have met.</summary>
    public bool IsNavigating => _current is not null || _next is not null || _submitted is not null;

    private GoalSettings Settings => _inputs.Robot.Declared.Goals!;

    private Traveller? Traveller => _inputs.Robot is { Outline: { } shape } robot && Settings is { Use.Speed: > 0 } settings
        ? new(shape, robot.OutlineMargin, settings.Use.Speed * robot.PlanSeconds, settings.Tolerance, settings.CostWeight)
        : null;

    /// <summary>Only the newest good request waits for the loop, so a flood of them takes no memory, and none of the loop's time.</summary>
    public void Submit(Request request)
    {
        try
        {
            Submission? overtaken = Interlocked.Exchange(ref _submitted, new Submission(request, Trip.Checked(request)));
            overtaken?.Request.Ended?.Invoke(Ending.Replaced, WordsFor(Ending.Replaced, ""));
        }
        catch (BadInputException problem)
        {
            _malformed = problem.Message;
            request.Ended?.Invoke(Ending.Malformed, WordsFor(Ending.Malformed, problem.Message));
        }
    }

    public Errand? Read(Moment now)
    {
        _now = now.Time;
        _feed.Optional(now.Time, now.Faults, 0);
        if (_breaks != (_breaks = _inputs.Frames.Breaks))
        {
            End(Ending.Interrupted, "the odometry jumped");
        }

        TakeRequests(now);
        Errand? errand = _current is null ? null : Follow(_current, now);
        if (_failed is var (_, words, time) && now.Time - time is >= 0 and < Notice)
        {
            now.Warn(words);
        }

        now.HasErrand = _current is not null;
        now.LastErrand = _current is null ? _ended : null;
        if (_current is null && Settings.Use.IsRequired)
        {
            now.Rest($"waiting for a goal on {_feed.Topic}");
        }

        return errand;
    }

    public void Pause()
    {
        _headway = new Headway();
        _current?.Pause();
    }

    /// <summary>Ends the goal in force, if there is one and a reason.</summary>
    public void End(Ending? how, string cause)
    {
        if (how is not null && _current is { } trip)
        {
            _current = null;
            _record?.WriteEnd(trip.Request, how.Value);
            Conclude(trip.Request, how.Value, cause);
        }
    }

    /// <summary>The same, and those that wait.</summary>
    public void EndAll(string cause)
    {
        End(Ending.Interrupted, cause);
        Refuse(Ending.Interrupted, cause);
        if (Interlocked.Exchange(ref _submitted, null) is { } waiting)
        {
            Conclude(waiting.Request, Ending.Interrupted, cause);
        }
    }

    private static string WordsFor(Ending how, string cause) => how switch
    {
        Ending.Arrived => "at the goal",
        Ending.Cancelled => "the goal was cancelled",
        Ending.Replaced => "a newer goal took its place",
        Ending.Malformed or Ending.UnknownFrame or Ending.InHazard => $"the goal was rejected: {cause}",
        _ => $"the goal was given up: {cause}",
    };

    private void TakeRequests(Moment now)
    {
        if (Interlocked.Exchange(ref _malformed, null) is { } problem)
        {
            Note(Ending.Malformed, problem);
        }

        if (Interlocked.Exchange(ref _submitted, null) is var (request, poses))
        {
            Refuse(Ending.Replaced, "a newer goal came");
            _next = new Trip(request, poses, now.Time);
        }

        if (_next is not null)
        {
            Admit(_next, now);
        }

        if (_current is { Request.IsCancelled: true })
        {
            End(Ending.Cancelled, "it was cancelled");
        }
    }

    /// <summary>It waits for the inputs, and a little for tf, but a goal must not set the robot off long after it was sent.</summary>
    private void Admit(Trip trip, Moment now)
    {
        var faults = new Faults();
        double waited = Math.Abs(now.Time - trip.Began);
        if (trip.Request.IsCancelled)
        {
            Refuse(Ending.Cancelled, "it was cancelled");
        }
        else if (!now.CanNavigate)
        {
            Refuse(waited > Settings.Patience ? Ending.Interrupted : null, $"the node cannot plan: {now.Faults}");
        }
        else if (trip.Place(_inputs, now, faults) is not { } frame || faults.MustStop)
        {
            now.Warn(faults.ToString());
            Refuse(waited > _inputs.Robot.Inputs.TransformTimeout ? Ending.UnknownFrame : null, faults.ToString());
        }
        else if (trip.GoalIn(frame, now.Base!.Body.Pose, Settings).Position is var goal && Traveller is { } robot
            && Box.Round([(goal.X, goal.Y)]).Grown(5 * robot.Shape.Radius) is var box
            && !new Terrain(now.Survey(box) with { Discs = [] }, robot, box).HasRoomAt(goal.X, goal.Y))
        {
            Refuse(Ending.InHazard, $"({goal.X:F2}, {goal.Y:F2}) in '{now.Frame}' is in a hazard, or too near one for the robot");
        }
        else
        {
            _headway = _current is null ? new Headway() : _headway;
            trip.CarryOn(_current ?? trip, Settings.Tolerance);
            End(Ending.Replaced, "a newer goal came");
            (_current, _next, _failed, _hasForgotten) = (trip, null, null, false);
            _record?.Write(trip.Request);
        }
    }

    private Errand? Follow(Trip trip, Moment now)
    {
        GoalSettings settings = Settings;
        if (!now.CanNavigate || trip.Place(_inputs, now, now.Faults) is not { } frame)
        {
            End(_headway.Since(now.Time) > settings.Patience ? Ending.Stuck : null, $"the node cannot plan: {now.Faults}");
            return null;
        }

        BodyState body = now.Base!.Body;
        Pose goal = trip.GoalIn(frame, body.Pose, settings);
        (Way Way, double Remaining)? lead = Traveller is { } robot ? trip.Lead(robot, now, frame, goal.Position) : null;
        var errand = new Errand(this, goal, settings)
        {
            Way = lead?.Way,
            Remaining = Math.Max(lead?.Remaining ?? 0, settings.Offset(body.Pose, goal).Distance),
        };
        _headway.Note(now.Time, body, settings);
        if (_headway.HasArrived(now.Time, body, goal, settings) && lead?.Way.IsLast != false && !now.Faults.IsBlind)
        {
            End(Ending.Arrived, "");
            return null;
        }

        Report(trip, now, errand);
        Persevere(trip, now, isLost: lead is null && Traveller is not null);
        return _current is null ? null : errand;
    }

    /// <summary>What blocks the way may move, or may have gone since it was seen.</summary>
    private void Persevere(Trip trip, Moment now, bool isLost)
    {
        (Ending how, string cause) = trip.Status switch
        {
            GoalStatus.Unsafe => (Ending.InHazard, "the goal is in a hazard"),
            GoalStatus.Unreachable => (Ending.NoWay, "no way to the goal was found"),
            _ => (Ending.Stuck, $"the robot made no progress in {Settings.Patience} s{(now.Faults.MustStop ? $": {now.Faults}" : "")}"),
        };
        if (how != Ending.Stuck && !_hasForgotten)
        {
            _hasForgotten = true;
            _inputs.Scans?.Forget();
            _inputs.Clouds?.Forget();
        }

        if (_headway.Since(now.Time) > Settings.Patience)
        {
            End(how, cause);
        }
        else if (isLost)
        {
            now.Warn(how == Ending.Stuck ? "looking for a way to the goal" : cause);
        }
    }

    private void Report(Trip trip, Moment now, Errand errand)
    {
        if (Math.Abs(now.Time - _reported) > 0.99 * _inputs.Robot.Loop.Beat)
        {
            BodyState body = now.Base!.Body;
            _reported = now.Time;
            trip.Request.Reporting?.Invoke(new Progress(
                new(new(now.Stamp, now.Frame!), body.Pose), errand.Remaining, body.Velocity.Length, now.Time - trip.Began,
                    trip.Recoveries));
        }
    }

    /// <summary>Ends the request that waits, if there is one and a reason.</summary>
    private void Refuse(Ending? how, string cause)
    {
        if (how is not null && _next is { } trip)
        {
            _next = null;
            Conclude(trip.Request, how.Value, cause);
        }
    }

    private void Conclude(Request request, Ending how, string cause)
    {
        Note(how, cause);
        request.Ended?.Invoke(how, WordsFor(how, cause));
    }

    /// <summary>For the status.</summary>
    private void Note(Ending how, string cause)
    {
        _ended = (how, WordsFor(how, cause), _now);
        _failed = how > Ending.Replaced ? _ended : _failed;
    }

    private sealed record Submission(Request Request, Framed<Pose[]> Poses);
}
