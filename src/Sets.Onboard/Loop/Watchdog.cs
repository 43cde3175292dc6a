namespace Sets.Onboard;

/// <summary>Checks the trajectory under way, and proposes others to the gate, in their order of merit. It never searches.</summary>
internal sealed class Watchdog(Robot robot)
{
    /// <summary>The metres by which an unsafe stop may get worse before another is sought.</summary>
    private const double IntrusionNoise = 0.005;

    public Gate Gate { get; } = new(robot);

    private Model Model => Gate.Model;

    private int Horizon => robot.Planner.Horizon;

    private double Latency => robot.Loop.Latency;

    /// <summary>The start of a trajectory that is published at a time.</summary>
    public Forecast Predict(LoopState state, Snapshot world, RosTime time) =>
        Forecast.From(world, state.Published, time + Latency, robot, Model);

    /// <summary>Whether a robot that tracks its trajectories is too far from the one under way.</summary>
    public bool HasStrayed(LoopState state, Beat beat) => state.Published.Latest?.StateAt(beat.Time) is { } planned
        && robot.Joins(planned, planned) && !Forecast.IsOnCourse(beat.World!, state.Published, robot);

    public bool IsOutdated(LoopState state, Beat beat) =>
        HasStrayed(state, beat) || (state.PlannedIn is { } old && robot.IsOutdated(old, beat.World!));

    /// <summary>A stop is renewed once a period, and before half of it is spent.</summary>
    public bool IsStopFresh(LoopState state, Beat beat) => state.Published.Latest is { PlannedSteps: 0 } stop
        && beat.Time + Latency - stop.Start < Math.Min(robot.Loop.Period - (robot.Loop.Beat / 2), (stop.End - stop.Start) / 2);

    /// <summary>Whether a new hazard lies on a stop that was safe, or has made an unsafe one worse while there are others to try.</summary>
    public bool IsStopSpoilt(LoopState state, Beat beat) => beat.World is { } world && (state.Fallback.IsSafe
        ? !Gate.IsSafe(state.Published.Latest!, beat.Time + Latency, world)
        : robot.Swerves > 0
            && Gate.Intrusion(state.Published.Latest!, beat.Time + Latency, world) > state.Fallback.Intrusion + IntrusionNoise);

    /// <summary>A search's plan, if it is safe. The search began a lead time ago, so a driver's newest command comes before it.</summary>
    public Trajectory? Adopt(LoopState state, Beat beat, PendingSearch search, Trajectory plan)
    {
        Snapshot world = beat.World!;
        Forecast start = robot.Driver is null ? search.Start : Predict(state, world, beat.Time);

        // Its states have been rolled out already, unless the gate may change its inputs.
        // One that arrives before the horizon is followed by the stop.
        var proposal = new Proposal(plan.IsPartial ? plan.Steps : Horizon, plan.Steps, ThenStop(plan, 0, plan.Steps))
        {
            Tracks = Model is IGovernor ? null : (plan, 0),
            IsPartial = plan.IsPartial,
        };
        return !Gate.IsFinite(start.State) ? null
            : (Obey(start, world) ?? IfSafe(proposal, search.UnderWay == state.Published.Latest ? search.Start : start, world))
                ?.Worth(plan.Value);
    }

    /// <summary>
    /// Publishes a trajectory without a search: the driver's command, or else some of a plan and then the stop. If the faults demand a
    /// stop, a plan is kept only as far as it takes to reach a place where stopping is safe. Null if nothing says where the robot is.
    /// </summary>
    public LoopState? FallBack(LoopState state, Beat beat, Trajectory?[] plans)
    {
        Forecast? start = beat.World is null || beat.Faults.IsBlind ? null : Predict(state, beat.World, beat.Time);
        if (start is null || !Gate.IsFinite(start.State))
        {
            start = (state.Published.Latest ?? state.BeforeJump) is { } last ? Forecast.Along(last, beat.Time + Latency) : null;
        }

        if (start is null)
        {
            return null;
        }

        if (beat.World is not null && !beat.Faults.MustStop && Obey(start, beat.World) is { } obeyed)
        {
            return state with { Published = state.Published.With(obeyed), Fallback = (true, 0), Intent = obeyed };
        }

        // An old world has an old command in it, which is no leave to drive on.
        Snapshot? known = beat.World ?? state.LastWorld;
        plans = (robot.Driver is null ? known : beat.World) is null ? [] : plans;
        (Trajectory trajectory, bool isSafe) =
            BestStop(start, plans.OfType<Trajectory>(), known, isUrgent: beat.Faults.MustStop, Offset(state, beat, start));
        return state with { Published = state.Published.With(trajectory), Fallback = (isSafe, isSafe ? 0 : Gate.Intrusion(trajectory)) };
    }

    /// <summary>The driver's own command for the whole horizon, if the robot has a driver and that is safe.</summary>
    private Trajectory? Obey(Forecast start, Snapshot world) => world.IsDriven && robot.Driver is { ObeyBranch: var branch }
        ? IfSafe(
            new(Horizon, Horizon, (step, state, input) => Model.Steer(branch, Scalar.Of(state), step * Model.TimeStep, Scalar.Of(input))),
            start,
            world)
        : null;

    /// <summary>
    /// Some of a plan and then the stop, or else a swerve, if that is safe; failing that, the least unsafe way to stop. A robot that is
    /// some metres off its trajectory will be about as far off a stop that starts on it, so one with that much to spare is preferred.
    /// </summary>
    private (Trajectory Trajectory, bool IsSafe) BestStop(
        Forecast start, IEnumerable<Trajectory> plans, Snapshot? world, bool isUrgent, double offset)
    {
        Proposal[] parts = [.. plans.Where(plan => plan.TimeStep == Model.TimeStep).SelectMany(plan => Parts(plan, start))];
        IEnumerable<Proposal> ordinary = isUrgent ? parts.OrderBy(part => part.PlannedSteps).Prepend(Stop(null)) : parts.Append(Stop(null));
        (Trajectory Trajectory, bool IsSafe, double Intrusion)? best = null;
        foreach (Proposal proposal in ordinary.Concat(Enumerable.Range(0, world is null ? 0 : robot.Swerves).Select(index => Stop(index))))
        {
            (Trajectory trajectory, bool isSafe) = Gate.Pass(proposal, start, world);
            bool isStop = proposal.PlannedSteps == 0, hasSafe = best?.IsSafe == true;
            if (isSafe && !hasSafe && (!isStop || offset <= IntrusionNoise))
            {
                return (trajectory, true);
            }

            if (isStop && (isSafe || !hasSafe))
            {
                double intrusion = Gate.Intrusion(trajectory, wider: isSafe ? offset : 0);
                bool isBetter = best?.IsSafe != isSafe || intrusion < best.Value.Intrusion - (isSafe ? IntrusionNoise : 0);
                best = isBetter ? (trajectory, isSafe, intrusion) : best;
            }

            if (best is { IsSafe: true, Intrusion: <= IntrusionNoise })
            {
                break;
            }
        }

        return (best!.Value.Trajectory, best.Value.IsSafe);
    }

    /// <summary>The metres from where the robot was measured to where its trajectory had it then, if a new one starts on that.</summary>
    private double Offset(LoopState state, Beat beat, Forecast start)
    {
        if (!start.IsJoined || beat.Faults.IsBlind || beat.World is not { } world || state.Published.At(world.Stamp) is not { } followed)
        {
            return 0;
        }

        Point at = robot.Describe(0, world.State).Pose.Position, meant = robot.Describe(0, followed.StateAt(world.Stamp)).Pose.Position;
        return at.DistanceTo(meant);
    }

    /// <summary>What is left of a plan, half of that, and so on, each followed by the stop.</summary>
    private IEnumerable<Proposal> Parts(Trajectory plan, Forecast start)
    {
        int skip = plan.NearestStep(start.Time);
        for (int left = Math.Min(plan.PlannedSteps - skip, Horizon); left > 0; left /= 2)
        {
            yield return new Proposal(Horizon, left, ThenStop(plan, skip, left))
            {
                Tracks = start.IsJoined && Model is not IGovernor ? (plan, skip) : null,
            };
        }
    }

    private Wish ThenStop(Trajectory plan, int skip, int kept) => (step, state, input) =>
    {
        if (step < kept)
        {
            plan.Input(skip + step).CopyTo(input);
        }
        else
        {
            robot.StopInput(Model, state, step * Model.TimeStep, input);
        }
    };

    private Proposal Stop(int? swerve) =>
        new(Horizon, 0, (step, state, input) => robot.StopInput(Model, state, step * Model.TimeStep, input, swerve));

    private Trajectory? IfSafe(Proposal proposal, Forecast start, Snapshot? world) =>
        Gate.Pass(proposal, start, world) is (var trajectory, true) ? trajectory : null;
}
