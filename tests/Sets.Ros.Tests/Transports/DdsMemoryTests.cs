using System.Runtime.InteropServices;
using Serilog.Core;
using Sets.Ros.StdMsgs;
using Sets.Ros.VisualizationMsgs;

namespace Sets.Ros.Tests;

/// <summary>It reads the whole process's C heap, so it runs alone.</summary>
[CollectionDefinition(nameof(DdsMemoryTests), DisableParallelization = true)]
[Collection(nameof(DdsMemoryTests))]
public sealed class DdsMemoryTests
{
    private const int Messages = 200;

    private readonly int _domainId = Random.Shared.Next(1, 100);

    [Fact]
    public void Nodes_and_messages_leave_no_native_memory_behind()
    {
        // Each kind of native block is 20 kB, so a leak of any one of them is 4 MB a round.
        string text = new('a', 20_000);
        var marker = new Marker { Header = new Header(new(), text), Points = [.. new int[800].Select(_ => new GeometryMsgs.Point())] };
        marker.Texture.Data = new byte[20_000];

        Exchange(new MarkerArray([marker]));
        long before = HeapInUse();
        for (int round = 0; round < 3; round++)
        {
            Exchange(new MarkerArray([marker]));
        }

        Assert.InRange(HeapInUse() - before, long.MinValue, 3_000_000);
    }

    private static long HeapInUse()
    {
        GC.Collect();
        HeapInfo heap = mallinfo2();
        return heap.Mapped + heap.Allocated;
    }

    [DllImport("libc")]
    private static extern HeapInfo mallinfo2();

    private void Exchange(MarkerArray message)
    {
        string topic = $"/t{Guid.NewGuid():N}";
        using var heard = new SemaphoreSlim(0);
        using var sender = new DdsTransport(new NodeName("sender"), Logger.None, loopbackOnly: true, _domainId);
        using var receiver = new DdsTransport(new NodeName("receiver"), Logger.None, loopbackOnly: true, _domainId);
        IPublisher publisher = sender.Advertise(topic, MarkerArray.MessageType, Qos.Latched);
        receiver.Subscribe(topic, MarkerArray.MessageType, Qos.BestAvailable, _ => heard.Release());
        for (int i = 0; i < Messages; i++)
        {
            publisher.Publish(message);
            Wait.Until(() => heard.Wait(100));
        }
    }

    /// <summary>glibc's <c>struct mallinfo2</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 80)]
    private struct HeapInfo
    {
        [FieldOffset(32)] public long Mapped;
        [FieldOffset(56)] public long Allocated;
    }
}
