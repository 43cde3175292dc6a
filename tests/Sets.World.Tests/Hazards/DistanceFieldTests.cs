namespace Sets.World.Tests.Hazards;

public class DistanceFieldTests
{
    [Theory]
    [InlineData(1, 1, 0.5)]
    [InlineData(63, 9, 0.02)]
    [InlineData(64, 20, 0.5)]
    [InlineData(65, 7, 0.97)]
    [InlineData(128, 30, 0.003)]
    [InlineData(150, 3, 0)]
    [InlineData(900, 12, 0.0003)]
    [InlineData(12, 700, 0.0004)]
    public void Every_corner_has_its_exact_distance_whatever_the_width(int width, int height, double share)
    {
        var random = new Random(width);
        sbyte[] occupancy = [.. Enumerable.Range(0, width * height).Select(_ => (sbyte)(random.NextDouble() < share ? 100 : 0))];
        (int X, int Y)[] corners = [.. Enumerable.Range(0, (width + 1) * (height + 1)).Select(i => (i % (width + 1), i / (width + 1)))];
        foreach (bool isOutsideBlocked in (bool[])[false, true])
        {
            var cells = new CellMask(occupancy, width, new HazardRule(50, isOutsideBlocked));
            var field = new DistanceField(cells);
            (int X, int Y)[] edge = Array.FindAll(corners, at =>
                new[] { cells[at.X - 1, at.Y - 1], cells[at.X, at.Y - 1], cells[at.X - 1, at.Y] }.Contains(!cells[at.X, at.Y]));
            Assert.All(corners, at =>
            {
                int square = edge.Select(to => ((to.X - at.X) * (to.X - at.X)) + ((to.Y - at.Y) * (to.Y - at.Y))).Append(2047 * 2047).Min();
                Assert.Equal(Math.Floor(16 * Math.Sqrt(square)) / (cells[at.X, at.Y] ? -16 : 16), field.Interpolate(at.X, at.Y));
            });
        }
    }
}
