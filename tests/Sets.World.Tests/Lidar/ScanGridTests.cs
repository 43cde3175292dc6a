namespace Sets.World.Tests.Lidar;

public sealed class ScanGridTests
{
    [Theory]
    [InlineData(0, 0, 0, false, Math.Tau, 360)]
    [InlineData(-0.084, 0, Math.PI, false, Math.Tau, 361)]
    [InlineData(0.15, -0.1, 0.7, true, Math.Tau, 90)]
    [InlineData(0.1, 0.1, -2, true, -Math.Tau, 1080)]
    public void Any_mount_sees_the_room_as_it_is_with_no_speckle(double x, double y, double yaw, bool isUpsideDown, double view, int beams)
    {
        var room = new Room { Mount = new(x, y, yaw), IsUpsideDown = isUpsideDown, View = view, Beams = beams };
        room.Poles.Add((1.9, 1.2, 0.15));
        room.Look(new(0.3, -0.2, 1));
        Assert.True(room.IsOccupied(1.9, 1.2, 0.16));
        Assert.False(room.Map.Touches(new(-0.45, 0, 0), Polygon.Rectangle(3.6, 4.5)));
        Assert.False(room.IsOccupied(1.9, -1.2, 0.4));

        // Behind the pole and the wall.
        Assert.All([(2.2, 1.45), (0, 2.6)], at => Assert.False(room.IsFree(at.Item1, at.Item2, 0) || room.IsOccupied(at.Item1, at.Item2)));
    }

    [Fact]
    public void Unseen_ground_is_no_hazard_if_so_asked()
    {
        var room = new Room { UnseenIsHazard = false, View = Math.PI };
        room.Look();
        Assert.True(room.IsFree(-1, 0) && room.IsFree(2.8, 0) && room.IsFree(50, 0) && room.IsOccupied(2.5, 0));
    }

    [Fact]
    public void Each_beam_of_a_slow_lidar_is_placed_at_its_own_instant()
    {
        var room = new Room();
        room.Sweep(new(0, 0, 0), new(0.2, 0.05, 0.3));
        Assert.False(room.IsOccupied(0, 0, 2.47));
        Assert.All(room.Grid.Returns, at => Assert.Equal(2.5, Math.Max(Math.Abs(at.X), Math.Abs(at.Y)), 0.002));
    }

    [Theory]
    [InlineData(Math.Tau, 0, 0.45)]
    [InlineData(1.5 * Math.PI, 0.1, 0.1)]
    [InlineData(Math.PI, 0.21, 0.1)]
    public void The_robot_can_turn_where_it_starts_and_all_along_its_way(double view, double ahead, double leastRange)
    {
        var room = new Room { View = view, Mount = new(ahead, 0, 0), LeastRange = leastRange };
        room.Drive(new(-0.02, 0, 0), new(1, 0, 0), 51, at => Assert.True(room.IsFree(at.X, 0, room.Outline.Radius + 0.03), $"at {at.X}"));
        Assert.Equal(view == Math.Tau, room.IsFree(-0.5, 0));
    }

    [Fact]
    public void Reversing_does_not_make_unseen_ground_free()
    {
        var room = new Room { View = Math.PI };
        room.Drive(default, new(-0.3, 0, 0), 30);
        Assert.False(room.IsFree(-0.45, 0, 0));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    [InlineData(0.01)]
    [InlineData(-1)]
    [InlineData(9)]
    public void No_return_frees_unseen_ground_up_to_a_mark_and_clears_nothing_seen_steadily(double silence)
    {
        var room = new Room { Report = range => range < 1.5 ? range : silence };
        room.Poles.AddRange([(1, 0, 0.1), (0, 1, 0.1)]);
        room.Look(times: 5);
        room.Poles.RemoveAt(0);
        room.Look(times: 100);
        Assert.True(room.IsFree(-2, 0, 0.9) && room.IsOccupied(0.9, 0));
        Assert.False(room.IsFree(1.5, 0, 0) || room.IsOccupied(0, 0, 0.8));
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(-0.3, true)]
    [InlineData(0.7, true)]
    public void Long_silence_clears_a_glimpse_unless_it_is_from_further_off_or_very_near(double x, bool stays)
    {
        var room = new Room { Report = range => range < 1.5 ? range : 0 };
        room.Poles.AddRange([(1, 0, 0.06), (0, 1, 0.1)]);
        room.Look(times: 2);
        room.Poles.RemoveAt(0);
        room.Look(new(x, 0, 0), times: 9);
        Assert.True(room.IsOccupied(0.94, 0));
        room.Look(new(x, 0, 0), times: 11);
        Assert.Equal(stays, room.IsOccupied(0.94, 0));
    }

    [Fact]
    public void A_wall_that_was_seen_on_the_move_stays_when_it_falls_silent()
    {
        var room = new Room { Deviation = 0.01 };
        room.Poles.Add((0, 1, 0.1));
        room.Drive(default, new(0.5, 0.2, 0.3), 8);
        room.Report = range => range < 1.5 && room.Chance(0.9) ? range : 0;
        room.Walls.Clear();
        room.Drive(new(0.5, 0.2, 0.3), new(1, 0.2, 0), 100);
        Assert.All(Enumerable.Range(-10, 21), step => Assert.True(room.IsOccupied(2.5, 0.1 * step, 0.04)));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, 0.02)]
    public void A_person_who_walks_past_leaves_no_trail(bool hasWalls, double deviation)
    {
        var room = new Room { Deviation = deviation };
        room.Walls.RemoveAll(_ => !hasWalls);
        room.Poles.Add(default);
        room.Drive(default, new(0.5, 0, 0.2), 10, at => room.Poles[0] = (1.8, (4 * at.X) - 1, 0.06));
        room.Look(new(0.5, 0, 0.2));
        Assert.True(room.IsOccupied(1.8, 1, 0.08));
        room.Poles.Clear();
        room.Look(new(0.5, 0, 0.2), times: 2);
        Assert.False(room.IsOccupied(1.2, 0, 1.2));
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(0)]
    public void What_was_seen_stays_inside_the_least_range_and_behind(double tooNear)
    {
        var room = new Room { View = Math.PI, LeastRange = 0.5, Report = range => range < 0.5 ? tooNear : range };
        room.Poles.Add((1, 0.3, 0.04));
        room.Look();
        room.Drive(default, new(2, 0, 0), 100, _ => Assert.True(room.IsOccupied(1, 0.3, 0.045)));
    }

    [Fact]
    public void Something_too_near_to_measure_is_beside_the_robot_until_it_goes()
    {
        var room = new Room { LeastRange = 0.4, Report = range => range < 0.4 ? double.NegativeInfinity : range };
        room.Poles.Add((0.35, 0, 0.05));
        room.Look();
        Assert.True(room.IsOccupied(0.25, 0, 0.02));
        Assert.False(room.Map.Touches(default, room.Outline));
        room.Poles.Clear();
        room.Look(times: 2);
        Assert.True(room.IsFree(0, 0, 1));
    }

    [Theory]
    [InlineData(0.005, 0)]
    [InlineData(0.008, 0.01)]
    public void A_thin_pole_is_kept_while_it_is_between_two_beams(double radius, double deviation)
    {
        var room = new Room { Deviation = deviation };
        room.Poles.Add((2, 0, radius));
        room.Look();
        room.Look(new(0, 0, Math.Tau / 720), times: 30);
        Assert.DoesNotContain(room.Grid.Returns, at => at.X is > 1.9 and < 2.1 && Math.Abs(at.Y) < 0.1);
        room.Drive(new(0, 0, Math.Tau / 720), new(1.7, 0.1, 0.1), 80, at => Assert.True(room.IsOccupied(2, 0), $"at {at.X}"));
    }

    [Fact]
    public void A_board_is_kept_while_it_is_seen_edge_on()
    {
        var room = new Room();
        room.Walls.Add((1, 0, 2, 0));
        room.Look(new(1.5, -1, 0));
        room.Look(new(0, 0, Math.Tau / 720), times: 20);
        Assert.All(Enumerable.Range(0, 21), i => Assert.True(room.IsOccupied(1 + (0.05 * i), 0)));
    }

    [Theory]
    [InlineData(1080, 0, double.NaN, 0.02)]
    [InlineData(1080, 0.01, double.NaN, 0.035)]
    [InlineData(1080, 0.02, double.PositiveInfinity, 0.055)]
    [InlineData(360, 0.01, double.PositiveInfinity, 0.04)]
    public void Noise_dropouts_and_grazing_rays_neither_thicken_nor_erode_a_wall(
        int beams, double deviation, double dropout, double thickening)
    {
        const double Face = 0.287;
        var room = new Room { Beams = beams, Deviation = deviation };
        room.Report = range => room.Chance(0.1) ? dropout : range;
        room.Walls.AddRange(Room.Box(-2, Face, 2, Face + 0.05));
        room.Drive(new(-1.5, 0, 0), new(1.5, 0, 0.1), 150);
        room.Look(new(1.5, 0, 0.1), times: 100);
        Assert.False(room.Map.Touches(new(0.3, Face - thickening - 0.2, 0), Polygon.Rectangle(3, 0.4)));
        Assert.All(Enumerable.Range(0, 60), i =>
            Assert.True(room.Map.Occupied.Touches(new((0.05 * i) - 1.2, Face - 0.05, 0), Polygon.Rectangle(0.05, 0.11)), $"part {i}"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.015)]
    public void The_robots_own_body_is_no_hazard_and_hides_only_what_is_behind_its_bulk(double deviation)
    {
        var room = new Room { Mount = new(0.05, 0, 0), Deviation = deviation, Beams = 720 };
        room.Report = range => room.Chance(0.05) ? 0 : range;
        room.Body.AddRange([(0.2, -0.015, 0.2, 0.015), (-0.21, -0.165, -0.21, 0.165)]);
        room.Look(times: 40);
        room.Drive(default, new(1, 0, 0), 40);
        Assert.False(room.IsOccupied(0, 0, 2));
        Assert.True(room.IsFree(1.6, 0, 0.6));
        Assert.False(room.IsFree(-1, 0, 0));
    }

    [Fact]
    public void A_wall_at_the_robots_nose_is_not_its_body()
    {
        var room = new Room { Deviation = 0.01, Beams = 720 };
        room.Walls.Add((0.22, -1, 0.22, 1));
        room.Look(times: 3);
        Assert.All(Enumerable.Range(-3, 7), i => Assert.True(room.IsOccupied(0.22, 0.05 * i, 0.02)));
    }

    [Fact]
    public void What_was_seen_and_is_then_touched_is_not_forgotten()
    {
        var room = new Room { Deviation = 0.01 };
        room.Poles.Add((1, 0, 0.03));
        room.Drive(default, new(0.76, 0, 0), 20);
        room.Look(new(0.76, 0, 0), times: 50);
        Assert.True(room.IsOccupied(0.97, 0, 0.015));
    }

    [Fact]
    public void A_covered_lidar_adds_nothing()
    {
        var room = new Room();
        room.Body.AddRange(Room.Box(-0.08, -0.08, 0.08, 0.08));
        Assert.False(room.Sweep(default, default));
        Assert.Null(room.Grid.Hazards);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-5e6)]
    public void The_grid_rolls_with_the_robot_and_keeps_what_is_still_near(double east)
    {
        var room = new Room { View = Math.PI };
        room.Poles.Add((east + 18, 0.5, 0.1));
        room.Walls.Clear();
        room.Drive(new(east, 0, 0), new(east + 20, 0, 0), 100, at => Assert.True(room.Map.Covers(at.X + 2.9, 2.9)));
        Assert.True(room.IsOccupied(east + 17.9, 0.5) && room.IsFree(east + 18, -0.5, 0.5));
        Assert.False(room.IsFree(east + 10, 0));
    }
}
