namespace Sets.World.Tests.Hazards;

public class HazardTests
{
    private const double Length = 0.42, Width = 0.33;

    private static readonly Polygon Shape = Polygon.Rectangle(Length, Width);
    private static readonly IEnumerable<RandomMap> Maps = Enumerable.Range(0, 24).Select(seed => new RandomMap(seed));

    [Fact]
    public void The_field_bounds_the_true_distance_from_below_and_closely()
    {
        foreach (RandomMap world in Maps)
        {
            for (int trial = 0; trial < 100; trial++)
            {
                (double x, double y, _) = world.AnyPose();
                double exact = world.Distance(x, y), bound = world.Map.DistanceAtLeast(x, y);
                Assert.True(bound <= exact + 1e-9, $"{bound} is above {exact}");
                if (world.Map.Covers(x, y) && exact is > 0 and < 100)
                {
                    Assert.InRange(exact - bound, 0, 1.5 * RandomMap.Resolution);
                    Assert.Equal(exact, world.Map.Distance(x, y), 0.75 * RandomMap.Resolution);
                }

                double radius = world.Between(0, 0.5);
                Assert.Equal(exact <= radius, world.Map.TouchesDisc(x, y, radius));
            }
        }
    }

    [Fact]
    public void A_swept_footprint_misses_no_cell_and_overstates_by_millimetres()
    {
        int clear = 0, blocked = 0;
        foreach (RandomMap world in Maps)
        {
            var footprint = new Footprint(world.Map, Shape);
            for (int trial = 0; trial < 40; trial++)
            {
                PlanarPose from = world.AnyPose();
                PlanarPose to = from.Compose(new(world.Between(-0.18, 0.18), world.Between(-0.01, 0.01), world.Between(-0.15, 0.15)));
                bool Touches(double grown) =>
                    Enumerable.Range(0, 21).Any(k => world.SamplesTouch(Between(from, to, k / 20.0), Length + grown, Width + grown, 40));
                bool isClear = footprint.IsClear(from, to, 0);
                Assert.True(isClear ? !Touches(0) : Touches(2 * (Footprint.Slack + 0.008)), $"from {from} to {to}");
                (clear, blocked) = isClear ? (clear + 1, blocked) : (clear, blocked + 1);
            }
        }

        Assert.True(clear > 200 && blocked > 200, $"{clear} clear and {blocked} blocked");
    }

    [Theory]
    [InlineData(0.002, true)]
    [InlineData(-0.002, false)]
    public void Two_millimetres_decide_whether_it_may_drive_along_a_wall(double gap, bool isClear)
    {
        double x = 1 - (Width / 2) - gap;
        Assert.Equal(isClear, new Footprint(Wall(20, 20), Shape).IsClear(new(x, 0.8, Math.PI / 2), new(x, 1, Math.PI / 2), 0));
    }

    [Fact]
    public void A_wall_one_cell_thick_is_never_stepped_over()
    {
        Assert.False(new Footprint(Wall(20, 20), Polygon.Rectangle(0.02, 0.02)).IsClear(new(0.5, 1, 0), new(1.5, 1, 0), 0));
        Assert.False(new Disc(Wall(20, 20), 0.01).Allows(0.5, 1, 1.5, 1));
        Assert.False(new Disc(Wall(20, 20), 0.2).Allows(0.9, 1, 1.5, 1));
    }

    [Theory]
    [InlineData(20, 0.85)]
    [InlineData(20, 0.95)]
    [InlineData(59, 1.5)]
    public void From_inside_a_hazard_the_way_out_is_open_and_the_way_in_is_not(int lastColumn, double x)
    {
        HazardMap map = Wall(20, lastColumn);
        var escape = new Escape(map, Shape, new(x, 1, 0));
        bool Allows(double to) =>
            escape.Allows(new(x, 1, 0), new(to, 1, 0), 0.015) && escape.Others.IsClear(new(x, 1, 0), new(to, 1, 0), 0);

        // A robot that is buried has no way out that enters no other cell.
        Assert.Equal(lastColumn == 20, Allows(x - 0.02));
        Assert.False(Allows(x + 0.02));
        Assert.True(new Disc(map, 0.2).Allows(x, 1, x - 0.02, 1));
        Assert.False(new Disc(map, 0.2).Allows(x, 1, x + 0.02, 1));
    }

    [Fact]
    public void A_pose_that_is_not_finite_is_unsafe_even_on_open_ground()
    {
        foreach (double bad in new[] { double.NaN, double.PositiveInfinity })
        {
            Assert.False(new Footprint(HazardMap.Open, Shape).IsClear(default, new(bad, 0, 0), 0));
            Assert.False(new Footprint(Wall(20, 20), Shape).IsClear(new(0.3, 1, bad), new(0.3, 1, 0), 0));
            Assert.False(new Disc(HazardMap.Open, 1).Allows(0, 0, 0, bad));
        }
    }

    [Fact]
    public void Checks_are_right_before_the_field_is_built()
    {
        var footprint = new Footprint(new HazardMap(Wall(20, 20).Cells, 0.05, default), Shape);
        Assert.Equal(0.5 - (Length / 2), footprint.Clearance(new(0.5, 1, 0), 1), 0.001);
    }

    private static PlanarPose Between(PlanarPose a, PlanarPose b, double share) =>
        new(double.Lerp(a.X, b.X, share), double.Lerp(a.Y, b.Y, share), double.Lerp(a.Yaw, b.Yaw, share));

    /// <summary>3 m by 2 m, with a band of blocked columns; column 20 begins at x = 1.</summary>
    private static HazardMap Wall(int first, int last)
    {
        sbyte[] cells = [.. Enumerable.Range(0, 60 * 40).Select(i => (sbyte)(i % 60 >= first && i % 60 <= last ? 100 : 0))];
        return new HazardMap(new CellMask(cells, 60, new HazardRule(50, UnknownIsHazard: false)), 0.05, default).Prepared();
    }
}
