using Sets.Nodes;
using Sets.Ros.SetsMsgs;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// A flight in a recording: each <c>odom</c>, with the <c>wrench</c> in force at its stamp and the last <c>wind</c> before it.
/// </summary>
internal sealed class FlightBag(BagReader bag)
{
    /// <summary>Seconds that odometry waits for a wrench that was recorded later than it.</summary>
    private const double Patience = 0.5;

    /// <summary>Seconds for which a wrench holds.</summary>
    private const double WrenchLife = 0.06;

    /// <summary>The most messages that wait, so that a topic that falls silent takes no memory.</summary>
    private const int MostWaiting = 10_000;

    private readonly Queue<(RosTime Heard, RosTime Stamp, double[] State, double FanSpeed)> _states = new();
    private readonly Queue<(RosTime Stamp, double[] Input)> _wrenches = new();
    private (RosTime Stamp, double[] Input)? _inForce;
    private (string Frame, FanArray Fans)? _wind;

    /// <exception cref="BadInputException">A topic is missing, or the wind is not in the odometry's frame.</exception>
    public IEnumerable<FlightRow> Rows()
    {
        string frame = "";
        bag.OnOdometry("odom", odometry =>
        {
            if (_wind is var (_, fans))
            {
                double[] state = AircraftState.From(odometry.Body);
                _states.Enqueue((bag.Now, odometry.Time, state, fans.SpeedAt(state)));
                frame = odometry.Frame;
            }
        });
        bag.On<WrenchStamped>(QuadrotorRobot.WrenchTopic, Take);
        bag.On<WindColumnArray>("wind", (wind, _) => _wind = (wind.Header.FrameId, new FanArray(wind.Columns.Select(Checked))));
        while (bag.Next())
        {
            if (frame.Length > 0 && _wind is { Frame: { Length: > 0 } windFrame } && frame != windFrame)
            {
                throw new BadInputException($"{bag.Path}: the wind is in the frame '{windFrame}', but the odometry is in '{frame}'");
            }

            foreach (FlightRow row in Release(bag.Now - Patience))
            {
                yield return row;
            }
        }

        foreach (FlightRow row in Release(new RosTime(long.MaxValue)))
        {
            yield return row;
        }
    }

    private static AirColumn Checked(WindColumn column)
    {
        BadInputException.ThrowIfNotFinite("a column", column.X, column.Y, column.Radius, column.Speed);
        BadInputException.ThrowIf(
            column.Radius <= 0 || Math.Abs(column.Speed) > WorldLists.Fastest, "a column's radius or speed is absurd");
        return AircraftState.ToColumn(column);
    }

    private void Take(WrenchStamped wrench, RosTime stamp)
    {
        double[] input = QuadrotorRobot.ToInput(wrench.Wrench);
        BadInputException.ThrowIfNotFinite("wrench", input);
        _wrenches.Enqueue((stamp, input));
        _inForce = _wrenches.Count > MostWaiting ? _wrenches.Dequeue() : _inForce;
    }

    private IEnumerable<FlightRow> Release(RosTime heardBy)
    {
        while (_states.TryPeek(out var next) && (next.Heard <= heardBy || _states.Count > MostWaiting))
        {
            _states.Dequeue();
            while (_wrenches.TryPeek(out var wrench) && wrench.Stamp <= next.Stamp)
            {
                _inForce = _wrenches.Dequeue();
            }

            if (_inForce is var (stamp, input) && Math.Abs(next.Stamp - stamp) <= WrenchLife)
            {
                yield return new FlightRow(next.Stamp - bag.Start, next.State, input, next.FanSpeed);
            }
        }
    }
}
