namespace Sets.World.Tests.Clouds;

public sealed class SolidsTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(300, 2)]
    [InlineData(300, 100)]
    public void The_distance_is_that_of_the_nearest_ball_as_far_as_it_matters(int count, double side)
    {
        const double Thickness = 0.06, Matters = 0.3, Far = 5e5;
        var random = new Random(count);
        (double X, double Y, double Z)[] points =
            [.. Enumerable.Range(0, count).Select(_ =>
                (Far + (side * random.NextDouble()), side * random.NextDouble(), random.NextDouble()))];
        var solids = new Solids(points, Thickness, Matters);
        for (int trial = 0; trial < 2000; trial++)
        {
            (double x, double y, double z) = points[random.Next(count)];
            (x, y, z) = (x + random.NextDouble() - 0.5, y + random.NextDouble() - 0.5, z + random.NextDouble() - 0.5);
            double nearest = points.Min(at => double.Hypot(double.Hypot(at.X - x, at.Y - y), at.Z - z)) - Thickness;
            Assert.Equal(Math.Min(nearest, Matters), Math.Min(solids.Distance(x, y, z), Matters), 1e-4);
        }
    }
}
