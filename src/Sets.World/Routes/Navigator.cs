using Sets.Planning;

namespace Sets.World;

/// <summary>
/// Keeps a route to one goal, or a path that was given, and makes the <see cref="Way"/> for each search. It knows no dynamics, so it only
/// guides: what is safe is for the model to say.
/// </summary>
internal sealed class Navigator
{
    /// <summary>The cells that one call may search, with a route in hand and without.</summary>
    private const int Idly = 5000, Urgently = 25_000;

    /// <summary>Seconds between two searches, and for which the robot must be held up before it shuns the place.</summary>
    private const double Refresh = 0.5, Stall = 4;

    /// <summary>A new route must cost less than this share of the old, or the robot would dither between two.</summary>
    private const double Loyalty = 0.9;

    private const int MostShunned = 32;

    private readonly List<(double X, double Y)> _shunned = [];
    private readonly bool _isGiven;
    private Route? _route;
    private RouteSearch? _search;
    private (double Time, (double X, double Y) Place)? _anchor;
    private double _searched = double.NegativeInfinity;

    /// <param name="path">To keep to, in its own frame; null to find a route.</param>
    public Navigator(Route? path)
    {
        _route = path;
        _isGiven = path is not null;
    }

    /// <summary>What the last search that ended came to.</summary>
    public GoalStatus Status { get; private set; } = GoalStatus.UnderWay;

    /// <summary>Metres of the route; null while there is none.</summary>
    public double? Remaining => _route?.Remaining;

    public int Recoveries { get; private set; }

    /// <summary>The robot is standing for a reason of its own, and is not held up.</summary>
    public void Pause() => _anchor = null;

    /// <param name="time">Seconds.</param>
    /// <param name="robot">For whom.</param>
    /// <param name="here">Where it is.</param>
    /// <param name="goal">Where it is going.</param>
    /// <param name="frame">The pose of a given path's frame.</param>
    /// <param name="survey">What is known in a box, or everywhere.</param>
    /// <returns>Null while there is no route.</returns>
    public Way? Update(
        double time, Traveller robot, (double X, double Y) here, (double X, double Y) goal, PlanarPose frame,
        Func<Box?, Surroundings> survey)
    {
        double metres = (1.3 * robot.Reach) + (4 * robot.Shape.Radius);
        frame = _isGiven ? frame : default;
        PlanarPose onRoute = frame.Locate(new(here.X, here.Y, 0));
        _route?.Advance((onRoute.X, onRoute.Y), metres, robot.Shape.Radius);
        if (!_isGiven)
        {
            Search(time, robot, here, goal, survey, metres);
        }

        if (_route is null)
        {
            return null;
        }

        (double X, double Y)[] stretch = _route.Ahead(metres);
        bool isLast = stretch[^1] == _route.End;
        stretch = [.. frame.Place(stretch)];
        stretch[^1] = isLast ? goal : stretch[^1];
        Surroundings near = survey(WayField.BoxOf(robot, here, stretch).Grown(3 * robot.Shape.Radius)) with { Shunned = [.. _shunned] };
        var way = new Way(() => new WayField(near, robot, here, stretch, _isGiven), isLast);
        Watch(time, robot, here, goal, way);
        return way;
    }

    private void Search(
        double time, Traveller robot, (double X, double Y) here, (double X, double Y) goal, Func<Box?, Surroundings> survey, double metres)
    {
        if (_search is null && time - _searched >= Refresh)
        {
            _search = new RouteSearch(survey(null) with { Shunned = [.. _shunned] }, robot, here, goal);
        }

        _search?.Work(_route is null ? Urgently : Idly);
        if (_search is { IsOver: true, Found: var found, Terrain: var terrain })
        {
            (_search, _searched) = (null, time);
            Status = !terrain.HasRoomAt(goal.X, goal.Y) ? GoalStatus.Unsafe : found is null ? GoalStatus.Unreachable : GoalStatus.UnderWay;
            found?.Advance(here, metres, 0);
            double ends = robot.Shape.Radius + robot.Tolerance;
            bool isKept = _route is not null && found is not null && Route.Between(_route.End, goal) < robot.Tolerance
                && Route.Between(_route.Ahead(0)[0], here) < metres / 2
                && found.CostOn(terrain, ends) > Loyalty * _route.CostOn(terrain, ends);
            _route = Status != GoalStatus.UnderWay ? null : isKept ? _route : found;
        }
    }

    /// <summary>The way may lead to a gap that the robot cannot line up with, or a corner that it cannot take.</summary>
    private void Watch(double time, Traveller robot, (double X, double Y) here, (double X, double Y) goal, IWay way)
    {
        if (_anchor is not var (since, place) || Route.Between(place, here) > robot.Shape.Radius / 2
            || Route.Between(here, goal) < robot.Tolerance)
        {
            _anchor = (time, here);
        }
        else if (time - since > Stall)
        {
            Span<double> ahead = stackalloc double[2];
            way.Follow([here.X, here.Y], (int)(1.5 * robot.Shape.Radius / robot.Cell), ahead);
            _shunned.Add((ahead[0], ahead[1]));
            _shunned.RemoveRange(0, Math.Max(_shunned.Count - MostShunned, 0));
            _anchor = (time, here);
            Recoveries++;
        }
    }
}
