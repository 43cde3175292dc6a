using Sets.Planning.Guidance;
using static Sets.Planning.Tests.Searches;

namespace Sets.Planning.Tests;

/// <summary>What a search derives from a model, in place of tuning.</summary>
public class GuideTests
{
    [Fact]
    public void The_trim_hovers_and_the_steady_motions_are_the_two_velocities()
    {
        Guide guide = Prepare(new Lander(), [1, 5, 0.4, 2, -1, 0.5]);
        Assert.Equal([2, 3, 4, 5], guide.Trim.Held.ToArray());
        Assert.Equal(Lander.Weight, guide.Trim.Input[0], 0.02);
        Assert.Equal(0, guide.Trim.State[2], 0.01);
        Assert.Equal(2, guide.Motions.Count);
        Assert.Equal([10, 5, 1, 3, 3], guide.Units.Size[..5]);
    }

    [Fact]
    public void With_no_nominal_input_and_no_branch_of_its_own_an_unstable_model_earns_far_more_than_under_the_papers_tree()
    {
        double Value(SearchParts without) =>
            new Lander().Search(new() { Horizon = 200, MaxSimulations = 500, Without = without }, [-6, 2, 0, 0, 0, 0]).Value;
        Assert.InRange(Value(SearchParts.None), 0.45, 1);
        Assert.InRange(Value(SearchParts.All), 0, 0.2);
    }

    [Fact]
    public void The_way_is_the_straight_line_in_the_open_and_longer_round_a_wall()
    {
        static double Way(Rover rover)
        {
            rover.Wanted[0] = new Goal([5, 4], 0.1);
            return Prepare(rover, [1, 1, 0, 0, 0]).Compass.Ways!.Length(0, [1, 1]);
        }

        Assert.Equal(5, Way(new Rover()), 0.12);

        // To the wall's end at (3, 5.2), 0.6 m along that, and on. Keeping off the corners adds a little.
        double shortest = double.Hypot(1.7, 4.2) + 0.6 + double.Hypot(1.7, 1.2);
        Assert.InRange(Way(new Rover((3, 0, 0.1, 5))), shortest, 1.15 * shortest);
    }

    [Fact]
    public void Without_own_branches_only_the_stop_is_left()
    {
        PlannerOptions options = Options with { OwnBranches = false, MaxSimulations = 1 };
        Assert.All(new Cart { OwnForces = [0.25, 0.125], Stop = 1 }.Search(options).AllInputs(), u => Assert.Equal(0.125, u));
        Assert.DoesNotContain(0.25, new Cart { OwnForces = [0.25] }.Search(options with { MaxSimulations = 200 }).AllInputs());
        Assert.Contains("stop", Assert.Throws<ArgumentException>(() => new Cart { Stop = 0 }.Search(options)).Message);
    }

    [Fact]
    public void The_papers_rule_leaves_out_every_part()
    {
        PlannerOptions paper = Options with { Backup = Backup.Mean };
        Assert.Equal(new Cart().Search(paper with { Without = SearchParts.All }).AllInputs(), new Cart().Search(paper).AllInputs());
        Assert.NotEqual(new Cart().Search(Tree).AllInputs(), new Cart().Search(Options).AllInputs());
    }

    private static Guide Prepare(Model model, double[] state)
    {
        var guide = new Guide(model, Rover.Options);
        guide.Prepare([.. state, 0, 0], model.Goals, 0, default);
        return guide;
    }

    /// <summary>A planar rocket with one engine, which earns by being near (4, 6).</summary>
    private sealed class Lander() : Model(
        0.05,
        [
            new("x", -10, 10) { IsPosition = true }, new("z", 0, 10) { IsPosition = true }, new("tilt", -1, 1),
            new("vx", -3, 3) { Branches = true }, new("vz", -3, 3) { Branches = true }, new("rate"),
        ],
        [new("thrust", 0, 14), new("torque", -6, 6)])
    {
        public const double Weight = 9.81;

        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
        {
            Lane.SinCos(state[2], out T sin, out T cos);
            ReadOnlySpan<T> rate = [state[3], state[4], state[5], input[0] * sin, (input[0] * cos) - Weight, input[1]];
            for (int i = 0; i < rate.Length; i++)
            {
                after[i] = state[i] + (rate[i] * TimeStep);
            }
        }

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) =>
            1 / (1 + ((state[0] - 4) * (state[0] - 4)) + ((state[1] - 6) * (state[1] - 6)));
    }
}
