using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Parsers;

/// <summary>A whole node that plans. That takes milliseconds, so it hears a fuzz test's first cases, and then one in hundreds.</summary>
internal sealed class SampledNode(NodeRig rig) : IDisposable
{
    private const int First = 40, Every = 400;

    private readonly Dictionary<string, IPublisher> _publishers = [];
    private int _cases;
    private bool _hasPlanned;

    public static SampledNode Vehicle(string source)
    {
        var rig = new TrackedNodeRig($"hazards.sources:=[{source}]", "planner.max_simulations:=8", "hazards.unknown_is_hazard:=false");
        return new(source == "map" ? rig.Drive(Grids.Draw(new(-10, -10, 0), 20, 20, 0.25, (x, y) => x > 3 && x < 4 && y > 0), 0.2) : rig);
    }

    public static SampledNode Quadrotor(string source) => new(new AircraftRig(
        "quadrotor", _ => [0, 0, -2.7, .. new double[9]], $"hazards.sources:=[{source}]", "planner.max_simulations:=8",
        "planner.horizon:=20", "world.targets:=[1, 1, 2.7]"));

    public void Publish(string topic, Func<RosTime, IMessage> stamped) => Sample(() =>
    {
        IMessage message = stamped(rig.Now);
        _publishers[topic] =
            _publishers.GetValueOrDefault(topic) ?? rig.Peer.Transport.Advertise($"/{topic}", message.MessageType, Qos.Default);
        _publishers[topic].Publish(message);
    });

    public void Call(string service, IMessage request) => Sample(() => rig.Bus.Call(service, request));

    /// <summary>A node that never planned has shown little.</summary>
    public void AssertHasPlanned() => Assert.True(_hasPlanned, rig.Status.Reason);

    public void Dispose() => rig.Dispose();

    private void Sample(Action send)
    {
        if (++_cases > First && _cases % Every != 0)
        {
            return;
        }

        rig.Statuses.Clear();
        send();
        rig.Run(0.2);
        Assert.All(rig.Statuses, status => Assert.DoesNotMatch("internal error|search failed", status.Reason));
        Assert.All(rig.Plans, plan => Assert.True(plan.States.Concat(plan.Inputs).All(double.IsFinite)));
        _hasPlanned |= rig.Plans.Exists(plan => plan.Source == Plan.SOURCE_SEARCH);
        rig.Plans.RemoveRange(0, Math.Max(rig.Plans.Count - 4, 0));
        rig.Cycles.Clear();
    }
}
