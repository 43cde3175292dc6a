using System.Globalization;
using Sets.Robots.Glider;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>
/// Everything that the round robots' nodes publish on random maps, from starts on unknown ground and in contact too. The judge reads
/// the messages, and knows only squares and the numbers below.
/// </summary>
public class RoundGateTests
{
    private const int Side = 60;
    private const sbyte Unknown = -1, Occupied = 100;

    /// <summary>The first body starts at the origin, which is on no cell's edge.</summary>
    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["quadrotor"] = new(Cell: 0.05, Radius: 0.1, Seconds: 2.5, [("pe", "pn")], [(0, 12), .. Within(0.012, 0.012, 0.002)]),
        ["spacecraft"] = new(0.1, 0.2, 3, [("craft0_x", "craft0_y"), ("craft1_x", "craft1_y")], [.. Within(1, 1, 1, 1)]),
        ["glider"] = new(20, 1.45, 5, [("pe", "pn")], [.. Within(0.5, 0.5, 0.5)]),
    };

    [Theory]
    [InlineData("quadrotor")]
    [InlineData("spacecraft")]
    [InlineData("glider")]
    public void Nothing_published_enters_an_occupied_cell_goes_deeper_into_one_or_passes_a_limit(string robot)
    {
        int cases = int.Parse(Environment.GetEnvironmentVariable("SETS_ROUND_CASES") ?? "12", CultureInfo.InvariantCulture), escapes = 0;
        for (int seed = 0; seed < cases; seed++)
        {
            Kind kind = Kinds[robot];
            var random = new Random(seed);
            double corner = -kind.Cell * ((Side / 2) + 0.1 + (0.8 * random.NextDouble()));
            sbyte[] cells = Patches(random, kind, corner);
            using NodeRig rig = Rig(robot, random);
            rig.Send("hazard_map", Grids.Create(Side, cells, kind.Cell, new PlanarPose(corner, corner, 0)), Qos.Latched);
            rig.Run(kind.Seconds);
            bool[] claims = [.. rig.Cycles.Where(cycle => cycle.Trajectory is not null).Select(cycle => cycle.IsSafe)];
            Assert.Equal(claims.Length, rig.Plans.Count);
            Assert.NotEmpty(claims);
            escapes += rig.Statuses.Exists(status => status.State == Status.STATE_ESCAPING) ? 1 : 0;
            foreach ((Plan plan, bool isCalledSafe) in rig.Plans.Zip(claims))
            {
                Assert.All(plan.Inputs.Chunk(kind.Limits.Length).SelectMany(input => input.Zip(kind.Limits)), pair =>
                    Assert.InRange(pair.First, pair.Second.Min, pair.Second.Max));

                // The others start at rest, so they always have a way to keep off. A glider may have none, and must then say so.
                double trespass = robot == "glider" && !isCalledSafe ? 0 : Trespass(plan, kind, cells, corner);
                Assert.True(trespass <= 0.001, $"seed {seed}: {trespass:F4} m, in a trajectory of source {plan.Source}");
            }
        }

        Assert.InRange(escapes, 1, cases);
    }

    private static IEnumerable<(double, double)> Within(params double[] limits) => limits.Select(limit => (-limit, limit));

    /// <summary>The most by which a body comes further on to any occupied square than it began.</summary>
    private static double Trespass(Plan plan, Kind kind, sbyte[] cells, double corner)
    {
        double Gap(int square, (double X, double Y) at)
        {
            double left = corner + (square % Side * kind.Cell), bottom = corner + (square / Side * kind.Cell);
            return double.Hypot(at.X - Math.Clamp(at.X, left, left + kind.Cell), at.Y - Math.Clamp(at.Y, bottom, bottom + kind.Cell));
        }

        return kind.Bodies.Max(body =>
        {
            (double, double)[] track = [.. NodeRig.Column(plan, body.X).Zip(NodeRig.Column(plan, body.Y))];
            List<int> squares = [.. Enumerable.Range(0, cells.Length).Where(square => cells[square] == Occupied)];

            // A body whose centre is in a block must cross that block's other squares to leave it.
            for (List<int> own = squares.FindAll(square => Gap(square, track[0]) == 0); own.Count > 0;)
            {
                squares.RemoveAll(own.Contains);
                own = squares.FindAll(square => own.Exists(other => Math.Abs(square - other) is 1 or Side));
            }

            return squares.Select(square => Math.Min(Gap(square, track[0]), kind.Radius) - track.Min(at => Gap(square, at)))
                .DefaultIfEmpty().Max();
        });
    }

    /// <summary>Broad unknown patches, and on them walls, posts and blocks, of which some touch the start. None holds a centre.</summary>
    private static sbyte[] Patches(Random random, Kind kind, double corner)
    {
        var cells = new sbyte[Side * Side];
        for (int patch = 0; patch < 9; patch++)
        {
            int Extent() => patch < 2 ? random.Next(8, 25) : random.Next(2) == 0 ? 1 : random.Next(1, 14);
            int First(int extent) => (Side / 2) + (patch is 0 or 2 ? random.Next(-2 - extent, 4) : random.Next(-16 - extent, 18));
            int width = Extent(), height = Extent();
            int column = First(width), row = First(height);
            foreach (int cell in from y in Enumerable.Range(row, height)
                                 from x in Enumerable.Range(column, width)
                                 where x is >= 0 and < Side && y is >= 0 and < Side
                                 select (y * Side) + x)
            {
                cells[cell] = patch < 2 ? Unknown : Occupied;
            }
        }

        foreach (double x in (double[])[0, kind.Bodies.Length > 1 ? 1.9 : 0])
        {
            int under = ((int)(-corner / kind.Cell) * Side) + (int)((x - corner) / kind.Cell);
            cells[under] = cells[under] == Occupied ? Unknown : cells[under];
        }

        return cells;
    }

    /// <summary>A node whose robot is exactly on its last trajectory, with a mission in a random direction.</summary>
    private static NodeRig Rig(string robot, Random random)
    {
        (double sin, double cos) = Math.SinCos(Math.Tau * random.NextDouble());
        string[] search = [$"planner.seed:={random.Next(1000)}", $"planner.max_simulations:={(robot == "quadrotor" ? 200 : 24)}"];
        if (robot != "spacecraft")
        {
            return robot == "glider"
                ? new AircraftRig(robot, glider => ((GliderRobot)glider).Start, [
                    .. search, $"world.targets:=[{500 * cos}, {500 * sin}, 300]", $"sim.start:=[0, 0, 400, {random.Next(-3, 4)}]",
                    "planner.horizon:=1800"])
                : new AircraftRig(robot, _ => [0, 0, -2.7, .. new double[9]], [.. search, $"world.targets:=[{cos}, {sin}, 2.7]"]);
        }

        var rig = new NodeRig(robot, [.. search, $"mission.direction:={random.Next(360)}", "planner.horizon:=80"]);
        (string Name, double X, double Y)[] bodies = [("craft0", 0, 0), ("craft1", 1.9, 0), ("target", 1 + cos, 1.5 * Math.Sign(sin))];
        rig.Feed = () => Array.ForEach(bodies, body =>
        {
            Plan? plan = rig.Plans.FindLast(plan => plan.Header.Stamp <= rig.Now);
            double[]? state = plan is null ? null : PlanMessages.FromPlan(plan)!.StateAt(rig.Now);
            double Now(string axis, double first) => state?[Array.IndexOf(plan!.StateNames, $"{body.Name}_{axis}")] ?? first;
            rig.Send($"{body.Name}/odom", new Odometry
            {
                Header = rig.Header(),
                Pose = new() { Pose = Poses.From(new(Now("x", body.X), Now("y", body.Y), 0)) },
                Twist = new() { Twist = new() { Linear = new(Now("vx", 0), Now("vy", 0), 0) } },
            });
        });
        return rig;
    }

    /// <param name="Bodies">The states that are each body's x and y.</param>
    /// <param name="Limits">Of each input.</param>
    private sealed record Kind(
        double Cell, double Radius, double Seconds, (string X, string Y)[] Bodies, (double Min, double Max)[] Limits);
}
