using Sets.Planning;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>A search from inside a keep-out zone, on a map with 2 cm cells, or 2 m ones for the glider.</summary>
public class KeepOutTests
{
    public static TheoryData<string, double> Starts => new(
        from robot in (string[])["quadrotor", "spacecraft", "glider"]
        from depth in (double[])[-0.05, 0.05, 0.7]
        select (robot, depth));

    /// <summary>It takes processor time, so only tests/evaluate/keep-out runs it.</summary>
    [Theory(Explicit = true)]
    [MemberData(nameof(Starts))]
    public void It_costs_little_more_than_one_from_outside(string robot, double depth)
    {
        double inside = Seconds(robot, depth), outside = Seconds(robot, -3);
        TestContext.Current.SendDiagnosticMessage($"{robot}, {depth} m in: {inside:F3} s, and {outside:F3} s from outside");
        Assert.InRange(inside / outside, 0, 3);
    }

    /// <summary>In the open its search does next to nothing, so it is held against the time that its node allows.</summary>
    [Theory(Explicit = true)]
    [InlineData(-0.25)]
    [InlineData(-0.15)]
    [InlineData(0.05)]
    [InlineData(0.7)]
    public void The_tracked_vehicles_is_within_its_budget(double depth)
    {
        using NodeSetup setup = NodeRig.SetUp("tracked_vehicle");
        double share = Seconds("tracked_vehicle", depth) / (LoopSettings.SearchShare * setup.Robot.Loop.LeadTime);
        TestContext.Current.SendDiagnosticMessage($"tracked_vehicle, {depth} m in: {share:P0} of its budget");
        Assert.InRange(share, 0, 1);
    }

    /// <param name="depth">Of the start in a zone that lies to its west; for the glider, in hundreds of metres.</param>
    private static double Seconds(string robot, double depth)
    {
        using NodeSetup setup = NodeRig.SetUp(robot, "planner.time_budget:=0", "planner.threads:=1");
        var search = new SingleSearch(setup);
        var at = search.Robot.Describe(0, search.Start).Pose.Position;
        double scale = robot == "glider" ? 100 : 1;
        var grid = Grids.Draw(
            new PlanarPose(-12 * scale, -12 * scale, 0), 24 * scale, 24 * scale, 0.02 * scale, (x, _) => x < at.X + (depth * scale));
        Snapshot world = search.World with { Hazards = GridMessages.ToHazards(grid, search.Robot.Inputs.HazardRule).Prepared() };
        search.Robot.Prepare(search.Model, world, LockStep.Origin, search.Start);
        using Planner planner = search.CreatePlanner(search.Robot.Planner);
        var plan = new Plan(search.Model, search.Robot.Planner.Horizon);
        return Enumerable.Range(0, 3).Min(_ =>
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            planner.Search(search.Start, plan);
            return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        });
    }
}
