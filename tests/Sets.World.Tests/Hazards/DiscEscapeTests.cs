namespace Sets.World.Tests.Hazards;

/// <summary>A round robot that starts on unknown ground or in contact. The judge knows only squares, and looks at each.</summary>
public class DiscEscapeTests
{
    private const int Side = 40;
    private const double Cell = 0.05;
    private const sbyte Unknown = -1, Occupied = 100;

    [Fact]
    public void No_allowed_step_enters_an_occupied_cell_or_goes_deeper_into_one()
    {
        int fromUnknown = 0, fromContact = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            double Between(double low, double high) => low + ((high - low) * random.NextDouble());
            sbyte[] cells = Patches(random);
            var origin = new PlanarPose(Between(-5, 5), Between(-5, 5), seed % 2 * Between(-3, 3));
            double radius = Between(0.02, 0.25), margin = seed % 3 * 0.04;
            var disc = new Disc(Map(cells, origin), radius, margin);
            int[] squares = [.. Enumerable.Range(0, cells.Length).Where(i => cells[i] == Occupied)];
            for (int trial = 0; trial < 120; trial++)
            {
                double x = Between(0, Side * Cell), y = Between(0, Side * Cell);
                double length = Math.Pow(10, Between(-3, -0.3)), heading = trial % 4 == 0 ? random.Next(4) * Math.PI / 2 : Between(0, 7);
                double dx = length * Math.Cos(heading), dy = length * Math.Sin(heading);
                PlanarPose from = origin.Compose(new(x, y, 0)), to = origin.Compose(new(x + dx, y + dy, 0));

                // A quadrotor that starts on a hazard keeps less than its margin, or than its radius, until it is out.
                double kept = trial % 2 == 0 ? margin : Between(-0.5, margin);
                sbyte under = cells[((int)(y / Cell) * Side) + (int)(x / Cell)];
                if (under == Occupied || !disc.Allows(from.X, from.Y, to.X, to.Y, kept))
                {
                    continue;
                }

                foreach (int square in squares.Where(square => Gap(square, x, y) < radius + length))
                {
                    double least = Enumerable.Range(1, 20).Min(k => Gap(square, x + (dx * k / 20), y + (dy * k / 20)));
                    Assert.True(least >= Math.Min(Gap(square, x, y), radius) - 1e-8, $"seed {seed}, trial {trial}");
                }

                fromUnknown += under == Unknown ? 1 : 0;
                fromContact += squares.Any(square => Gap(square, x, y) < radius) ? 1 : 0;
            }
        }

        Assert.True(fromUnknown > 500 && fromContact > 500, $"{fromUnknown} steps from unknown ground, and {fromContact} from contact");
    }

    [Fact]
    public void The_way_out_of_unknown_ground_does_not_lead_through_a_wall()
    {
        // The nearest free ground is beyond the wall, which is at x = 1.
        var disc = new Disc(Map(Columns(column => column == 20 ? Occupied : column < 20 ? Unknown : (sbyte)0)), 0.1);
        double x = 0.6;
        while (x < 2 && disc.Allows(x, 1, x + 0.01, 1))
        {
            x += 0.01;
        }

        Assert.InRange(x, 0.88, 0.9);
        Assert.False(disc.Allows(0.6, 1, 1.5, 1));
    }

    [Theory]
    [InlineData(Unknown, 0.6)]
    [InlineData(Occupied, 0.6)]
    [InlineData(Occupied, 1.05)]
    public void It_may_go_all_the_way_out_of_a_zone(sbyte zone, double x)
    {
        var disc = new Disc(Map(Columns(column => column < 20 ? zone : (sbyte)0)), 0.1, 0.05);
        Assert.All(Enumerable.Range(0, 70), k => Assert.True(disc.Allows(x + (0.01 * k), 1, x + (0.01 * (k + 1)), 1)));
        Assert.False(disc.Allows(x, 1, x - 0.01, 1));
    }

    [Fact]
    public void Leaving_a_shelf_is_no_licence_to_touch_the_wall_opposite()
    {
        // It is 0.08 m into the shelf, and 0.03 m from the wall.
        var disc = new Disc(Map(Columns(column => column is < 20 or 23 ? Occupied : (sbyte)0)), 0.1);
        Assert.True(disc.Allows(1.02, 1, 1.04, 1));
        Assert.False(disc.Allows(1.02, 1, 1.07, 1));
    }

    private static double Gap(int square, double x, double y)
    {
        double left = square % Side * Cell, bottom = square / Side * Cell;
        return double.Hypot(x - Math.Clamp(x, left, left + Cell), y - Math.Clamp(y, bottom, bottom + Cell));
    }

    private static sbyte[] Columns(Func<int, sbyte> value) => [.. Enumerable.Range(0, Side * Side).Select(i => value(i % Side))];

    /// <summary>Broad unknown patches, and on them walls, posts and blocks.</summary>
    private static sbyte[] Patches(Random random)
    {
        var cells = new sbyte[Side * Side];
        for (int patch = 0; patch < 11; patch++)
        {
            int Extent() => patch < 3 ? random.Next(8, 25) : random.Next(2) == 0 ? 1 : random.Next(1, 12);
            int column = random.Next(Side), row = random.Next(Side), width = Extent(), height = Extent();
            for (int y = row; y < Math.Min(row + height, Side); y++)
            {
                cells.AsSpan((y * Side) + column, Math.Min(width, Side - column)).Fill(patch < 3 ? Unknown : Occupied);
            }
        }

        return cells;
    }

    private static HazardMap Map(sbyte[] cells, PlanarPose origin = default) =>
        new HazardMap(new CellMask(cells, Side, new HazardRule(50, UnknownIsHazard: true)), Cell, origin)
        {
            OccupiedCells = new CellMask(cells, Side, new HazardRule(50, UnknownIsHazard: false)),
        }.Prepared();
}
