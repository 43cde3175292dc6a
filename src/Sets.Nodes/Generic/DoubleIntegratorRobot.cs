using Sets.Nodes.Views;
using Sets.Planning;
using Sets.Robots.DoubleIntegrator;
using Sets.Ros;

namespace Sets.Nodes.Generic;

/// <summary>The double integrator, which needs no more of a node than its parameters and a brake.</summary>
internal sealed class DoubleIntegratorRobot(ParameterSet p, DoubleIntegratorSettings settings)
    : ModelRobot(p, () => new DoubleIntegratorModel(settings), findStop: _ => new ModelStop("its brake", Brake))
{
    public DoubleIntegratorRobot(ParameterSet p)
        : this(p, Read(p))
    {
    }

    public override RobotViews Views => new DoubleIntegratorViews(this, settings);

    private static void Brake(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        (input[0], input[1]) = (-state[2] / model.TimeStep, -state[3] / model.TimeStep);

    private static DoubleIntegratorSettings Read(ParameterSet p)
    {
        double[] goal = p.Reals("world.goal", "x, y.", length: 2).Value;
        return new DoubleIntegratorSettings
        {
            TimeStep = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 10)).Value,
            MaxSpeed = p.Real("robot.max_speed", "On each axis, in m/s.", Interval.Positive).Value,
            MaxAcceleration = p.Real("robot.max_acceleration", "On each axis, in m/s².", new(0, 1e6)).Value,
            Arena = p.Real("world.arena", "Half the side of the square arena, in metres.", Interval.Positive).Value,
            Goal = (goal[0], goal[1]),
            Obstacles =
                [.. p.Reals("world.discs", "x, y, radius of each obstacle.", groupOf: 3).Value.Chunk(3).Select(d => (d[0], d[1], d[2]))],
            RewardRadius = p.Real("reward.radius", "The distance from the goal at which the reward is zero.", Interval.Positive).Value,
        };
    }
}
