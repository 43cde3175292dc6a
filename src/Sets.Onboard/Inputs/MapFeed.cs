using Sets.Ros.MapMsgs;
using Sets.Ros.NavMsgs;

namespace Sets.Onboard;

/// <summary>
/// <c>hazard_map</c>, with the patches of <c>hazard_map_updates</c> applied, as Nav2 publishes a costmap. Callbacks only store. In real
/// time one thread makes the hazards and another their distance field, so that the next map need not wait for that.
/// </summary>
internal sealed class MapFeed
{
    private const string Topic = "hazard_map", UpdatesTopic = Topic + "_updates";

    /// <summary>The updates that may wait, and those that are kept in case they have overtaken their map.</summary>
    private const int MostWaiting = 1000, MostKept = 16;

    /// <summary>The seconds by which an update that has overtaken its map may be ahead of both that map and the clock.</summary>
    private const double MostLead = 1;

    private readonly Lock _gate = new();
    private readonly IClock _clock;
    private readonly Func<OccupancyGrid, HazardMap?, HazardMap> _convert;
    private readonly Action<HazardMap> _prepare;
    private readonly List<OccupancyGridUpdate> _waiting = [], _kept = [];
    private OccupancyGrid? _arrived, _grid;

    /// <param name="inputs">The node's.</param>
    /// <param name="convert">Checks a grid, given the last good map.</param>
    public MapFeed(NodeInputs inputs, Func<OccupancyGrid, HazardMap?, HazardMap> convert)
    {
        RosNode node = inputs.Node;
        _clock = node.Clock;
        _convert = convert;
        _prepare = inputs.Beside<HazardMap>(map => map.Prepared());
        Action<bool> rebuild = inputs.Beside<bool>(_ => Rebuild());
        Maps = new(inputs) { IsLasting = true };
        Maps.Subscription = node.Subscribe<OccupancyGrid>(Topic, Qos.BestAvailable, grid => Store(() =>
        {
            _arrived = grid;
            _waiting.RemoveAll(update => !IsNewer(update, grid));
        }));

        // They follow the map's remapping, unless they have their own.
        string updates = node.Resolve(UpdatesTopic).EndsWith('/' + UpdatesTopic, StringComparison.Ordinal)
            ? Maps.Topic + "_updates"
            : UpdatesTopic;
        try
        {
            Updates = new(inputs) { IsLasting = true };
            Qos deep = Qos.BestAvailable with { Depth = 100 };
            Updates.Subscription = node.Subscribe<OccupancyGridUpdate>(updates, deep, update => Store(() => Queue(update)));
        }
        catch (BadInputException missing)
        {
            Updates = null;
            node.Log.Warning("updates of the map will not be heard. {Problem:l}", missing.Message);
        }

        void Store(Action store)
        {
            lock (_gate)
            {
                store();
            }

            rebuild(true);
        }
    }

    public Feed<Framed<HazardMap>> Maps { get; }

    /// <summary>For its refusals. Null where the transport lacks their type.</summary>
    public Feed<OccupancyGridUpdate>? Updates { get; }

    /// <summary>Drops the oldest, down to a number and to the cells of the largest map, and says how many.</summary>
    private static int Trim(List<OccupancyGridUpdate> updates, int most)
    {
        int dropped = 0;
        for (long cells = updates.Sum(update => (long)update.Data.Length); updates.Count - dropped > most || cells > MapImage.MaxCells;)
        {
            cells -= updates[dropped++].Data.Length;
        }

        updates.RemoveRange(0, dropped);
        return dropped;
    }

    /// <exception cref="BadInputException">It names the field.</exception>
    private static void Patch(OccupancyGrid grid, OccupancyGridUpdate update)
    {
        long width = grid.Info.Width, height = grid.Info.Height;
        BadInputException.ThrowIf(
            (ulong)update.Data.Length != (ulong)update.Width * update.Height,
            $"data has {update.Data.Length} cells, but width × height is {update.Width} × {update.Height}");
        BadInputException.ThrowIf(
            update.X < 0 || update.Y < 0 || update.X + update.Width > width || update.Y + update.Height > height,
            $"{update.Width} × {update.Height} cells from ({update.X}, {update.Y}) do not fit the map of {width} × {height}");
        BadInputException.ThrowIf(
            update.Header.FrameId != grid.Header.FrameId && update.Header.FrameId.Length > 0 && grid.Header.FrameId.Length > 0,
            "header.frame_id is not that of the map");
        for (int row = 0; row < update.Height; row++)
        {
            Array.Copy(update.Data, row * update.Width, grid.Data, ((update.Y + row) * width) + update.X, update.Width);
        }
    }

    /// <summary>
    /// Humble's updates have no stamp, and are taken in the order of their arrival. One with a wild stamp, or from before the clock
    /// jumped back, must not be laid over every map that follows.
    /// </summary>
    private bool IsNewer(OccupancyGridUpdate update, OccupancyGrid grid)
    {
        RosTime patch = update.Header.Stamp, map = grid.Header.Stamp;
        return map != default && patch > map && Math.Min(patch - map, patch - _clock.Now) <= MostLead;
    }

    private void Queue(OccupancyGridUpdate update)
    {
        if (update.Data.Length > MapImage.MaxCells)
        {
            Refuse($"data has {update.Data.Length} cells, but the limit is {MapImage.MaxCells}");
            return;
        }

        _waiting.Add(update);
        for (int dropped = Trim(_waiting, MostWaiting); dropped > 0; dropped--)
        {
            Refuse($"over {MostWaiting} updates, or {MapImage.MaxCells} cells, were waiting, so the oldest is lost");
        }

        void Refuse(string cause) => Updates!.Offer(default, () => throw new BadInputException(cause));
    }

    private void Rebuild()
    {
        OccupancyGrid? arrived;
        OccupancyGridUpdate[] updates;
        lock (_gate)
        {
            (arrived, _arrived, updates) = (_arrived, null, [.. _waiting]);
            _waiting.Clear();
        }

        if (arrived is not null)
        {
            Offer(arrived, arrived.Header.Stamp);
            updates = [.. _kept.Where(update => IsNewer(update, arrived)), .. updates];
            _kept.Clear();
        }

        _kept.AddRange(updates);
        Trim(_kept, MostKept);
        if (_grid is { } last && updates.Length > 0)
        {
            Apply(updates, last with { Data = [.. last.Data] });
        }

        if (Maps.Last is { Value: var map })
        {
            _prepare(map);
        }
    }

    private void Apply(OccupancyGridUpdate[] updates, OccupancyGrid grid)
    {
        bool isPatched = false;
        foreach (OccupancyGridUpdate update in updates)
        {
            if ((RosTime)update.Header.Stamp == default || (RosTime)update.Header.Stamp >= grid.Header.Stamp)
            {
                Updates!.Offer(default, () =>
                {
                    Patch(grid, update);
                    isPatched = true;
                    return update;
                });
            }
        }

        if (isPatched)
        {
            Offer(grid, default);
        }
    }

    private void Offer(OccupancyGrid grid, RosTime stamp) => Maps.Offer(stamp, () =>
    {
        var map = new Framed<HazardMap>(grid.Header.FrameId, _convert(grid, Maps.Last?.Value));
        _grid = grid;
        return map;
    });
}
