using Sets.Ros.SensorMsgs;

namespace Sets.Onboard;

/// <summary>
/// The <c>scan</c> topic, as a grid in the odometry's frame. The callback only queues a scan; the loop adds it, for good once the
/// odometry has caught up with it. Until then it counts too, at the pose that is expected, but in a copy of the grid.
/// </summary>
internal sealed class ScanInput
{
    /// <summary>The beams that may wait for the loop, which bounds its work. Beyond them the oldest scan is skipped.</summary>
    private const int MostWaitingBeams = 2 * ScanMessages.MostBeams, MostWaitingScans = 32;

    /// <summary>The cosine of the most that a lidar may lean on the robot: 10°.</summary>
    private const double Level = 0.9848;

    private readonly Lock _gate = new();
    private readonly NodeInputs _inputs;
    private readonly HazardSources _sources;
    private readonly Feed<Framed<TimedScan>> _input;
    private readonly List<Waiting> _waiting = [];
    private ScanGrid _settled = new(), _shown = new();
    private Atlas _atlas = new();
    private (int Breaks, int Epoch) _era;
    private (Waiting? Newest, RosTime Odometry) _expected;
    private RosTime _lastPlaced;
    private string _frame = "", _problem = "";

    public ScanInput(NodeInputs inputs, HazardSources sources)
    {
        _inputs = inputs;
        _sources = sources;
        _input = inputs.Stream<LaserScan, Framed<TimedScan>>("scan", ScanMessages.ToScan);
        _input.Accepting = (sample, _) => Queue(sample);
    }

    /// <summary>The surfaces that the newest scan met, in the frame of the last <see cref="Read"/>; null if that gave no grid.</summary>
    public IEnumerable<(double X, double Y)>? Returns { get; private set; }

    /// <summary>The same for all that it met while the robot had a goal.</summary>
    public IEnumerable<(double X, double Y)> Remembered { get; private set; } = [];

    /// <summary>Gives up what is remembered, but for the grid round the robot.</summary>
    public void Forget() => _atlas = new Atlas();

    /// <summary>The grid in the frame of the plan, however old, or null if there is none. The faults say if it will not do.</summary>
    /// <param name="now">The node's time.</param>
    /// <param name="faults">Takes the reason.</param>
    /// <param name="frame">The frame of the plan; null while there is no odometry to give it.</param>
    public HazardMap? Read(RosTime now, Faults faults, string? frame)
    {
        // Without a map, the scans are what hazards.timeout speaks of.
        double asked = _sources.HasMap ? 0 : _inputs.Robot.Inputs.MapTimeout;
        double timeout = asked > 0 ? Math.Min(asked, _sources.ScanTimeout) : _sources.ScanTimeout;
        bool isHeard = _input.Require(now, faults, timeout) is not null;
        (Returns, Remembered) = (null, []);
        if (frame is null)
        {
            return null;
        }

        Update(now, timeout);
        if (isHeard && (_shown.Hazards is null || now - _lastPlaced > timeout))
        {
            faults.Stop($"{_input.Topic} cannot be used: {(_problem.Length > 0 ? _problem : "none has come since the odometry jumped")}");
        }

        if (_shown.Hazards is not { } grid || _inputs.Frames.Find(frame, _frame, now, faults) is not { } transform)
        {
            return null;
        }

        if (Poses.Flatten(transform.Apply(Poses.From(default))) is not { } placement)
        {
            faults.Stop($"the odometry's frame '{_frame}' is not level in '{frame}', so {_input.Topic} cannot be placed in it");
            return null;
        }

        Returns = placement.Place(_shown.Returns);
        Remembered = placement.Place(_atlas.Points.Concat(_shown.Returns));
        return grid.Prepared().SeenFrom(placement);
    }

    private static PlanarPose OnGround(RigidTransform pose) =>
        pose.Rotate(new Vector3(1, 0, 0)) is var ahead ? new PlanarPose(pose.X, pose.Y, Math.Atan2(ahead.Y, ahead.X)) : default;

    private void Queue(Sample<Framed<TimedScan>> sample)
    {
        // A sweep cannot end after it has arrived. Such a stamp is not that of its first beam, so all are taken to be at the stamp.
        const double Slack = 0.02;
        double seconds = sample.Value.Value.Seconds;
        RosTime start = sample.Stamp - _sources.ScanDelay;
        bool isTimed = start + seconds <= _inputs.Node.Clock.Now + Slack;
        lock (_gate)
        {
            _waiting.Add(new Waiting(sample, start, start + (isTimed ? seconds : 0), _inputs.Node.Clock.Epoch));
            while (_waiting.Count > MostWaitingScans || _waiting.Sum(scan => scan.Scan.Ranges.Length) > MostWaitingBeams)
            {
                _waiting.RemoveAt(0);
            }
        }
    }

    private void Update(RosTime now, double timeout)
    {
        (int Breaks, int Epoch) era = (_inputs.Frames.Breaks, _inputs.Node.Clock.Epoch);
        if (era != _era)
        {
            _era = era;
            _shown = _settled = new ScanGrid();
            _problem = "";
            Forget();
        }

        RosTime known = _inputs.Frames.Odometry?.Read(now, new Faults())?.Time ?? now;
        Waiting[] final, ahead;
        lock (_gate)
        {
            _waiting.RemoveAll(scan => scan.Epoch != era.Epoch);
            final = [.. _waiting.TakeWhile(scan => (scan.End <= known && scan.Start <= known) || now - scan.Sample.Time > timeout)];
            _waiting.RemoveRange(0, final.Length);
            ahead = [.. _waiting];
        }

        Array.ForEach(final, scan => Add(_settled, scan));
        if (ahead.Length == 0)
        {
            _shown = _settled;
        }
        else if (_shown == _settled || final.Length > 0 || _expected != (ahead[^1], known) || _problem.Length > 0)
        {
            _expected = (ahead[^1], known);
            _shown = _settled.Copy();
            Array.ForEach(ahead, scan => Add(_shown, scan));
        }
    }

    private void Add(ScanGrid grid, Waiting scan)
    {
        Frames frames = _inputs.Frames;
        string lidar = scan.Sample.Value.Frame;
        if (frames.Locate(lidar, scan.Start, out _problem) is not { } sensor
            || frames.Locate("", scan.Start, out _problem) is not { } first
            || frames.Locate("", scan.End, out _problem) is not { } last
            || frames.Breaks != _era.Breaks)
        {
            return;
        }

        RigidTransform mount = first.Value.Inverse * sensor.Value;
        double up = mount.Rotate(new Vector3(0, 0, 1)).Z;
        Robot robot = _inputs.Robot;
        var vantage = new Vantage(OnGround(mount), IsUpsideDown: up < 0, OnGround(first.Value), OnGround(last.Value));
        GridNeeds needs = _sources.NeedsOf(robot, isFirst: true);
        _problem = Math.Abs(up) < Level
            ? $"its frame '{lidar}' leans by {double.RadiansToDegrees(Math.Acos(Math.Abs(up))):F0}° on the robot"
            : grid.Add(scan.Scan, vantage, needs, grid == _settled && _inputs.Errands?.IsNavigating == true ? _atlas : null) ? ""
            : "every return is from within the robot's footprint";
        if (_problem.Length == 0)
        {
            _frame = sensor.Frame;
            _lastPlaced = scan.Sample.Time;
        }
    }

    /// <summary>A scan that is not yet in the grid for good, with the times of its first and last beams.</summary>
    private sealed record Waiting(Sample<Framed<TimedScan>> Sample, RosTime Start, RosTime End, int Epoch)
    {
        public Scan Scan => Sample.Value.Value.Scan;
    }
}
