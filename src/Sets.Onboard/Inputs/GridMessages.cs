using Sets.Ros.NavMsgs;

namespace Sets.Onboard;

/// <summary>nav_msgs/OccupancyGrid, to and from our own types.</summary>
internal static class GridMessages
{
    public static OccupancyGrid ToMessage(this Grid grid) => new()
    {
        Info = new(new(), (float)grid.Resolution, (uint)grid.Width, (uint)(grid.Cells.Length / grid.Width), Poses.From(grid.Origin)),
        Data = grid.Cells,
    };

    /// <summary>A map file, as map_server would publish it.</summary>
    public static OccupancyGrid Load(string path, Serilog.ILogger log) =>
        MapFile.Load(path, warning => log.Warning("{Warning:l}", warning)).ToMessage();

    /// <param name="grid">The message.</param>
    /// <param name="rule">Which values are hazards.</param>
    /// <param name="previous">Spares building the distance field again, if no cell has changed.</param>
    /// <param name="grades">The least cost of each of the map's <see cref="HazardMap.Grades"/>.</param>
    /// <exception cref="BadInputException">It names the field.</exception>
    public static HazardMap ToHazards(OccupancyGrid grid, HazardRule rule, HazardMap? previous = null, IEnumerable<int>? grades = null)
    {
        MapMetaData info = grid.Info;
        if (MapImage.SizeProblem(info.Width, info.Height) is { } problem)
        {
            throw new BadInputException($"info.width × info.height is {problem}");
        }

        if (grid.Data.Length != info.Width * info.Height)
        {
            throw new BadInputException($"data has {grid.Data.Length} cells, but info.width × info.height is {info.Width} × {info.Height}");
        }

        // The message has a float. Through decimal, 0.05f is 0.05 again, and a distant cell stays where the map's author put it.
        double resolution = Math.Abs(info.Resolution) < 1e6 ? (double)(decimal)info.Resolution : info.Resolution;
        BadInputException.ThrowIf(
            !Grid.Resolutions.Contains(resolution), $"info.resolution must be {Grid.Resolutions}, but is {info.Resolution}");
        // Many publishers leave the orientation all zeros, and ROS's own tools take that for no rotation.
        var origin = info.Origin.Orientation is { X: 0, Y: 0, Z: 0, W: 0 }
            ? info.Origin with { Orientation = Poses.Heading(0) }
            : info.Origin;
        PlanarPose flat =
            Poses.Flatten(Poses.Checked(origin, "info.origin")) ?? throw new BadInputException("info.origin.orientation is not level");
        var blocked = new CellMask(grid.Data, (int)info.Width, rule);
        return new HazardMap(blocked, resolution, flat, previous)
        {
            OccupiedCells = rule.UnknownIsHazard ? new CellMask(grid.Data, (int)info.Width, rule with { UnknownIsHazard = false }) : null,
            Costs = rule.Threshold > 1 && grid.Data.AsSpan().ContainsAnyInRange((sbyte)1, (sbyte)(rule.Threshold - 1)) ? grid.Data : null,
            Grades = [.. (grades ?? []).Select(Grade)],
        };

        HazardMap Grade(int cost, int index)
        {
            sbyte[] belowHazard = Array.ConvertAll(grid.Data, value => value < rule.Threshold ? value : (sbyte)0);
            var cells = new CellMask(belowHazard, (int)info.Width, new HazardRule(cost, UnknownIsHazard: false));
            return new HazardMap(cells, resolution, flat, previous?.Grades.ElementAtOrDefault(index));
        }
    }
}
