using Sets.Ros.NavMsgs;

namespace Sets.Testing;

internal static class Grids
{
    public static OccupancyGrid Create(int width, sbyte[] cells, double resolution, PlanarPose origin) =>
        new Grid(width, cells, resolution, origin).ToMessage();

    public static OccupancyGrid Draw(
        PlanarPose origin, double length, double width, double resolution, Func<double, double, bool> isOccupied) =>
        Grid.Draw(origin, length, width, resolution, isOccupied).ToMessage();
}
