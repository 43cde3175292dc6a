using Sets.Robots.Spacecraft;
using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Tests.Spacecraft;

public class TetherTests
{
    private static readonly double[] NoThrust = new double[4];

    private static readonly SpacecraftPair Pair = new(Kinds.Defaults("spacecraft"))
    {
        TimeStep = 0.2,
        CraftMass = 17,
        NodeMass = 0.5,
        TargetMass = 12,
        Thrust = 1,
        Segment = (0.4, 60, 3),
        Contact = (100, 5),
        CraftRadius = 0.2,
        TargetRadius = 0.3,
        Arena = (-3, 5),
        MaxSpeed = 0.25,
        Margin = 0.08,
        SpeedMargin = 0.025,
    };

    [Theory]
    [InlineData(60, 0.5)]
    [InlineData(5000, 0.05)]
    public void A_catch_keeps_the_momentum_and_loses_energy_however_stiff_the_tether(double stiffness, double nodeMass)
    {
        SpacecraftPair pair = Pair with { Segment = (0.4, stiffness, 3), NodeMass = nodeMass };
        double[] state = Scene(2, 0.9, 1, 0.02, 0.15), masses = [17, 17, nodeMass, nodeMass, nodeMass, nodeMass, 12];
        double Sum(Func<int, double> of) => masses.Select((mass, body) => mass * of(body * BodySize)).Sum();
        double Energy() => Sum(i => (state[i + Vx] * state[i + Vx]) + (state[i + Vy] * state[i + Vy]));
        double before = Energy();
        new TetherDynamics(pair).Advance(state, NoThrust, 12);
        Assert.Equal(12 * 0.02, Sum(i => state[i + Vx]), 1e-9);
        Assert.Equal(12 * 0.15, Sum(i => state[i + Vy]), 1e-9);
        Assert.InRange(Body(state, Target)[Vy], -0.05, 0.1);
        Assert.InRange(Energy(), 0, before);
    }

    [Fact]
    public void A_slack_tether_does_not_push_and_a_stretched_one_pulls()
    {
        double[] slack = Scene(1, 1, -2, 0, 0), stretched = Scene(2.1, 1, -2, 0, 0);
        new TetherDynamics(Pair).Advance(slack, NoThrust, 1);
        new TetherDynamics(Pair).Advance(stretched, NoThrust, 1);
        Assert.Equal(Scene(1, 1, -2, 0, 0), slack);
        Assert.True(Body(stretched, Craft0)[Vx] > 0.01 && Body(stretched, Craft1)[Vx] < -0.01);
    }

    [Fact]
    public void Thrust_cannot_move_the_target_before_contact()
    {
        double[] state = Scene(2, 1, 0, 0.01, 0.02);
        new TetherDynamics(Pair).Advance(state, [0, -1, 0, -1], 3);
        Assert.Equal([0.01, 0.02], Body(state, Target)[Vx..].ToArray());
        Assert.InRange(Body(state, Craft0)[Vy], -3 / 17.0, -3 / 19.0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_estimator_follows_the_nodes_through_a_catch_where_a_straight_net_does_not(int seed)
    {
        var plant = new SpacecraftPlant(Pair, Scene(2, 1.1, 1, 0, 0.12), new Noise(seed, 1, 0.1));
        var estimator = new NetEstimator();
        double estimated = 0, straight = 0;
        for (int step = 0; step < 100; step++)
        {
            plant.Advance([-0.3, -0.2, 0.3, -0.2], 0.1);
            double[] line = plant.Measure(), estimate = estimator.Update(new TetherDynamics(Pair), line, 0.1);
            LayNetStraight(line);
            estimated = Math.Max(estimated, NodeError(estimate, plant.State));
            straight = Math.Max(straight, NodeError(line, plant.State));
        }

        Assert.InRange(straight, 0.25, 1);
        Assert.InRange(estimated, 0, straight / 3);
    }

    [Fact]
    public void After_a_jump_in_the_odometry_the_net_is_laid_between_the_craft_again()
    {
        var estimator = new NetEstimator();
        estimator.Update(new TetherDynamics(Pair), Scene(2, 1, 0, 0, 0), 0);
        double[] moved = [.. Scene(2, 1, 0, 0, 0).Select((value, i) => i % BodySize == X ? value + 2 : value)];
        Assert.Equal(0, NodeError(estimator.Update(new TetherDynamics(Pair), moved, 0.1), moved), 1e-9);
    }

    /// <summary>The craft at (0, 2) and (width, 2), and the target's x, y, vx and vy.</summary>
    private static double[] Scene(double width, params double[] target)
    {
        double[] state = [0, 2, 0, 0, width, 2, 0, 0, .. new double[16], .. target];
        LayNetStraight(state);
        return state;
    }

    private static double NodeError(double[] estimate, ReadOnlySpan<double> state)
    {
        double[] truth = [.. state];
        return Enumerable.Range(FirstNode, 4).Select(node => node * BodySize)
            .Max(i => double.Hypot(estimate[i + X] - truth[i + X], estimate[i + Y] - truth[i + Y]));
    }
}
