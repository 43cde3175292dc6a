namespace Sets.Workbench;

/// <summary>The hazards that the view from above shows as the slider moves: the map, the lidar's grid, and its newest returns.</summary>
internal sealed class HazardTracks
{
    private const int MostCellsASide = 1000, MostBytesAGrid = 120_000, MostReturns = 400;
    private const int Free = 0, Unseen = 1, Occupied = 2;

    private readonly Layer _map = new(700_000), _grid = new(350_000);
    private readonly Track _scans = new(200_000);

    /// <param name="time">On the page.</param>
    /// <param name="hazards">All of them. The lidar's grid is the last layer.</param>
    /// <param name="returns">Null if there is no such grid.</param>
    /// <param name="pin">Whether an intervention begins here.</param>
    public void Add(double time, HazardMap hazards, IEnumerable<(double X, double Y)>? returns, bool pin)
    {
        HazardMap[] layers = [.. hazards.Layers];
        if (returns is not null)
        {
            _grid.Offer(time, layers[^1], pin);
            _scans.Offer(time, () => Describe([.. returns]), pin);
        }

        if (layers.Length > (returns is null ? 0 : 1) && hazards != HazardMap.Open)
        {
            _map.Offer(time, layers[0], pin: false);
        }
    }

    public void WriteTo(JsonObject run)
    {
        run["maps"] = _map.Track.ToJson();
        run["grids"] = _grid.Track.ToJson();
        run["scans"] = _scans.ToJson();
    }

    /// <summary>The first point, and the steps to each next one in whole centimetres.</summary>
    private static JsonArray Describe((double X, double Y)[] returns)
    {
        (long X, long Y)[] points = [.. returns.Select(at => ((long)Math.Round(100 * at.X), (long)Math.Round(100 * at.Y))).Distinct()];
        points = [(0, 0), .. Json.Spaced(points.Length, MostReturns).Select(index => points[index])];
        return Json.List(points.Zip(points.Skip(1), (from, to) => new[] { to.X - from.X, to.Y - from.Y }).SelectMany(step => step), n => n);
    }

    /// <summary>A large or speckled grid is drawn in blocks of cells, each as bad as the worst of its cells.</summary>
    private static JsonObject Describe(HazardMap map)
    {
        int block = ((Math.Max(map.Cells.Width, map.Cells.Height) - 1) / MostCellsASide) + 1;
        byte[] runs;
        while ((runs = Runs(map, block)).Length > MostBytesAGrid)
        {
            block *= 2;
        }

        return new JsonObject
        {
            ["x"] = map.Origin.X,
            ["y"] = map.Origin.Y,
            ["yaw"] = map.Origin.Yaw,
            ["cell"] = map.Resolution * block,
            ["width"] = ((map.Cells.Width - 1) / block) + 1,
            ["height"] = ((map.Cells.Height - 1) / block) + 1,

            // The JSON writer would spend six characters on each plus sign.
            ["runs"] = Convert.ToBase64String(runs).Replace('+', '-'),
        };
    }

    /// <summary>Row by row, each run of like blocks as 4 × its length + its kind, in 7 bits a byte, the lowest first.</summary>
    private static byte[] Runs(HazardMap map, int block)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        int length = 0, kind = Free;
        for (int bottom = 0; bottom < map.Cells.Height; bottom += block)
        {
            for (int left = 0; left < map.Cells.Width; left += block, length++)
            {
                int next = !Any(map.Cells, left, bottom, block) ? Free
                    : Any(map.OccupiedCells ?? map.Cells, left, bottom, block) ? Occupied : Unseen;
                if (next != kind)
                {
                    writer.Write7BitEncodedInt((4 * length) + kind);
                    kind = next;
                    length = 0;
                }
            }
        }

        writer.Write7BitEncodedInt((4 * length) + kind);
        return bytes.ToArray();
    }

    private static bool Any(CellMask cells, int left, int bottom, int block)
    {
        bool isAny = false;
        for (int row = bottom; row < Math.Min(bottom + block, cells.Height) && !isAny; row++)
        {
            isAny = cells.AnyInRow(row, left, Math.Min(left + block, cells.Width) - 1);
        }

        return isAny;
    }

    private sealed class Layer(int budget)
    {
        private HazardMap? _last;

        public Track Track { get; } = new(budget);

        public void Offer(double time, HazardMap map, bool pin) =>
            _last = !LooksTheSame(map) && Track.Offer(time, () => Describe(map), pin) ? map : _last;

        /// <summary>A map seen through a drifting transform has a new origin at every beat.</summary>
        private bool LooksTheSame(HazardMap map) => _last is not null
            && map.Resolution == _last.Resolution
            && double.Hypot(map.Origin.X - _last.Origin.X, map.Origin.Y - _last.Origin.Y) < map.Resolution / 2
            && Math.Abs(map.Origin.Yaw - _last.Origin.Yaw) * Math.Max(map.Cells.Width, map.Cells.Height) < 0.5
            && map.Cells.HasSameCells(_last.Cells);
    }
}
