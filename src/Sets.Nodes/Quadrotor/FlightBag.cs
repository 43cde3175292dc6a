using Sets.Nodes.Aircraft;
using Sets.Nodes.Hosting;
using Sets.Nodes.Inputs;
using Sets.Robots.Quadrotor.Wind;
using Sets.Ros;
using Sets.Ros.Bags;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Nodes.Quadrotor;

/// <summary>
/// A flight in a recording: each <c>odom</c>, with the <c>wrench</c> in force at its stamp and the last <c>wind</c> before it.
/// </summary>
internal sealed class FlightBag(Bag bag, NodeSetup setup)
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

    /// <summary>A message that a node would refuse is skipped, with one warning for them all.</summary>
    /// <exception cref="BadInputException">A topic is missing, or the wind is not in the odometry's frame.</exception>
    public IEnumerable<FlightRow> Rows()
    {
        (long skipped, string reason) = (0, "");
        foreach (
            BagMessage message in bag.Read([
                Find<Odometry>("odom"),
                Find<WrenchStamped>(QuadrotorMapping.WrenchTopic),
                Find<WindColumnArray>(AirspaceInput.WindTopic),
            ]))
        {
            string? frame = null;
            try
            {
                frame = Take(message.Decode(), message.Time);
            }
            catch (BadInputException refusal)
            {
                (skipped, reason) = (skipped + 1, $"{message.Topic.Name}: {refusal.Message}");
            }

            if (frame is { Length: > 0 } && _wind is { Frame: { Length: > 0 } windFrame } && frame != windFrame)
            {
                throw new BadInputException($"{bag.Path}: the wind is in the frame '{windFrame}', but the odometry is in '{frame}'");
            }

            foreach (FlightRow row in Release(message.Time - Patience))
            {
                yield return row;
            }
        }

        foreach (FlightRow row in Release(bag.Span.End))
        {
            yield return row;
        }

        if (skipped > 0)
        {
            setup.Log.Warning("{Path:l}: skipped {Count} messages, the last on {Reason:l}", bag.Path, skipped, reason);
        }
    }

    /// <returns>The frame, if the message is odometry.</returns>
    private string? Take(IMessage message, RosTime heard)
    {
        RosTime Stamp(RosTime stamp) => stamp != default && setup.Robot.Inputs.UsesStamps ? stamp : heard;
        switch (message)
        {
            case WindColumnArray wind:
                _wind = (
                    wind.Header.FrameId,
                    new FanArray(
                        AirspaceInput.Check(wind).Whole().Value.Select(c => AirspaceInput.ToColumn(c, RigidTransform.Identity))));
                return null;
            case WrenchStamped wrench:
                double[] input = QuadrotorMapping.ToInput(wrench.Wrench);
                NodeInputs.RequireFinite("wrench", input);
                _wrenches.Enqueue((Stamp(wrench.Header.Stamp), input));
                _inForce = _wrenches.Count > MostWaiting ? _wrenches.Dequeue() : _inForce;
                return null;
            case Odometry odometry when _wind is var (_, fans):
                double[] state = AircraftState.From(OdometryInput.Convert(odometry, setup.Robot.Inputs.TwistFrame).Value);
                _states.Enqueue((heard, Stamp(odometry.Header.Stamp), state, fans.SpeedAt(state)));
                return odometry.Header.FrameId;
            default:
                return null;
        }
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
                yield return new FlightRow(next.Stamp - bag.Span.Start, next.State, input, next.FanSpeed);
            }
        }
    }

    private BagTopic Find<T>(string topic)
        where T : IMessage, new()
    {
        (string name, MessageType type) = (
            RemapRule.Resolve(setup.Arguments.Remaps, setup.Parameters.Node, RemapTarget.Topic, topic),
            MessageType.Of<T>());
        BagTopic[] ofType = [.. bag.Topics.Where(candidate => candidate.Type == type && candidate.Count > 0)];
        return Array.Find(ofType, candidate => candidate.Name == name) ?? throw new BadInputException(
            $"{bag.Path} has no {type.Name} on {name}"
            + (ofType.Length > 0 ? $"; it has {string.Join(", ", ofType.Select(other => other.Name))}: use -r {topic}:=NAME" : ""));
    }
}
