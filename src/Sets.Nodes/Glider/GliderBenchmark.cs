using Sets.Nodes.Generic;
using Sets.Nodes.Views;
using Sets.Robots.Glider;
using Sets.Ros;

namespace Sets.Nodes.Glider;

/// <summary>The glider's model in the authors' released experiment. Its world is fixed, so that values can be compared.</summary>
internal sealed class GliderBenchmark(ParameterSet p, GliderSettings settings)
    : ModelRobot(p, () => new GliderModel(settings), findStop: _ => null)
{
    public override RobotViews Views => new GliderViews(this, settings);

    public static Robot Create(ParameterSet p)
    {
        var settings = new GliderSettings
        {
            TrimElevator = p.Real("robot.trim_elevator", "The elevator that modes are taken about.", new(-0.5, 0.5)).Value,
        };
        return new GliderBenchmark(p, settings);
    }
}
