using Sets.Ros.GeometryMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;
using Numerics = System.Numerics;

namespace Sets.Ros.Tests;

public sealed class TransformBufferTests
{
    private readonly SteppedClock _clock = new();
    private readonly TransformBuffer _buffer;

    public TransformBufferTests() => _buffer = new TransformBuffer(_clock);

    [Fact]
    public void Composition_inverse_and_interpolation_agree_with_system_numerics()
    {
        var random = new Random(4);
        float Next() => (2 * random.NextSingle()) - 1;
        static RigidTransform Ours(Numerics.Quaternion q, Numerics.Vector3 t) => new(t.X, t.Y, t.Z, q.X, q.Y, q.Z, q.W);
        static Numerics.Matrix4x4 Matrix(Numerics.Quaternion q, Numerics.Vector3 t) =>
            Numerics.Matrix4x4.CreateFromQuaternion(q) with { Translation = t };

        for (int i = 0; i < 200; i++)
        {
            Numerics.Quaternion[] q =
                [.. Enumerable.Range(0, 2).Select(_ => Numerics.Quaternion.Normalize(new(Next(), Next(), Next(), Next())))];
            Numerics.Vector3[] v = [.. Enumerable.Range(0, 3).Select(_ => new Numerics.Vector3(Next(), Next(), Next()))];
            Numerics.Matrix4x4.Invert(Matrix(q[0], v[0]), out Numerics.Matrix4x4 inverse);
            var between = Matrix(Numerics.Quaternion.Slerp(q[0], q[1], 0.3f), Numerics.Vector3.Lerp(v[0], v[1], 0.3f));

            RigidTransform ours = Ours(q[0], v[0]).Inverse * RigidTransform.Interpolate(Ours(q[0], v[0]), Ours(q[1], v[1]), 0.3);
            Point moved = ours.Apply(new Point(v[2].X, v[2].Y, v[2].Z));
            var expected = Numerics.Vector3.Transform(v[2], between * inverse);
            Assert.InRange(Numerics.Vector3.Distance(expected, new((float)moved.X, (float)moved.Y, (float)moved.Z)), 0, 1e-4);
        }
    }

    [Fact]
    public void A_node_follows_tf_and_a_tf_static_that_was_latched_before_it_started()
    {
        var bus = new MemoryBus();
        bus.Connect().Advertise("/tf_static", TFMessage.MessageType, Qos.Latched).Publish(Link("world", "map", 0, x: 10));
        using var node = new RosNode(new ParameterSet(new NodeName("planner")), [], bus.Connect(), Serilog.Core.Logger.None);
        TransformBuffer listening = TransformBuffer.ListenOn(node);
        bus.Connect().Advertise("/tf", TFMessage.MessageType, Qos.Default).Publish(Link("/world", "odom", 500, x: 1, yaw: Math.PI / 2));
        bus.Deliver();

        Assert.True(listening.TryLookup("map", "odom", RosTime.FromSeconds(500), out RigidTransform transform, out _));
        Pose pose = transform.Apply(new Pose { Position = new(2, 0, 0) });
        Assert.Equal(-9, pose.Position.X, 1e-12);
        Assert.Equal(2, pose.Position.Y, 1e-12);
        Assert.Equal(Math.Sin(Math.PI / 4), pose.Orientation.Z, 1e-12);
        Assert.Equal(1, transform.Rotate(new Vector3(1, 0, 0)).Y, 1e-12);
    }

    [Fact]
    public void A_heading_that_passes_pi_is_interpolated_the_short_way_whatever_the_order_of_arrival()
    {
        _buffer.Add(Link("map", "odom", 11, x: 2, yaw: -3), isStatic: false);
        _buffer.Add(Link("map", "odom", 2e9, x: 99), isStatic: false);
        _buffer.Add(Link("map", "odom", 10, x: 0, yaw: 3), isStatic: false);

        Assert.True(_buffer.TryLookup("map", "odom", RosTime.FromSeconds(10.5), out RigidTransform transform, out _));
        Assert.Equal(0, transform.Apply(new Point(1, 0, 0)).X, 1e-12);
    }

    [Fact]
    public void A_missing_link_is_named()
    {
        _buffer.Add(Link("odom", "base_link", 1), isStatic: true);
        _buffer.Add(Link("world", "map", 1), isStatic: true);
        Assert.Equal("no transform from base_link to map: nothing on /tf or /tf_static links odom and world",
            Problem("map", "base_link", 1));
    }

    [Fact]
    public void A_link_is_held_for_a_while_and_then_named_as_stale_but_only_if_it_is_on_the_way()
    {
        _buffer.Add(Link("map", "odom", 10), isStatic: false);
        _buffer.Add(Link("odom", "base_link", 0), isStatic: true);
        Assert.Equal("", Problem("map", "base_link", 10.9));
        Assert.Contains("from odom to map is stale", Problem("map", "base_link", 11.1));
        Assert.Equal("", Problem("odom", "base_link", 11.1));
    }

    [Fact]
    public void A_jump_back_forgets_all_but_the_static_links()
    {
        _clock.Set(RosTime.FromSeconds(10));
        _buffer.Add(Link("map", "odom", 9.5), isStatic: false);
        _buffer.Add(Link("odom", "base_link", 0), isStatic: true);
        _clock.Set(RosTime.FromSeconds(9.5));
        Assert.Contains("links odom and map", Problem("map", "base_link", 0));
        _buffer.Add(Link("map", "odom", 9.5), isStatic: false);
        Assert.Equal("", Problem("map", "base_link", 0));
    }

    [Fact]
    public void Broken_transforms_are_dropped_and_a_loop_ends()
    {
        TFMessage zero = Link("map", "odom", 1);
        zero.Transforms[0].Transform.Rotation.W = 0;
        TFMessage[] broken =
            [zero, Link("map", "odom", 1, x: double.NaN), Link("map", "odom", 1, yaw: double.NaN), Link("a", "a", 1), Link("", "a", 1)];
        broken = [.. broken, Link("map", "odom", 1, x: -1e300), Link("map", new string('a', InputLimits.NameLength + 1), 1)];
        Array.ForEach([.. broken, Link("odom", "a", 1), Link("a", "odom", 1)], message => _buffer.Add(message, isStatic: false));

        Assert.Equal(broken.Length, _buffer.Dropped);
        Assert.Contains("no transform from odom to map", Problem("map", "odom", 1));
    }

    [Fact]
    public void Frames_that_have_fallen_silent_make_room_for_new_ones()
    {
        _buffer.Add(Link("odom", "base_link", 0), isStatic: true);
        Enumerable.Range(0, TransformBuffer.MaxFrames).ToList().ForEach(i => _buffer.Add(Link("camera", $"tag{i}", 1), isStatic: false));
        Assert.Equal(1, _buffer.Dropped);
        _clock.Set(_clock.Now + 20);
        _buffer.Add(Link("map", "odom", 20), isStatic: false);
        Assert.Equal("", Problem("map", "base_link", 20));
    }

    private static TFMessage Link(string parent, string child, double seconds, double x = 0, double yaw = 0) => new(
    [
        new TransformStamped(
            new Header(RosTime.FromSeconds(seconds), parent), child,
            new Transform(new(x, 0, 0), new(0, 0, Math.Sin(yaw / 2), Math.Cos(yaw / 2)))),
    ]);

    private string Problem(string target, string source, double seconds)
    {
        bool found = _buffer.TryLookup(target, source, RosTime.FromSeconds(seconds), out _, out string problem);
        Assert.Equal(found, problem.Length == 0);
        return problem;
    }
}
