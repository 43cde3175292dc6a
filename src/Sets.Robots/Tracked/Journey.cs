namespace Sets.Robots.Tracked;

/// <summary>
/// What the vehicle wants on its way to a goal. Each step pays for how much nearer it is by then, so sooner is better. All else is
/// weighed against that, in metres.
/// </summary>
internal sealed class Journey
{
    /// <summary>The end of a plan counts as this many steps more.</summary>
    private const double Ending = 6;

    /// <summary>The share of its extra length that slow ground is charged. The whole of it would leave no reason to go on.</summary>
    private const double Wariness = 0.6, MostSlowness = 8;

    /// <summary>The shares of its progress that reversing is charged: with room to turn round, and without.</summary>
    private const double Reluctance = 2, LeastReluctance = 0.3;

    /// <summary>
    /// As shares of a plan's reach: turning at the limit, changing the turn or the speed by its limit, and touching a person.
    /// </summary>
    private const double Turning = 0.03, Jerking = 0.4, Surging = 0.15, Rudeness = 1.5;

    private readonly TrackedVehicle _vehicle;
    private readonly Way _way;
    private readonly PlanarPose _goal;
    private readonly double _tolerance, _headingTolerance, _steps, _reach, _arc, _perMetre;

    /// <param name="vehicle">The constants.</param>
    /// <param name="errand">One that has a way.</param>
    /// <param name="seconds">What a plan covers.</param>
    public Journey(TrackedVehicle vehicle, Errand errand, double seconds)
    {
        (_vehicle, _way, _goal) = (vehicle, errand.Way!, errand.Planar);
        (_tolerance, _headingTolerance) = (errand.Tolerance, errand.HeadingTolerance);
        _steps = seconds / vehicle.TimeStep;
        _reach = Math.Max(vehicle.Cruise.Speed * seconds, vehicle.Shape.Radius);

        // A base that turns slowly gains little by a plan's turn, and must be charged as little for it.
        _arc = Math.Min(4 * vehicle.Shape.Radius * vehicle.Cruise.Turn * seconds, _reach);
        _perMetre = 1 / (4 * MostSlowness * _reach);
        Goal = new Goal([_goal.X, _goal.Y], _tolerance) { EndsPlan = false, Way = _way };
    }

    public Goal Goal { get; }

    /// <summary>For each metre gained by the end.</summary>
    public double ProgressReward => Ending * _perMetre;

    /// <param name="state">After the step.</param>
    /// <param name="settling">What its input settles at.</param>
    /// <param name="time">Of the state.</param>
    /// <param name="safety">Has the hazards.</param>
    public double Reward(in TrackedState state, Drive settling, double time, in TrackedSafety safety)
    {
        Drive most = _vehicle.Cruise;
        double slowness = Math.Min(_way.Slowness(state.X, state.Y), MostSlowness);

        // What is charged for a metre here must weigh against the gain, which every later step is paid again.
        double lasting = Math.Abs(state.Speed) * _vehicle.TimeStep * (_steps - (time / _vehicle.TimeStep) + 1 + Ending);
        double charged = (Wariness * (slowness - 1)) + (state.Speed < 0 ? ReversingShare(state, safety.Map, slowness) : 0);
        double unrest = (_arc * ((Turning * Square(state.Turn, most.Turn)) + (Jerking * Square(settling.Turn - state.Turn, most.Turn))))
            + (_reach * Surging * Square(settling.Speed - state.Speed, most.Speed))
            + (_reach * Rudeness * safety.Crowd.Intrusion(state.Pose, time));
        double metres = _way.Gained(state.X, state.Y) + Poise(state) - (charged * lasting) - unrest;
        return Math.Clamp(0.6 + (metres * _perMetre), 0, 1);
    }

    /// <summary>What the end of a plan adds to its progress.</summary>
    public double TerminalReward(in TrackedState state) => ProgressReward * (Poise(state) - (Math.PI * _vehicle.Shape.Radius));

    private static double Square(double value, double limit) => limit > 0 ? value * value / (limit * limit) : 0;

    private double ReversingShare(in TrackedState state, HazardMap map, double slowness)
    {
        double radius = _vehicle.Shape.Radius, spare = map.IsPrepared ? map.Distance(state.X, state.Y) - radius - _vehicle.Margin : radius;
        return double.Lerp(LeastReluctance, Reluctance * slowness, Math.Clamp(spare / (0.4 * radius), 0, 1));
    }

    /// <summary>Well within the goal's tolerance, facing its way is worth the arc that the outline's corner turns through.</summary>
    private double Poise(in TrackedState state)
    {
        double dx = state.X - _goal.X, dy = state.Y - _goal.Y, squared = (dx * dx) + (dy * dy);
        if (!(squared < _tolerance * _tolerance) || !_way.IsLast)
        {
            return 0;
        }

        double error = _headingTolerance >= Math.PI ? 0 : Math.Abs(PlanarPose.Wrap(state.Yaw - _goal.Yaw));
        return Math.Min((1 - (Math.Sqrt(squared) / _tolerance)) / 0.4, 1) * _vehicle.Shape.Radius * (Math.PI - error);
    }
}
