namespace Sets.Onboard;

/// <summary>A jump of the odometry: when it was heard, what it did, and the last sample that was believed before it.</summary>
internal sealed record OdometryJump(RosTime Time, int Epoch, string What, Sample<Framed<BodyState>> Before)
{
    /// <summary>Whether it came soon after another, as when a glitch ends or two sources take turns.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Whether it is no repeat and the next sample has carried on from it, as when an estimator is reset.</summary>
    public bool HasHeld { get; init; }
}

/// <summary>The recent samples of one odometry topic, back to its last jump. Any thread may use it.</summary>
/// <param name="clock">The node's.</param>
/// <param name="isPlanar">Whether height means nothing to the robot.</param>
internal sealed class OdometryHistory(IClock clock, bool isPlanar)
{
    /// <summary>Seconds within which two jumps are taken to have one cause.</summary>
    public const double JumpMemory = 2;

    /// <summary>Two seconds at 1 kHz.</summary>
    private const int Capacity = 2000;

    private readonly Lock _gate = new();
    private readonly Continuity _continuity = new(isPlanar);
    private readonly List<Sample<Framed<BodyState>>> _samples = [];
    private (RosTime Stamp, RosTime Arrival, int Epoch) _last;
    private RosTime? _frameChanged;
    private volatile OdometryJump? _jump;
    private volatile int _breaks;

    /// <summary>How often the poses have stopped being comparable with earlier ones.</summary>
    public int Breaks => _breaks;

    /// <summary>The last jump, unless the clock has jumped since.</summary>
    public OdometryJump? LastJump => _jump is { } jump && jump.Epoch == clock.Epoch ? jump : null;

    /// <inheritdoc cref="Continuity.IsShared"/>
    public bool IsShared
    {
        set => _continuity.IsShared = value;
    }

    /// <param name="sample">One that has passed every other check.</param>
    /// <param name="stamp">Its message's own, from whatever clock.</param>
    public void Add(Sample<Framed<BodyState>> sample, RosTime stamp)
    {
        lock (_gate)
        {
            (RosTime Stamp, RosTime Arrival, int Epoch) heard = (stamp, clock.Now, clock.Epoch);
            bool isSameClock = heard.Epoch == _last.Epoch;
            double byStamps = stamp == default || _last.Stamp == default ? 0 : stamp - _last.Stamp;
            double seconds = isSameClock ? Math.Max(Math.Max(byStamps, heard.Arrival - _last.Arrival), 0) : 0;

            // A message that is sent again is no step. Counted as one, it would teach that the stream has no noise.
            bool isResent = stamp != default && stamp == _last.Stamp
                && _samples is [.., var last] && last.Value.Value.Placement == sample.Value.Value.Placement;
            if (!isResent && _samples is [.., var before] && IsBreak(before.Value, sample.Value, seconds, out string? what))
            {
                // A bag that loops puts the robot back with the clock, and the loop starts afresh anyway.
                if (what is not null && isSameClock)
                {
                    OdometryJump? earlier = heard.Arrival - LastJump?.Time < JumpMemory ? _jump : null;
                    _jump = new(heard.Arrival, heard.Epoch, what, earlier?.Before ?? before) { IsRepeat = earlier is not null };
                }

                _samples.Clear();
                _breaks++;
            }
            else if (!isResent && _jump is { IsRepeat: false, HasHeld: false } jump)
            {
                _jump = jump with { HasHeld = true };
            }

            // A later stamp than this one was wild.
            int kept = isSameClock ? _samples.FindLastIndex(earlier => earlier.Stamp < sample.Stamp) + 1 : 0;
            _samples.RemoveRange(kept, _samples.Count - kept);
            _samples.RemoveRange(0, _samples.Count == 2 * Capacity ? Capacity : 0);
            _samples.Add(sample);
            _last = heard;
        }
    }

    /// <summary>
    /// The pose at a stamp: between the samples on either side, or carried on from the only side by its twist. Null if no sample is
    /// within <paramref name="reach"/> seconds, or the stamp is from before a break.
    /// </summary>
    public Framed<RigidTransform>? At(RosTime stamp, double reach)
    {
        lock (_gate)
        {
            int index = _samples.FindLastIndex(sample => sample.Stamp <= stamp);
            if (_last.Epoch != clock.Epoch || (index < 0 && _breaks > 0))
            {
                return null;
            }

            Sample<Framed<BodyState>>? before = Near(index), after = Near(index + 1);
            if ((before ?? after) is not { Value: var nearest } only)
            {
                return null;
            }

            RigidTransform pose = before is not null && after?.Value.Child == nearest.Child
                ? RigidTransform.Interpolate(
                    nearest.Value.Placement, after.Value.Value.Placement, (stamp - before.Stamp) / (after.Stamp - before.Stamp))
                : nearest.Value.PlacementAfter(stamp - only.Stamp);
            return new(nearest.Frame, pose) { Child = nearest.Child };
        }

        Sample<Framed<BodyState>>? Near(int index) =>
            _samples.ElementAtOrDefault(index) is { } sample && Math.Abs(stamp - sample.Stamp) <= reach ? sample : null;
    }

    /// <summary>One change of frame is a new estimator, and no jump. Changes back and forth are two of them.</summary>
    private bool IsBreak(Framed<BodyState> before, Framed<BodyState> after, double seconds, out string? jump)
    {
        if (before.Frame == after.Frame)
        {
            jump = _continuity.Jump(before.Value, after.Value, seconds) is { } size ? $"by {size}" : null;
            return jump is not null;
        }

        jump = clock.Now - _frameChanged is >= 0 and < JumpMemory ? $"from the frame {before.Frame} to {after.Frame}" : null;
        _frameChanged = clock.Now;
        return true;
    }
}
