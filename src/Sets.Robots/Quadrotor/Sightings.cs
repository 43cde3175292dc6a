namespace Sets.Robots.Quadrotor;

/// <summary>When each target was last seen, by the odometry. Targets have no names, so a sighting belongs to the place it was of.</summary>
internal sealed class Sightings
{
    /// <summary>Between two measurements no further apart than this, in seconds, the flight is taken to be straight.</summary>
    private const double Straight = 0.25;

    private (Ned Target, RosTime Time)[] _sightings = [];
    private (Ned Position, RosTime Time)? _last;

    /// <summary>Takes in a measured position, and gives every counter of the state.</summary>
    public double[] Update(QuadrotorSettings settings, Ned[] targets, Ned position, RosTime time)
    {
        Ned from = _last is var (earlier, then) && time - then <= Straight ? earlier : position;

        // A little of the margin goes to the odometry's noise. A target that has barely moved is the same one.
        double reach = settings.SensingRadius - (settings.Margin / 5);
        RosTime? LastSeen(Ned target) => target.DistanceToSegment(from, position) <= reach ? time : _sightings
            .Where(sighting => (sighting.Target - target).Length <= settings.KeepOutRadius / 2)
            .Max(sighting => (RosTime?)sighting.Time);

        RosTime?[] times = [.. targets.Select(LastSeen)];
        _sightings = [.. targets.Zip(times).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!.Value))];
        _last = (position, time);
        return
        [
            .. Enumerable
                .Range(0, settings.MostTargets)
                .Select(i => times.ElementAtOrDefault(i) is { } seen ? Math.Max(time - seen, 0) : QuadrotorModel.NeverSeen),
        ];
    }
}
