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

    private readonly Lock _gate = new();
    private readonly Func<OccupancyGrid, HazardMap?, HazardMap> _convert;
    private readonly Action<HazardMap> _prepare;
    private readonly List<OccupancyGridUpdate> _waiting = [], _kept = [];
    private OccupancyGrid? _arrived, _grid;

    /// <param name="inputs">The node's.</param>
    /// <param name="convert">Checks a grid, given the last good map.</param>
    public MapFeed(NodeInputs inputs, Func<OccupancyGrid, HazardMap?, HazardMap> convert)
    {
        RosNode node = inputs.Node;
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
            Updates.Subscription = node.Subscribe<OccupancyGridUpdate>(updates, deep, update => Store(() =>
            {
                _waiting.Add(update);
                _waiting.RemoveRange(0, Math.Max(_waiting.Count - MostWaiting, 0));
            }));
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

    /// <summary>Humble's updates have no stamp, and are taken in the order of their arrival.</summary>
    private static bool IsNewer(OccupancyGridUpdate update, OccupancyGrid grid) =>
        (RosTime)grid.Header.Stamp != default && (RosTime)update.Header.Stamp > grid.Header.Stamp;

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
        _kept.RemoveRange(0, Math.Max(_kept.Count - MostKept, 0));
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
