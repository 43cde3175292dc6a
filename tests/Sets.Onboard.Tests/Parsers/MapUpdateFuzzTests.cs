using Sets.Ros;
using Sets.Ros.MapMsgs;
using Sets.Ros.NavMsgs;

namespace Sets.Onboard.Tests.Parsers;

[Trait("Kind", "Fuzz")]
public sealed class MapUpdateFuzzTests : IDisposable
{
    private const int Width = 7, Height = 5;

    private readonly NodeSetup _setup = NodeRig.SetUp("tracked_vehicle");
    private readonly MemoryBus _bus = new();
    private readonly NodeInputs _inputs;
    private readonly MapFeed _feed;
    private readonly IPublisher _maps, _updates;

    public MapUpdateFuzzTests()
    {
        _bus.Clock.Set(LockStep.Origin);
        _inputs = new NodeInputs(_setup.CreateNode(_bus.Connect()), _setup.Robot, realTime: false);
        _feed = new MapFeed(_inputs, (grid, last) => GridMessages.ToHazards(grid, new HazardRule(65, UnknownIsHazard: true), last));
        _maps = _bus.Connect().Advertise("/hazard_map", OccupancyGrid.MessageType, Qos.Default);
        _updates = _bus.Connect().Advertise("/hazard_map_updates", OccupancyGridUpdate.MessageType, Qos.Default);
    }

    public void Dispose() => _setup.Dispose();

    /// <summary>Each case has a new map, which no update of an earlier case may touch, whatever its stamp was.</summary>
    [Fact]
    public void An_update_is_refused_whole_or_changes_exactly_its_cells_of_its_own_map() => Fuzz.Drawn<BadInputException>(random =>
    {
        _bus.Clock.Set(_bus.Clock.Now + 100.5);
        OccupancyGrid map = Map(Cells(random, Width * Height));
        sbyte[] expected = [.. map.Data];
        if (random.OneIn(4))
        {
            OccupancyGridUpdate overtaking = Draw(random, _bus.Clock.Now + 0.01);
            Send(_updates, overtaking);
            Patch(expected, overtaking);
        }

        Send(_maps, map);
        AssertCells(expected);
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            RosTime stamp = random.OneIn(4) ? default : _bus.Clock.Now + random.Pick(0, 0.1, 0.1, -1, 1000);
            OccupancyGridUpdate update = random.Carry(Spoil(random, Draw(random, stamp)));
            long dropped = _inputs.Dropped;
            Send(_updates, update);

            bool isOld = (RosTime)update.Header.Stamp is var sent && sent != default && sent < _bus.Clock.Now, fits = Fits(update);
            Assert.True(isOld || _inputs.Dropped - dropped == (fits ? 0 : 1), "Just the updates that do not fit are counted");
            AssertCells(fits && !isOld ? Patch(expected, update) : expected);
        }

        var faults = new Faults();
        _feed.Updates!.Optional(_bus.Clock.Now, faults, 0);
        Assert.DoesNotContain("internal error", $"{faults}");
    });

    [Theory]
    [InlineData(1002, 1, 2, "so the oldest is lost")]
    [InlineData(3, MapImage.MaxCells / 2, 1, "so the oldest is lost")]
    [InlineData(1, MapImage.MaxCells + 1, 1, "the limit is 67108864")]
    public void Updates_that_pile_up_behind_a_slow_map_are_limited_and_the_loss_is_named(int count, int cells, int lost, string cause)
    {
        using SemaphoreSlim begun = new(0), released = new(0);
        var bus = new MemoryBus();
        var inputs = new NodeInputs(_setup.CreateNode(bus.Connect()), _setup.Robot, realTime: true);
        var feed = new MapFeed(inputs, (_, _) =>
        {
            begun.Release();
            released.Wait();
            return HazardMap.Open;
        });
        bus.Connect().Advertise("/hazard_map", OccupancyGrid.MessageType, Qos.Default).Publish(new OccupancyGrid());
        bus.Deliver();
        begun.Wait(TestContext.Current.CancellationToken);

        IPublisher updates = bus.Connect().Advertise("/hazard_map_updates", OccupancyGridUpdate.MessageType, Qos.Default);
        Enumerable.Repeat(new OccupancyGridUpdate { Data = new sbyte[cells] }, count).ToList().ForEach(updates.Publish);
        bus.Deliver();
        var faults = new Faults();
        feed.Updates!.Optional(bus.Clock.Now, faults, 0);
        long dropped = inputs.Dropped;
        released.Release();
        Wait.Until(() => feed.Maps.Last is not null);

        Assert.Equal(lost, dropped);
        Assert.Contains(cause, $"{faults}");
    }

    private static sbyte[] Cells(Random random, int count) => random.GetItems<sbyte>([0, 0, 64, 65, 100, -1], count);

    private static OccupancyGridUpdate Draw(Random random, RosTime stamp)
    {
        int x = random.Next(Width), y = random.Next(Height), width = random.Next(Width - x + 1), height = random.Next(Height - y + 1);
        return new(new(stamp, random.Pick("map", "")), x, y, (uint)width, (uint)height, Cells(random, width * height));
    }

    private static OccupancyGridUpdate Spoil(Random random, OccupancyGridUpdate update)
    {
        int Mostly(long usual) => (int)(random.OneIn(12) ? random.Pick(-1, usual + 1, 1 << 16, int.MaxValue, int.MinValue) : usual);
        return new(
            update.Header with { FrameId = random.Frame() }, Mostly(update.X), Mostly(update.Y), (uint)Mostly(update.Width),
            (uint)Mostly(update.Height), update.Data);
    }

    private static bool Fits(OccupancyGridUpdate update) =>
        update is { X: >= 0, Y: >= 0, Header.FrameId: "" or "map" } && update.X + update.Width <= Width
        && update.Y + update.Height <= Height && update.Data.Length == update.Width * update.Height;

    private static sbyte[] Patch(sbyte[] cells, OccupancyGridUpdate update)
    {
        foreach ((int index, sbyte value) in update.Data.Index())
        {
            cells[((update.Y + (index / update.Width)) * Width) + update.X + (index % update.Width)] = value;
        }

        return cells;
    }

    private OccupancyGrid Map(sbyte[] cells) =>
        new(new(_bus.Clock.Now, "map"), new(new(), 1, Width, Height, Poses.From(default)), cells);

    private void Send(IPublisher publisher, IMessage message)
    {
        publisher.Publish(message);
        _bus.Deliver();
    }

    private void AssertCells(sbyte[] expected)
    {
        CellMask cells = _feed.Maps.Last!.Value.Cells;
        Assert.True(expected.Index().All(cell => cells[cell.Index % Width, cell.Index / Width] == (cell.Item is < 0 or >= 65)));
    }
}
